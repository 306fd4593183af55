import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { compileLibrary, errorsOf, lapackCheck, reportOf, scratchFolder } from '../../../fixtures/testing/command.ts';
import { lacks } from '../../../fixtures/testing/libraries.ts';

const { folder, remove } = scratchFolder();
afterAll(remove);

let count = 0;
const library = (...sources) => compileLibrary(folder, `library-${count++}`, sources.join('\n'), ['-lm']);
const quick = ['--level', 'quick', '--jobs', '1'];
const run = (file, ...args) => reportOf(['--lib', file, ...quick, ...args]);
const runPttrf = (file, ...args) => run(file, '--routine', 'dpttrf', '--sizes', '0,5', ...args);
const infoOf = (file) => lapackCheck(['info', '--lib', file]).stdout;

/** The L D Lᵀ factorization of a tridiagonal matrix. */
const pttrf = (name, integer = 'int', { complain = '', mistake = '' } = {}) => `
void ${name}(${integer} *n, double *d, double *e, ${integer} *info) {
  if ((*info = -(*n < 0))) { ${complain}; }
  for (int i = 0; i < *n; i++) {
    if (!(d[i] > 0)) { *info = i + 1; return; }
    if (i + 1 < *n) { double below = e[i]; e[i] /= d[i]; d[i + 1] -= e[i] * below; }
  }
  if (*n > 1) { ${mistake}; }
}`;

const ilaver = (name, integer = 'int') =>
  `void ${name}(${integer} *major, ${integer} *minor, ${integer} *patch) { *major = 3, *minor = 12, *patch = 1; }`;

const lapy2 = (type) =>
  `double hypot(double, double); ${type} slapy2_(float *x, float *y) { return (float)hypot(*x, *y); }`;

const quotient = (factor) => `${factor} * (double _Complex)*x / (double _Complex)*y`;
const ladiv = (first, factor = 1) =>
  first
    ? `void cladiv_(float _Complex *z, float _Complex *x, float _Complex *y) { *z = ${quotient(factor)}; }`
    : `float _Complex cladiv_(float _Complex *x, float _Complex *y) { return ${quotient(factor)}; }`;

/** Writes a reproducer for the first finding, and gives a function that builds and runs it. */
function reproducer(file, routine) {
  const source = join(folder, 'repro.c');
  const { status, stderr } = lapackCheck([
    'repro',
    '--lib',
    file,
    '--routine',
    routine,
    ...quick,
    '--no-shrink',
    '-o',
    source,
  ]);
  expect(status, stderr).toBe(0);
  const build = /^ \* {3}(cc .*)$/m.exec(readFileSync(source, 'utf8'))[1];
  return () => spawnSync('sh', ['-c', build], { cwd: folder, encoding: 'utf8' });
}

describe.skipIf(lacks('cc'))('results', () => {
  test.each([
    ['float', true],
    ['double', false],
  ])('a REAL as %s, and a complex one through a first argument: %s', (type, first) => {
    const report = run(library(lapy2(type), ladiv(first)), '--routine', 'slapy2,cladiv');
    expect([report.status, Object.keys(report.routines)]).toEqual([0, ['cladiv', 'slapy2']]);
    expect([report.library.f2c, report.library.resultFirst]).toEqual([
      type === 'double',
      first ? ['cladiv'] : undefined,
    ]);
    expect(report.notes.some((note) => note.includes('returning doubles'))).toBe(type === 'double');
  });

  test('the BLAS may return them otherwise than LAPACK, and "header" follows both', () => {
    const blas = `double sasum_(int *n, float *x) { return *x; }
      void zdotu_(double _Complex *sum, int *n, double _Complex *x, int *incx, double _Complex *y) { *sum = *n > 0 ? *x * *y : 0; }`;
    const file = library(ilaver('ilaver_'), 'float slamch_(void) { return 2; }', ladiv(false), blas);
    const { stdout } = lapackCheck(['header', 'slamch,cladiv,sasum,zdotu', '--lib', file]);
    for (const start of [
      'float slamch_(',
      'lapack_complex_float cladiv_(const',
      'double sasum_(',
      'void zdotu_(lapack_complex_double *result',
    ])
      expect(stdout).toContain(`\n${start}`);
  });

  test('--no-f2c overrides what is found of REAL results alone', () => {
    const report = run(library(lapy2('double'), ladiv(true)), '--routine', 'slapy2,cladiv', '--no-f2c');
    expect(new Set(report.findings.map(({ routine }) => routine))).toEqual(new Set(['slapy2']));
  });

  test('a kernel must return them as its base does', () => {
    const base = library(ilaver('ilaver_'), ladiv(true));
    expect(lapackCheck(['--lib', library(ladiv(false)), '--base', base])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/cladiv of .* in registers, and that of its base .* through a first argument/),
    });
  });

  test('a reproducer passes the first argument', () => {
    const again = reproducer(compileLibrary(folder, 'ladiv', ladiv(true, 2)), 'cladiv');
    expect(again().status).toBe(1);
    compileLibrary(folder, 'ladiv', ladiv(true));
    expect(again().status).toBe(0);
  });
});

describe.skipIf(lacks('cc'))('both integer widths in one file', () => {
  const halves = (plain, wide) =>
    library(
      ilaver(`ilaver${plain}`),
      pttrf(`dpttrf${plain}`),
      ilaver(`ilaver${wide}`, 'long'),
      pttrf(`dpttrf${wide}`, 'long', { mistake: 'd[1] *= 2' }),
    );

  test.each([
    ['_', '_64_'],
    ['$NEWLAPACK', '$NEWLAPACK$ILP64'],
  ])('%s and %s are each tested by itself, with a note on the other', (plain, wide) => {
    const file = halves(plain, wide);
    const reports = [runPttrf(file), runPttrf(file, '--integer-bits', '64')];
    expect(reports).toMatchObject([
      {
        status: 0,
        library: { symbolSuffix: plain },
        notes: [expect.stringContaining(`dpttrf${wide}, which were not tested`)],
      },
      { status: 1, library: { symbolSuffix: wide }, notes: [expect.stringContaining('--integer-bits 32')] },
    ]);
  });

  test('a wide kernel takes the wide half of its base', () => {
    const report = runPttrf(library(pttrf('dpttrf_64_', 'long')), '--base', halves('_', '_64_'));
    expect(report).toMatchObject({ status: 0, library: { integerBits: 64, version: '3.12.1' } });
  });

  test("the other half's questions reach its own ILAENV", () => {
    const enquiries = 'int ilaenv_(int *ispec) { return *ispec + 1; } long ilaenv_64_(void) { return -1; }';
    const asking = pttrf('dpttrf_64_', 'long', { mistake: 'int ispec = 10; d[1] *= ilaenv_(&ispec) - 10' });
    const file = library(ilaver('ilaver_'), ilaver('ilaver_64_', 'long'), enquiries, asking);
    expect(runPttrf(file, '--integer-bits', '64').status).toBe(0);
  });
});

describe.skipIf(lacks('cc'))('a library that passes its calls on', () => {
  test('the half without a backend is passed over, and so are routines that lead nowhere', () => {
    const file = library(
      `#include <string.h>
      void ilaver_(void) {} void dpttrf_(void) {} void dpotrf_64_(void) {}
      static struct { const char *name; } backend = {"libwide.so"}, *loaded[] = {&backend, 0};
      static void *config = loaded;
      void *lbt_get_config(void) { return &config; }
      void *lbt_get_default_func(void) { return ilaver_; }
      void *lbt_get_forward(const char *name, int bits) { return bits == 64 && strcmp(name, "dpotrf_") ? &config : (void *)ilaver_; }`,
      ilaver('ilaver_64_', 'long'),
      pttrf('dpttrf_64_', 'long'),
    );
    const info = infoOf(file);
    expect(info).toContain('(libblastrampoline on libwide.so), LAPACK 3.12.1, 64-bit integers');
    expect(info).toMatch(/routines +2 of/);
    expect(info).not.toContain('also has');
  });

  test.each([
    ['flexiblas_current_backend', 'BLIS', '(FlexiBLAS on BLIS), version unknown'],
    ['MKL_Get_Version_String', 'Math Kernel Library Version 2026.0 for x86-64   ', '(MKL 2026.0), version unknown'],
  ])('%s names it, and an ILAVER that writes nothing gives no version', (symbol, text, line) => {
    const naming = `#include <string.h>\nvoid ${symbol}(char *text, int length) { strncpy(text, "${text}", length); }`;
    expect(infoOf(library(naming, 'void ilaver_(void) {}', pttrf('dpttrf_')))).toContain(line);
  });
});

describe.skipIf(lacks('cc'))('names and hooks', () => {
  const ownXerbla = 'void xerbla(const char *name, int position) {}';
  const warnings = ({ findings }) => findings.map(({ severity, check }) => `${severity}: ${check}`);
  const UNHEARD = ['warning: XERBLA is called for an illegal argument'];
  const upperCase = (mistake) =>
    pttrf('DPTTRF', 'int', { complain: 'void XERBLA(); int k = 1; XERBLA("DPTTRF", &k, 6L)', mistake }).concat(
      'void XERBLA() {}',
    );

  test('upper-case names are found, with their XERBLA', () => {
    expect(runPttrf(library(upperCase('')))).toMatchObject({ status: 0, findings: [], library: { upperCase: true } });
    expect(reproducer(library(upperCase('d[1] *= 2')), 'dpttrf')().stdout).toContain('REPRODUCED');
  });

  test("a port's own xerbla and ilaenv, with arguments by value, are left to it", () => {
    const calls = { complain: 'xerbla("DPTTRF", 1)', mistake: 'd[1] *= ilaenv(1)' };
    const report = runPttrf(
      library(ownXerbla, 'int ilaenv(int ispec) { return ispec; }', pttrf('dpttrf_', 'int', calls)),
    );
    expect([report.status, warnings(report)]).toEqual([0, UNHEARD]);
  });

  test('where its routines have no suffix either, its xerbla is heard', () => {
    const blaming = (position) =>
      runPttrf(library(ownXerbla, pttrf('dpttrf', 'int', { complain: `xerbla("DPTTRF", ${position})` })));
    expect(blaming(1).findings).toEqual([]);
    expect(errorsOf(blaming(2))).toEqual(['dpttrf argument an illegal N is blamed on its position']);
  });

  test('no hook is set where a trial one does not land', () => {
    const file = library(upperCase(''));
    const env = { LD_PRELOAD: library('void lapack_check_trial_hook(void) {}') };
    const report = reportOf(['--lib', file, '--routine', 'dpttrf', '--suite', 'contract', ...quick], { env });
    expect([report.status, warnings(report)]).toEqual([0, UNHEARD]);
  });
});

test.skipIf(lacks('cc'))(
  'a reproducer runs under a library that loads a part of itself lazily, and gives up if it cannot',
  () => {
    const part = library('void absent(void); void unused(void) { absent(); }');
    const build = (mistake) =>
      compileLibrary(
        folder,
        'lazy',
        `#include <dlfcn.h>\n#include <stdlib.h>${pttrf('dpttrf_', 'int', { mistake: `if (!dlopen("${part}", RTLD_LAZY)) exit(1); ${mistake}` })}`,
      );
    const again = reproducer(build('d[1] *= 2'), 'dpttrf');
    expect(again()).toMatchObject({ status: 1, stdout: expect.stringContaining('REPRODUCED: the library fails as') });
    build('');
    expect(again()).toMatchObject({ status: 0, stdout: expect.not.stringContaining('REPRODUCED') });
    writeFileSync(part, '');
    expect(again()).toMatchObject({ status: 0, stdout: expect.stringContaining('Not reproduced: the library ended') });
  },
);
