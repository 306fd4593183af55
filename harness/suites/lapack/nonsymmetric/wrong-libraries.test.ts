import { afterAll, describe, expect, test } from 'vitest';
import { seededFaults } from '../../../../fixtures/faults/index.ts';
import { wrapperLibrary } from '../../../../fixtures/faults/wrapper.ts';
import { reportOf, scratchFolder } from '../../../../fixtures/testing/command.ts';
import { installed, lacks } from '../../../../fixtures/testing/libraries.ts';
import { PERTURBED, REFUSED } from './judge.ts';

const AS_DOCUMENTED = 'INFO is as documented';
const ANSWERS = 'a query answers with positive whole numbers';

/** Options that keep a run short, and wrong routines with the check that each must fail at the default level. */
const groups = [
  [
    'INFO of the small solvers',
    ['--suite', 'ec', '--sizes', '1'],
    [
      [seededFaults.find(({ routine }) => routine === 'dlasy2'), AS_DOCUMENTED],
      [{ routine: 'dlaqtr', afterFailure: 'if (INFO == 2) INFO = 0;' }, AS_DOCUMENTED],
      [{ routine: 'dtrsyl', afterFailure: 'if (M == 3 && N == 2 && A(1, 0) != 0) INFO = 0;' }, AS_DOCUMENTED],
      [
        { routine: 'slaln2', afterFailure: 'if (NA + NW == 4 && fabs(CA * A(0, 1)) > SMIN) INFO = 0;' },
        'INFO tells whether a singular value is below SMIN',
      ],
      [{ routine: 'slasy2', after: 'if (N1 == 2 && TL(1, 0) != 0) INFO = 1;' }, PERTURBED],
      [{ routine: 'slaqtr', after: 'if (N == 7) INFO = 1;' }, PERTURBED],
      [{ routine: 'ztrsyl', after: 'if (M == 4) INFO = 1;' }, PERTURBED],
      [
        { routine: 'ctrsyl', afterFailure: 'SCALE *= 1e-30f; FOR(j, N) FOR(i, M) C(i, j) *= 1e-30f;' },
        'SCALE is 1 unless overflow or singularity is near',
      ],
    ],
  ],
  [
    'refusals, where all blocks are close',
    ['--suite', 'ec', '--sizes', '10,20', '--types', 'schur-inseparable'],
    [
      [
        {
          routine: 'slaexc',
          before: 'if (N == 3 && N1 == 1 && N2 == 2 && fabs(T(1, 1) - T(0, 0) - 0.004) < 0.002) { INFO = 1; return; }',
        },
        REFUSED,
      ],
      [{ routine: 'dtrsen', after: "if (M == N && JOB == 'B') { INFO = 1; S = SEP = 0; }" }, REFUSED],
      [{ routine: 'strsen', afterFailure: "if (JOB == 'E') S = 1;" }, 'after a refusal S and SEP are zero'],
      [
        { routine: 'dtrexc', before: 'int goal = ILST;', afterFailure: 'ILST = goal;' },
        'after a refusal ILST lies between IFST and the goal',
      ],
    ],
  ],
  [
    'the queries of TRSYL3',
    ['--suite', 'ec', '--sizes', '1'],
    [
      [{ routine: 'dtrsyl3', before: 'int asks = LIWORK == -1;', after: 'if (asks) iwork[0] = 0;' }, ANSWERS],
      [{ routine: 'ctrsyl3', before: 'int asks = LDSWORK == -1;', after: 'if (asks) swork[1] = 0;' }, ANSWERS],
    ],
  ],
  [
    'calls without Q',
    ['--suite', 'ec', '--sizes', '5'],
    [
      [
        { routine: 'ztrexc', before: "if (COMPQ == 'N') { INFO = 0; return; }" },
        'the distance of the eigenvalues from their places / (|T| n ulp)',
      ],
    ],
  ],
  [
    'the drivers',
    ['--suite', 'drvev,drvvx,drves,drvsx', '--sizes', '10', '--types', '12,17,18,21'],
    [
      [{ routine: 'dgees', after: "if (SORT == 'S') INFO = N + 1;" }, REFUSED],
      [
        {
          routine: 'zgees',
          before: `int sorts = SORT == 'S'; sort = "N";`,
          after: 'if (sorts) { FOR(i, N) SDIM += ((int (*)(void *))select)(w + i) != 0; INFO = N + 2; }',
        },
        'the SDIM selected eigenvalues come first',
      ],
      [
        { routine: 'dgeev', after: 'FOR(i, N) if (fabs(wr[i]) > 1e200) wr[i] *= 1e-154;' },
        '|A VR − VR W| / (|A| |VR| n ulp)',
      ],
      [
        { routine: 'dgeevx', after: "if (SENSE != 'N' && SENSE != 'E' && ABNRM < 1e-200) FOR(i, N) rcondv[i] = 0;" },
        'RCONDV is at least sep / √(2 k), for k unknowns',
      ],
      [
        { routine: 'zgeesx', after: "if (SENSE != 'N' && SENSE != 'E' && RCONDV < 1e-200) RCONDV *= 1e154;" },
        'RCONDV / (sep √(2 k)), for k unknowns',
      ],
    ],
  ],
];

describe.skipIf(lacks('cc', installed.reference, installed.referenceBlas))('wrong libraries fail', () => {
  const { folder, remove } = scratchFolder();
  afterAll(remove);

  test.each(groups)('%s', (name, options, faults) => {
    const wrappers = faults.map(([wrapper]) => wrapper);
    const lib = wrapperLibrary(folder, name.replace(/\W/g, ''), wrappers);
    const routines = wrappers.map(({ routine }) => routine).join();
    const { findings } = reportOf([
      '--lib',
      lib,
      '--blas',
      installed.referenceBlas,
      '--routine',
      routines,
      '--precision',
      's,d,c,z',
      '--jobs',
      '1',
      ...options,
    ]);
    const errors = findings
      .filter(({ severity }) => severity === 'error')
      .map(({ routine, check }) => `${routine}: ${check}`);
    expect(
      faults.map(([{ routine }, check]) => `${routine}: ${check}`).filter((wanted) => !errors.includes(wanted)),
    ).toEqual([]);
  });
});
