/** The dynamic mode decomposition: Ritz pairs of an operator that is known only by its action on some states. */
import { difference, distance } from '../../../../checks/common/measure.ts';
import { orthogonality } from '../../../../checks/common/orthogonality.ts';
import { columnwiseError } from '../../../../checks/dmd/dmd.ts';
import { complexVectors } from '../../../../checks/generalized/vectors.ts';
import { reflectorProduct } from '../../../../checks/qr/reflectors.ts';
import { lazy } from '../../../../matgen/matrix/arena.ts';
import { sideBySide } from '../../../../matgen/matrix/arrange.ts';
import { columnNorms } from '../../../../matgen/matrix/entries.ts';
import { Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import { snapshotTypes } from '../../../../matgen/types/dmd/snapshots.ts';
import type { CallOptions } from '../../../call/call-options.ts';
import type { Given } from '../../../call/guarded-call.ts';
import { type Context, type Suite, shapes, suitesAt, sweep, typesOf } from '../../../kit/index.ts';
import type { Signature } from '../../../signature/index.ts';
import { gedmd, gedmdq } from './dmd.signatures.ts';
import { judgeDecomposition, scaledBy } from './judge.ts';

const scalings = ['S', 'C', 'Y', 'N'] as const;

// biome-ignore format: rows of shapes
const [small, usual] = [
  [[0, 0], [2, 0], [1, 1], [2, 1], [4, 4], [9, 5]],
  [[3, 2], [10, 9], [20, 10], [33, 27], [67, 3]],
];

/** Past this many pairs only the SVD's code is new, and a few types reach it. */
const SMALL = 10;

/** N counts the pairs of snapshots, so a trajectory has one column more. */
const problems = sweep({
  ...shapes(['m', 'n'], { quick: small, standard: [...small, ...usual], stress: [...small, ...usual, [131, 67]] }),
  type: typesOf(snapshotTypes),
})
  .where(({ m, n }) => n <= m)
  .limit(({ n, type }) => n > 0 || type === 1)
  .limit(({ n, type }) => n <= SMALL || ['mode-1', 'unitary', 'half-rank'].includes(snapshotTypes[type - 1].name))
  .generate(({ m, n, type, random }) => {
    const snapshots = snapshotTypes[type - 1].make({ m, n }, random);
    const scaled = Object.fromEntries(scalings.map((jobs) => [jobs, lazy(() => scaledBy(jobs, snapshots))]));
    return { ...snapshots, scaled };
  });

/** How the rank is chosen: by a tolerance against the first or the previous σ, by a coarse one, or by a count. */
const ranks = ['first', 'previous', 'coarse', 'gap', 'half', 'all'] as const;

function truncation(rank: (typeof ranks)[number], m: number, n: number, { ulp }: Precision) {
  const nrnk = { first: -1, coarse: -1, previous: -2, gap: -2, half: (n + 1) >> 1, all: n }[rank];
  return { nrnk: nrnk || -1, tol: rank === 'coarse' ? 0.25 : rank === 'gap' ? 0.75 : m * ulp };
}

/** The options that both routines have. */
const options = { jobs: scalings, whtsvd: [1, 2, 3, 4], rank: ranks, lengths: ['least', 'best'] } as const;
const refinements = ['R', 'E', 'N'] as const;

/** 'R' stands for vectors with their residuals. */
const vectorJobs = <J extends string>(jobz: J) =>
  ({ jobz: (jobz === 'R' ? 'V' : jobz) as Exclude<J, 'R'> | 'V', jobr: jobz === 'R' ? 'R' : 'N' }) as const;

/** Every call gets the first answer of a query, which here is the least length. This gives it the second. */
function withBestLength(routine: Signature, args: Given, { direct, precision }: Context): CallOptions | undefined {
  const { caller, options, expect } = direct(routine);
  const name = precision.complex ? 'lzwork' : 'lwork';
  const [least] = caller.query(args, options).answers;
  const best = caller.secondAnswer(name);
  if (best === undefined) return undefined;
  const isUsable = best >= least && Number.isInteger(best);
  expect.that('a query answers with the least length and then the best', isUsable, () => `${least} and ${best}`);
  return isUsable ? { override: { [name]: best } } : undefined;
}

const [VOID, INCONSISTENT] = [1, 4];

/** A scaling of Y need not look at X, and so may not find that the data are inconsistent. */
const expectedInfo = (n: number, jobs: string, inconsistent: boolean) => (info: number) =>
  n === 0
    ? info === VOID
    : !inconsistent || jobs === 'N'
      ? info === 0
      : info === INCONSISTENT || (jobs === 'Y' && info === 0);

const pairs = problems
  .each({ jobz: ['R', 'V', 'F', 'N'], jobf: refinements })
  .scatter(options)
  .test(gedmd, (problem) => {
    const { m, n, x, y, jobs, jobf, whtsvd, rank, lengths, precision, call } = problem;
    const scaled = problem.scaled[jobs]();
    const args = { jobs, ...vectorJobs(problem.jobz), jobf, whtsvd, x, y, ...truncation(rank, m, n, precision) };
    const more = lengths === 'best' ? withBestLength(gedmd, args, problem) : undefined;
    const result = call(gedmd, { ...args, info: expectedInfo(n, jobs, scaled.inconsistent) }, more);
    const { k, w, expect } = result;
    if (n === 0) {
      expect.that('K = 0 without snapshots', k === 0);
      return;
    }
    const values = precision.complex ? result.rwork : result.work;
    const sigma = values.slice(0, n).map((value) => (whtsvd === 4 ? value * (values[n + 1] / values[n]) : value));
    // All N vectors are promised, but those of a zero σ are not defined.
    const u = result.x.columns(
      0,
      Math.max(k, scaled.sigma.filter((value) => value > m * precision.ulp * sigma[0]).length),
    );
    const z = args.jobz === 'V' ? result.z : undefined;
    const judged = judgeDecomposition(expect, scaled, args, { ...result, sigma, u, z }, precision);
    if (!judged) return;
    if (args.jobz !== 'N') {
      const norms = columnNorms(complexVectors(z ?? u.columns(0, k).times(w), judged.lambda));
      expect.ratio(
        '|‖z‖ − 1| / (m ulp)',
        distance(
          norms.map(() => 1),
          norms,
          1,
          m,
        ),
      );
    }
    if (args.jobr === 'N') expect.ratio('|Y − the scaled Y| / (|Y| m ulp)', columnwiseError(scaled.y, result.y));
    else
      expect.ratio(
        '|Y − (A Z − Z Λ)| / (|A| κ m ulp)',
        judged.projection.residualVectorError(result.y.columns(0, k), w),
      );
  });

const trajectories = problems
  .where(({ m, n, type }) => n < m && Boolean(snapshotTypes[type - 1].trajectory))
  .each({ jobz: ['R', 'V', 'F', 'Q', 'N'], jobf: refinements })
  .scatter({ ...options, factors: ['QR', 'QN', 'NR', 'NN'] })
  .test(gedmdq, (problem) => {
    const { m, n, x, y, jobs, jobf, whtsvd, rank, factors, lengths, precision, random, call } = problem;
    const f = sideBySide(n > 0 ? x.columns(0, 1) : random.matrix(m, 1), y);
    const [jobq, jobt] = [factors[0] as 'Q' | 'N', factors[1] as 'R' | 'N'];
    const args = {
      jobs,
      ...vectorJobs(problem.jobz),
      jobq,
      jobt,
      jobf,
      whtsvd,
      f,
      ...truncation(rank, m, n, precision),
    };
    const more = lengths === 'best' ? withBestLength(gedmdq, args, problem) : undefined;
    const result = call(gedmdq, { ...args, info: n === 0 ? VOID : 0 }, more);
    const { k, expect } = result;
    if (n === 0) {
      expect.that('K = 0 without snapshots', k === 0);
      return;
    }
    const tau = precision.complex ? result.zwork : Matrix.column(result.work.slice(0, n + 1));
    const q = jobq === 'Q' ? result.f : reflectorProduct('QR', result.f, tau, n + 1);
    const r = jobt === 'R' ? result.y : q.adjoint().times(f).triangle('U');
    if (jobt === 'R') expect.that('R is upper triangular', r.equals(r.triangle('U')));
    expect.ratio('|I − Qᴴ Q| / (m ulp)', orthogonality(q));
    if (!expect.ratio('|F − Q R| / (|F| m ulp)', columnwiseError(f, q.times(r)))) return;

    const u = q.times(result.x);
    if (args.jobz === 'F') expect.ratio('|Z − Q X| / (|Z| m ulp)', difference(u, result.z, m));
    const lifted = {
      sigma: precision.complex ? result.rwork : result.work.slice(n + 1),
      z: args.jobz === 'V' ? result.z : args.jobz === 'Q' ? q.times(result.z) : undefined,
      b: jobf === 'N' ? result.b : q.times(result.b),
    };
    judgeDecomposition(expect, problem.scaled[jobs](), args, { ...result, ...lifted, k, u, w: result.v }, precision);
  });

export const dmdSuites: readonly Suite[] = [
  suitesAt(30)('dmd', 'The dynamic mode decomposition: gedmd and gedmdq', pairs, trajectories),
];
