import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { bugsMatching } from '../../fixtures/bugs/index.ts';
import { type Wrapper, wrapperLibrary } from '../../fixtures/faults/wrapper.ts';
import { reportOf, scratchFolder } from '../../fixtures/testing/command.ts';
import { installed, lacks, onReference } from '../../fixtures/testing/libraries.ts';
import { targetOf } from '../input/options.ts';
import { Session } from '../run/cases/session.ts';
import { JobCases } from '../run/plan/cases.ts';
import { makePlan } from '../run/plan/make-plan.ts';
import { versionNumber } from '../signature/releases.ts';
import { loadTarget } from '../targets/load.ts';
import * as catalog from './routines.ts';

test('versions are ordered by their numbers, and other text is no version', () => {
  const numbers = ['3.2', '3.9.1', '3.10.0', '3.12.1', 'next', '3.13.0'].map(versionNumber);
  expect(numbers.every((number, k) => k === 0 || number > numbers[k - 1])).toBe(true);
  for (const text of ['unknown', '0.1.0', '3', '3.x', '3.12.1 ']) expect(versionNumber(text)).toBeNaN();
});

describe.skipIf(lacks('cc', installed.reference, installed.referenceBlas))('rules by version', () => {
  const { folder, remove } = scratchFolder();
  afterAll(remove);

  const refusing = (routine, when, position): Wrapper => ({
    routine,
    before: `if (${when}) { void xerbla_(); int k = ${position}; *info = -k; xerbla_("${routine}", &k, ${routine.length}L); return; }`,
  });
  const older: Wrapper[] = [
    { ...refusing('dgeqrf', 'M == 0 && N > 0 && LDA > 0 && LWORK < N', 7), afterQuery: '*work += N;' },
    { ...refusing('dgerqf', 'N == 0 && M > 0 && LDA >= M && LWORK < M', 7), afterQuery: '*work += M;' },
    refusing('dlatsqr', 'N >= 0 && M >= N && MB <= N', 3),
    refusing('dlaswlq', 'M >= 0 && N >= M && MB > 0 && MB <= M && NB <= M', 4),
    { routine: 'dlassq', before: 'if (INCX < 0) return;' },
    { routine: 'dlaqr5', after: 'U(3 * NSHFTS - 4, 3 * NSHFTS - 4) = 0;' },
    { routine: 'dlartg', after: 'if (G != 0 && F != 0 && fabs(F) < fabs(G)) C = -C, S = -S, R = -R;' },
  ];
  const newer: Wrapper = {
    routine: 'ztgsen',
    before: `int m_ = 0; FOR(i, N) m_ += select[i] != 0;
      if (IJOB % 3 == 1 && LWORK > 0 && LWORK <= 2 * m_ * (N - m_)) { *info = -21; return; }`,
    afterQuery: '*work += 1;',
    after: '*work += 1;',
  };
  const ilaver = `void ilaver_(int *major, int *minor, int *patch) { sscanf(getenv("VERSION"), "%d.%d.%d", major, minor, patch); }`;
  let library: string;
  beforeAll(() => {
    library = wrapperLibrary(folder, 'versions', [...older, newer], ilaver);
  });

  /** The errors of the library when its ILAVER says this. It runs in this process, which is quicker. */
  async function errorsAs(version, options) {
    process.env.VERSION = version;
    const target = await loadTarget({ lib: library, blas: installed.referenceBlas }, catalog);
    const plan = { ...makePlan({ level: 'quick', ...options }, []), intercepted: true };
    const session = new Session(target, plan);
    for (const [job, each] of plan.jobs.entries())
      for (const problem of new JobCases(each).problems()) session.run({ job, ...problem });
    const { findings, internal, routines } = session.drain();
    expect([internal, Object.keys(routines)]).toEqual([[], expect.arrayContaining(options.routine)]);
    return Object.values(findings).filter(({ severity }) => severity === 'error');
  }
  const routinesOf = (findings) => [...new Set(findings.map(({ routine }) => routine))].sort();
  const isNew = (finding) => !bugsMatching(finding).some(({ libraries }) => libraries.includes('reference'));

  // The contract suite keeps the calls that it has made up, so the oldest rules go first.
  test('a library may accept what only a later version makes legal', async () => {
    expect((await errorsAs('3.6.0', { routine: ['zlatsqr', 'dtrexc'], sizes: [0, 3] })).filter(isNew)).toEqual([]);
  });

  const names = older.map(({ routine }) => routine).sort();
  test.each([
    ['3.9.0', []],
    ['nothing', []],
    ['3.10.0', ['dlaqr5', 'dlartg', 'dlassq']],
    ['3.10.1', names],
  ])('a library with the rules of 3.9.0 that reports %s fails in %j', async (version, routines) => {
    expect(routinesOf((await errorsAs(version, { routine: names, sizes: [0, 3, 12] })).filter(isNew))).toEqual(
      routines,
    );
  });

  test.each([
    ['3.11.0', ['the documented LWORK is accepted']],
    ['3.12.1', []],
    ['nothing', []],
  ])("the newest TGSEN's workspace in a library that reports %s fails %j", async (version, checks) => {
    const id =
      'contract/ztgsen/n=5/type=1/ijob=1/pick=all-but-first/want=VV/workspace=queried/from=drgsx/manner=least-workspace';
    const errors = await errorsAs(version, { routine: ['ztgsen'], case: id });
    expect(errors.map(({ check }) => check)).toEqual(checks);
  });

  test('3.11.0 fails the workspace rules of 3.12.1', async () => {
    const routine = ['dgebrd', 'dgelqf', 'dgeqlf', 'dgeqrfp', 'dgesvj', 'dgges3', 'dsyevr', 'dsytrs_aa', 'zlatsqr'];
    const errors = await errorsAs('3.12.1', { routine, sizes: [0, 1, 3] });
    const isOfRule = ({ check }) => /^the documented \w+ is accepted|on exit$/.test(check);
    expect(routinesOf(errors.filter(isOfRule))).toEqual(routine);
  });

  test('--lapack-version stands in for the reported one', () => {
    const args = ['--routine', 'dgelqf', '--suite', 'contract', '--sizes', '0,3', '--level', 'quick', '--jobs', '1'];
    const { findings } = reportOf([...onReference, ...args, '--lapack-version', '3.12.1']);
    expect(findings.filter(({ matches }) => !matches)).toMatchObject([
      { check: 'the documented LWORK is accepted', replay: expect.stringContaining('--lapack-version 3.12.1') },
    ]);
    expect(() => targetOf({ lapackVersion: '12' })).toThrow('such as 3.12.1');
  });
});
