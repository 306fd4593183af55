import { readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { compileLibrary, errorsOf, lapackCheck, reportOf, scratchFolder } from '../../fixtures/testing/command.ts';
import { installed, lacks, onReference } from '../../fixtures/testing/libraries.ts';

const { folder, remove } = scratchFolder();
afterAll(remove);

const infoOf = (args) => JSON.parse(lapackCheck(['info', '--json', ...args]).stdout);
const small = ['--sizes', '0,1,2,7'];

/** A whole kernel for DPTTRF, the L D Lᵀ factorization of a tridiagonal matrix. */
const pttrf = ({
  name = 'dpttrf_',
  integer = 'int',
  blamed = 1,
  onError = 'xerbla_("DPTTRF", &position, 6);',
} = {}) => `
#include <stdio.h>
#include <stdlib.h>
void xerbla_(const char *, ${integer} *, size_t);
void ${name}(${integer} *n, double *d, double *e, ${integer} *info) {
  ${integer} position = ${blamed};
  *info = *n < 0 ? -position : 0;
  if (*n < 0) { ${onError} }
  for (int i = 0; i < *n; i++) {
    if (!(d[i] > 0)) { *info = i + 1; return; }
    if (i + 1 < *n) { double below = e[i]; e[i] /= d[i]; d[i + 1] -= e[i] * below; }
  }
}`;

describe.skipIf(lacks(installed.reference, installed.referenceBlas, installed.reference64, installed.openblas))(
  'Debian libraries',
  () => {
    test('the files really loaded are reported, and the hooks hold', () => {
      const { library } = infoOf(onReference);
      expect(library.files).toEqual([installed.reference, installed.referenceBlas].map((file) => realpathSync(file)));
      expect(library).toMatchObject({
        version: '3.11.0',
        integerBits: 32,
        f2c: false,
        hooks: { xerbla: true, ilaenv: true },
      });
    });

    test('64-bit integers are detected under plain names', () => {
      expect(infoOf(['--lib', installed.reference64]).library).toMatchObject({ integerBits: 64, symbolSuffix: '_' });
    });

    test('the wrong integer width does not pass', () => {
      expect(
        lapackCheck([
          '--lib',
          installed.reference64,
          '--integer-bits',
          '32',
          '--suite',
          'dsyt22',
          '--sizes',
          '3',
          '--types',
          '13',
          '--timeout',
          '1',
          '--bail',
        ]).status,
      ).toBe(1);
    });
  },
);

describe.skipIf(lacks('cc', installed.reference))('a kernel', () => {
  const onBase = ['--base', installed.reference];

  test('with a base, just what it defines is tested', () => {
    const report = reportOf(['--lib', compileLibrary(folder, 'plain', pttrf()), ...onBase, ...small]);
    expect([report.status, Object.keys(report.routines)]).toEqual([0, ['dpttrf']]);
    expect(report.routines.dpttrf.ratios).toBeGreaterThan(20);
  });

  test('a routine that only the base has is absent', () => {
    const { status, stderr } = lapackCheck([
      '--lib',
      compileLibrary(folder, 'plain', pttrf()),
      ...onBase,
      '--routine',
      'dgetrf',
    ]);
    expect([status, stderr]).toEqual([2, 'lapack-check: The library does not have dgetrf.\n']);
  });

  test.each([
    ['scipy_dpttrf_64_', 'long', { symbolPrefix: 'scipy_', symbolSuffix: '_64_', integerBits: 64 }],
    ['dpttrf', 'int', { symbolPrefix: '', symbolSuffix: '', integerBits: 32 }],
    ['dpttrf_', 'long', { symbolSuffix: '_', integerBits: 64 }],
  ])('%s with %s integers is recognised alone', (name, integer, detected) => {
    const report = reportOf([
      '--lib',
      compileLibrary(folder, name + integer, pttrf({ name, integer })),
      '--routine',
      'dpttrf',
      ...small,
    ]);
    expect(report.library).toMatchObject(detected);
    expect([report.status, report.missing]).toEqual([0, expect.not.arrayContaining(['dpttrf'])]);
  });

  test('an unusual spelling needs its flags', () => {
    const args = [
      '--lib',
      compileLibrary(folder, 'odd', pttrf({ name: 'my_dpttrf_v2' })),
      '--routine',
      'dpttrf',
      ...small,
    ];
    expect(lapackCheck(args)).toMatchObject({ status: 2, stderr: expect.stringContaining('--symbol-prefix') });
    expect(lapackCheck([...args, '--symbol-prefix', 'my_', '--symbol-suffix', '_v2']).status).toBe(0);
  });

  test('f2c returns are detected', () => {
    expect(
      infoOf(['--lib', compileLibrary(folder, 'f2c', `${pttrf()}\ndouble slamch_(void) { return 2; }`)]).library.f2c,
    ).toBe(true);
  });

  test('a right INFO without XERBLA is a warning', () => {
    const library = compileLibrary(folder, 'silent', pttrf({ onError: '' }));
    const { status, findings } = reportOf(['--lib', library, ...onBase, '--case', 'contract/dpttrf/illegal=n']);
    expect([status, findings]).toMatchObject([0, [{ severity: 'warning', check: expect.stringContaining('XERBLA') }]]);
  });

  const stops = 'printf(" ** On entry to DPTTRF parameter number %2d had an illegal value\\n", position); exit(0);';
  test.each([
    ['blames the wrong position', { blamed: 2 }, ['dpttrf argument an illegal N is blamed on its position']],
    ['accepts an illegal argument', { blamed: 0, onError: '' }, ['dpttrf argument an illegal N is refused']],
    ['stops with the right message', { onError: stops }, []],
    [
      'crashes after the right message',
      { onError: `${stops.replace('exit(0);', 'fflush(0);')} *(volatile int *)8 = 0;` },
      ['dpttrf argument an illegal argument 1 is reported'],
    ],
    ['stops with the right message after an earlier one', { onError: `puts("parameter number 7"); ${stops}` }, []],
    [
      'stops with the wrong message',
      { blamed: 3, onError: stops },
      ['dpttrf argument argument 1 is blamed when illegal'],
    ],
  ])('the contract suite judges one that %s', (name, options, errors) => {
    const library = compileLibrary(folder, name.replaceAll(' ', '-'), pttrf(options));
    expect(errorsOf(reportOf(['--lib', library, ...onBase, '--suite', 'contract', ...small]))).toEqual(errors);
  });
});

describe('a JavaScript module', () => {
  const port = (body) => `export function dpttrf(n, d, e) {
    if (n < 0) return -1;
    ${body}
    for (let i = 0; i < n; i++) {
      if (!(d[i] > 0)) return i + 1;
      if (i + 1 < n) { const below = e[i]; e[i] /= d[i]; d[i + 1] -= e[i] * below; }
    }
    return 0;
  }`;

  test.each([
    ['', []],
    ['e[Math.max(0, n - 1)] = 0;', ['dpttrf memory no write past the end of E']],
    ['if (n === 7) throw new Error("no");', ['dpttrf crash the call returns']],
  ])('with "%s" in it gives %j', (body, errors) => {
    const file = join(folder, `port-${body.length}.mjs`);
    writeFileSync(file, port(body));
    const report = reportOf(['--lib', file, '--routine', 'dpttrf', ...small]);
    expect([errorsOf(report), report.status]).toEqual([errors, errors.length]);
  });

  test('absent routines are listed and counted, never passed', () => {
    const report = reportOf(['--lib', 'builtin', '--suite', 'dsyt22', '--sizes', '3', '--types', '13']);
    expect([Object.keys(report.routines), report.missing]).toEqual([['dsyevx'], ['dsbevx', 'dspevx', 'dsyevr']]);
    expect([report.summary.cases, report.summary.skipped]).toEqual([18, 54]);
    expect(lapackCheck(['--lib', 'builtin', '--routine', 'dsyevr']).status).toBe(2);
  });
});

test.each(['emlapack', createRequire(import.meta.url).resolve('emlapack/wasm.js')])(
  'the Emscripten module %s is tested',
  (lib) => {
    const report = reportOf(['--lib', lib, '--suite', 'dsyt22', '--sizes', '6', '--types', '13']);
    expect([report.status, report.library.kind, report.summary.cases]).toEqual([0, 'emscripten', 24]);
  },
);

test.each([
  ['absent.so', 'there is no such file'],
  ['text.so', 'cannot load'],
  ['text.mjs', 'cannot load'],
])('%s does not fall back to another library', (name, cause) => {
  if (name !== 'absent.so') writeFileSync(join(folder, name), readFileSync(import.meta.filename).subarray(5, 200));
  expect(lapackCheck(['--lib', join(folder, name), '--suite', 'syt22'])).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(cause),
  });
});
