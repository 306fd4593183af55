/** The generalized SVD, Uᴴ A Q = D₁ (0 R) and Vᴴ B Q = D₂ (0 R), and its two steps. */
import { orthogonality } from '../../../../checks/common/orthogonality.ts';
import { type Gsvd, gsvdForms, pairError } from '../../../../checks/pairs/pairs.ts';
import { singularValues } from '../../../../checks/reference/spectrum.ts';
import { equivalenceResidual } from '../../../../checks/svd/svd.ts';
import { stack } from '../../../../matgen/matrix/arrange.ts';
import { swap } from '../../../../matgen/matrix/lists.ts';
import { ALL, type Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import { deficientPairTypes, type Pair } from '../../../../matgen/types/pairs/pairs.ts';
import { type Expect, shapes, sweep, type Test, typesOf } from '../../../kit/index.ts';
import { ggsvd, ggsvd3, ggsvp, ggsvp3, tgsja } from './pairs.signatures.ts';
import { affordable, DENSE, isLarge } from './problems.ts';

// biome-ignore format: a table
const sizes = shapes(['m', 'p', 'n'], {
  quick: [[0, 2, 3], [1, 1, 1], [3, 4, 6], [7, 3, 5], [3, 6, 5]],
  standard: [[0, 0, 0], [2, 3, 0], [0, 4, 3], [5, 0, 10], [1, 1, 1], [2, 2, 2], [3, 4, 10], [9, 12, 15], [10, 14, 12], [20, 10, 8], [12, 10, 20], [12, 20, 8], [40, 15, 20], [133, 20, 131]],
});

const pairs = sweep({ ...sizes, type: typesOf(deficientPairTypes) })
  .limit(affordable)
  .generate(({ m, p, n, type, random }) => deficientPairTypes[type - 1].make({ m, p, n, path: 'GSV' }, random));

/** JOBU, JOBV and JOBQ as one word. */
const withJobs = (...more: string[]) =>
  pairs
    .each({ jobs: ['UVQ', ...more, 'UVN', 'UNQ', 'NVQ', 'UNN', 'NVN', 'NNQ', 'NNN'] })
    .limit(
      (known, { level }) =>
        !known.jobs.includes('N') || (!isLarge(known) && (known.type === DENSE || level === 'stress')),
    );

const gsvdJobs = (jobs: string): { jobu: 'U'; jobv: 'V'; jobq: 'Q' } => ({
  jobu: jobs[0] as 'U',
  jobv: jobs[1] as 'V',
  jobq: jobs[2] as 'Q',
});

type Factors = { readonly u: Matrix; readonly v: Matrix; readonly q: Matrix };

function judgeEquivalent(expect: Expect, { a, b }: Pair, form: Pair, factors: Factors, jobs: string): void {
  const [u, v, q] = [factors.u, factors.v, factors.q].map((factor, k) => (jobs[k] === 'N' ? undefined : factor));
  expect.ratio('|Uᴴ A Q − its form| / (|A| max(m, n) ulp)', equivalenceResidual(a, form.a, u, q));
  expect.ratio('|Vᴴ B Q − its form| / (|B| max(p, n) ulp)', equivalenceResidual(b, form.b, v, q));
  if (u) expect.ratio('|I − Uᴴ U| / (m ulp)', orthogonality(u));
  if (v) expect.ratio('|I − Vᴴ V| / (p ulp)', orthogonality(v));
  if (q) expect.ratio('|I − Qᴴ Q| / (n ulp)', orthogonality(q));
}

function judgeGsvd(expect: Expect, pair: Pair, gsvd: Gsvd & Factors, jobs: string): void {
  const { ofA, ofB, r } = gsvdForms(gsvd);
  judgeEquivalent(expect, pair, { a: ofA, b: ofB }, gsvd, jobs);
  expect.ratio('|α² + β² − 1| / ulp', pairError(gsvd));
  expect.that('R is not singular', !r.diagonal().absolute().toArray().includes(0));
}

/** The documented tolerance for one matrix, with `level` in the place of ulp. */
const tolerance = (x: Matrix, level: number, { safeMin, round }: Precision): number =>
  round(Math.max(x.rows, x.cols) * Math.max(x.norm1(), safeMin) * level);

/** Pivoted QR may misjudge a singular value by a modest factor, so only those well clear of the tolerance count. */
function isRankOf(rank: number, x: Matrix, limit: number): boolean {
  const margin = 10 * Math.sqrt(x.cols);
  const sigma = singularValues(x);
  const above = (bound: number): number => sigma.filter((value) => value > bound).length;
  return rank >= above(limit * margin) && rank <= above(limit / margin);
}

/** Zero but for an upper triangle in the last `order` columns, whose first `pivots` diagonal entries are not zero. */
function isTriangular(x: Matrix, order: number, pivots: number): boolean {
  const diagonal = x.diagonal(x.cols - order).absolute();
  return x.equals(x.band(order - x.cols, ALL)) && !diagonal.toArray().slice(0, pivots).includes(0);
}

type Cases = ReturnType<typeof withJobs>;

const driver = (routine: typeof ggsvd3, cases: Cases): Test =>
  cases.test(routine, ({ a, b, m, jobs, call, precision }) => {
    const result = call(routine, { ...gsvdJobs(jobs), a, b });
    const { k, l, iwork, expect } = result;
    judgeGsvd(expect, { a, b }, result, jobs);
    expect.that('L is the rank of B', isRankOf(l, b, tolerance(b, precision.ulp, precision)), () => `L = ${l}`);
    const sorted = [...result.alpha];
    for (let i = k; i < Math.min(m, k + l); i++) swap(sorted, i, iwork[i] - 1);
    expect.descending('ALPHA, swapped as IWORK says,', sorted.slice(k, Math.min(m, k + l)));
  });

const preprocessing = (routine: typeof ggsvp3, cases: Cases): Test =>
  cases.test(routine, ({ a, b, type, jobs, call, precision }) => {
    // Where the ranks are clear, a larger tolerance must find them and lose nothing more.
    const level = deficientPairTypes[type - 1].clearRanks ? 8 * precision.ulp : precision.ulp;
    const [tola, tolb] = [a, b].map((x) => tolerance(x, level, precision));
    const result = call(routine, { ...gsvdJobs(jobs), a, b, tola, tolb });
    const { k, l, expect } = result;
    judgeEquivalent(expect, { a, b }, result, result, jobs);
    const formed = isTriangular(result.a, k + l, k) && isTriangular(result.b, l, l);
    expect.that('A and B are triangular, with A12 and B13 not singular', formed, () => `K = ${k}, L = ${l}`);
    expect.that('L is the rank of B', isRankOf(l, b, tolb), () => `L = ${l}`);
    if (!deficientPairTypes[type - 1].clearRanks) return;
    const both = stack(
      a.scaled(1 / Math.max(tola, precision.safeMin)),
      b.scaled(1 / Math.max(tolb, precision.safeMin)),
    );
    expect.that('K + L is the rank of A over B', isRankOf(k + l, both, 1), () => `K = ${k}, L = ${l}`);
  });

const iteration = withJobs('III').test(tgsja, ({ a, b, jobs, call, precision }) => {
  const [tola, tolb] = [a, b].map((x) => tolerance(x, precision.ulp, precision));
  const { expect: _, info: __, ...reduced } = call(ggsvp3, { ...gsvdJobs('UVQ'), a, b, tola, tolb });
  const result = call(tgsja, { ...reduced, ...gsvdJobs(jobs), tola, tolb });
  judgeGsvd(result.expect, jobs === 'III' ? reduced : { a, b }, { ...reduced, ...result }, jobs);
});

export const generalizedSvd: readonly Test[] = [
  driver(ggsvd3, withJobs()),
  preprocessing(ggsvp3, withJobs()),
  iteration,
];

/** They have no blocked code for the large problems to reach. */
const unblocked = withJobs().limit((known, { sizes }) => sizes !== undefined || !isLarge(known));

export const deprecatedSvd: readonly Test[] = [driver(ggsvd, unblocked), preprocessing(ggsvp, unblocked)];
