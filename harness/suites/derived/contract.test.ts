import { afterAll, describe, expect, test } from 'vitest';
import { faultySyevx } from '../../../fixtures/faults/syevx.ts';
import { wrapperLibrary } from '../../../fixtures/faults/wrapper.ts';
import { errorsOf, reportOf, scratchFolder } from '../../../fixtures/testing/command.ts';
import { installed, lacks, onReference } from '../../../fixtures/testing/libraries.ts';
import { unexplained } from '../../../fixtures/testing/suites.ts';

const quick = ['--suite', 'contract', '--level', 'quick', '--jobs', '1'];
const FENCE = 'memory no access outside the arrays';
const refuse = (position) => `{ void xerbla_(); int k = ${position}; *info = -k; xerbla_("DSYEVX", &k, 6L); return; }`;

describe.skipIf(lacks('cc', installed.reference))('each probe finds its fault', () => {
  const { folder, remove } = scratchFolder();
  afterAll(remove);
  const run = (library) => reportOf(['--lib', library, '--routine', 'dsyevx', ...quick]);
  const wrapped = (name, snippets) =>
    wrapperLibrary(folder, name.replace(/\W/g, '-'), [{ routine: 'dsyevx', ...snippets }]);

  test('a sound routine passes', () => {
    expect(errorsOf(run(wrapped('sound', {})))).toEqual([]);
  });

  // biome-ignore format: one fault a line
  test.each([
    ['an unchecked rule', { before: 'if (N < 0) { INFO = 0; return; }' }, 'argument an illegal N is refused'],
    ['the wrong position', { before: `if (N > 0 && LDA < N) ${refuse(5)}` }, 'argument an illegal LDA is blamed on its position'],
    ['too little workspace accepted', { before: 'if (LWORK == 8 * N - 1 && N > 1) { work[LWORK] = INFO = 0; return; }' }, 'workspace too small an LWORK is refused'],
    ['a refused order 0', { before: `if (N == 0) ${refuse(4)}` }, 'info a dimension of zero is accepted'],
    ['an unset variable at order 0', { before: `if (N == 0) { int *volatile unset = __builtin_alloca(4096); if (unset[8] == 0x7ff8a5ff) ${refuse(4)} }` }, 'info a dimension of zero is accepted'],
    ['an answer of 0', { afterQuery: 'if (N == 0) *work = 0;' }, 'workspace a queried LWORK of 0 is accepted'],
    ['a query that writes', { afterQuery: 'if (N > 1) a[0] = 7;' }, 'workspace a query leaves A alone'],
    ['the least workspace refused', { before: `if (LWORK == 8 * N && N > 1) ${refuse(17)}` }, 'workspace the documented LWORK is accepted'],
    ['an overrun of a middling workspace', { after: 'if (LWORK > 8 * N && LWORK < 30 * N && N > 1) work[LWORK] = 0;' }, 'memory no write past the end of WORK'],
    ['a lower-case letter refused', { before: `if (*uplo == 'u' || *uplo == 'l') ${refuse(3)}` }, 'info a legal call does not reach XERBLA'],
    ['a write in the padding', { after: 'if (N > 1 && LDA > N) a[N] = 0;' }, 'memory no write in the padding of A'],
    ['a read past an array', { after: 'if (N > 0) { volatile double x = w[N]; }' }, FENCE],
    ['a read before an array', { after: 'volatile double x = w[-1];' }, FENCE],
  ])('%s', (name, snippets, found) => {
    expect(errorsOf(run(wrapped(name, snippets)))).toContain(`dsyevx ${found}`);
  });

  test('the right INFO without a call of XERBLA is a warning', () => {
    const { status, findings } = run(wrapped('quiet', { before: 'if (N < 0) { INFO = -4; return; }' }));
    expect(status).toBe(0);
    expect(findings.map(({ check }) => check)).toContain('XERBLA is called for an illegal argument');
  });

  test('a query that answers otherwise in lower case is a warning', () => {
    const report = run(wrapped('case', { afterQuery: 'if (islower(*jobz)) *work += 1;' }));
    expect(report.status).toBe(0);
    expect(report.findings.map(({ check }) => check)).toContain('a query answers the same in lower case');
  });

  test('a touched guard page gives the same finding whether the worker lives or dies', () => {
    const library = faultySyevx(folder, 'touch', 'if (*n == 1) { volatile double x = w[1]; }');
    const errors = (env) =>
      reportOf(['--lib', library, '--routine', 'dsyevx', '--sizes', '1', ...quick], { env })
        .findings.filter(({ severity }) => severity === 'error')
        .map(({ kind, check, count }) => [`${kind} ${check}`, count]);
    const lived = errors({});
    expect(lived.map(([found]) => found)).toEqual([FENCE]);
    expect(errors({ LAPACK_CHECK_PORTABLE: '1' })).toEqual(lived);
  });

  test('a wild pointer still ends a call that is fenced', () => {
    const library = faultySyevx(folder, 'wild', 'if (N == 1 && (size_t)w % 65536 == 0) *(volatile int *)8 = 0;');
    const { findings } = reportOf(['--lib', library, '--routine', 'dsyevx', '--sizes', '1', ...quick]);
    expect(findings.map(({ message }) => message).join()).toContain('SIGSEGV');
  });
});

describe.skipIf(lacks(installed.reference, installed.referenceBlas))('on reference LAPACK', () => {
  test('the only errors are proven bugs', () => {
    const report = reportOf([...onReference, ...quick, '--precision', 'd,c']);
    expect(report.internal).toEqual([]);
    expect(unexplained(report, 'reference')).toEqual([]);
    expect(errorsOf(report)).toEqual(
      expect.arrayContaining([
        'dlaswlq argument an illegal NB is refused',
        'dorgtsqr_row workspace too small an LWORK is refused',
        'cheevd workspace a queried LRWORK above 2^24 is rounded up',
      ]),
    );
  });
});
