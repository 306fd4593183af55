import { afterAll, describe, expect, test } from 'vitest';
import { orthogonalFaults } from '../../../../fixtures/faults/qr.ts';
import { wrapperLibrary } from '../../../../fixtures/faults/wrapper.ts';
import { errorsOf, reportOf, scratchFolder } from '../../../../fixtures/testing/command.ts';
import { installed, lacks } from '../../../../fixtures/testing/libraries.ts';
import { describeSuites } from '../../../../fixtures/testing/suites.ts';
import { qrSuites } from './index.ts';

describeSuites(qrSuites);

test('the built-in library passes tsqr and orhr_col, and lacks none of their routines', () => {
  const options = '--lib builtin --suite tsqr,orhr_col --level quick --precision s,z --jobs 1';
  const { summary, findings, missing } = reportOf(options.split(' '));
  expect({ findings, missing, skipped: summary.skipped }).toEqual({ findings: [], missing: [], skipped: 0 });
  expect(summary.ratios).toBeGreaterThan(0);
});

describe.skipIf(lacks('cc', installed.reference, installed.referenceBlas))('at the default level', () => {
  const { folder, remove } = scratchFolder();
  afterAll(remove);
  const errorsWith = (name, wrappers, ...options) =>
    errorsOf(
      reportOf([
        '--lib',
        wrapperLibrary(folder, name, wrappers),
        '--routine',
        wrappers.map(({ routine }) => routine).join(),
        '--jobs',
        '1',
        ...options,
      ]),
    );

  test('a mistake with v = (1, 0) and τ = 2 is found', () => {
    const fault = orthogonalFaults.filter(({ routine }) => routine === 'dorm2r');
    expect(errorsWith('bare', fault, '--suite', 'qr')).toEqual(['dorm2r ratio |op(Q) C − result| / (|C| m eps)']);
  });

  test('every least-squares driver scales A and B, up and down', () => {
    // One branch in each precision, at the drivers' limit: the safe minimum over ulp.
    const branches = { s: ['A', '< 0x1p-103'], d: ['A', '> 0x1p970'], c: ['B', '> 0x1p103'], z: ['B', '< 0x1p-970'] };
    const wrappers = ['gels', 'gelst', 'getsls', 'gelsy', 'gelss', 'gelsd'].flatMap((stem) =>
      Object.entries(branches).map(([letter, [array, pastLimit]]) => ({
        routine: letter + stem,
        before: `double most = 0; FOR(j, ${array === 'A' ? 'N' : 'NRHS'}) FOR(i, M) most = fmax(most, fabs(${array}(i, j)));`,
        after: `if (most > 0 && most ${pastLimit}) B(0, 0) *= 2;`,
      })),
    );
    const errors = errorsWith('scaling', wrappers, '--suite', 'ls', '--sizes', '3,5');
    const fit = 'ratio |A (x − x̂)| / ((|A| |x̂| + κ |r̂|) max(m, n) eps), scaled';
    expect(errors).toEqual(expect.arrayContaining(wrappers.map(({ routine }) => `${routine} ${fit}`)));
  });

  test('what the drivers leave beside X is judged', () => {
    const wrappers = [
      { routine: 'dgelsd', afterQuery: 'iwork[0] = 0;' },
      { routine: 'zgelsd', after: 'rwork[0] = 0;' },
      { routine: 'dgelss', after: 'if (MIN(M, N) > 1) SWAP(s[0], s[1]);' },
      { routine: 'dgels', after: 'if (M > 1 && N > 1 && fabs(A(0, 0)) > 1e200) A(1, 1) *= 2;' },
    ];
    expect(errorsWith('beside', wrappers, '--suite', 'ls', '--sizes', '3')).toEqual(
      expect.arrayContaining([
        'dgelsd property IWORK(1) and RWORK(1) are lengths after a query',
        'zgelsd property IWORK(1) and RWORK(1) are lengths on exit',
        'dgelss property S is in descending order',
        'dgels ratio |Aᴴ A − Rᴴ R| / (|A|² m eps), scaled',
      ]),
    );
  });
});
