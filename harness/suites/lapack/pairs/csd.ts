/** The CS decomposition X = diag(U₁, U₂) [C −S; S C] diag(V₁, V₂)ᴴ of a unitary matrix, and its two steps. */
import { distance, type Measure, ratioOf } from '../../../../checks/common/measure.ts';
import { orthogonality } from '../../../../checks/common/orthogonality.ts';
import { bidiagonalBlocks } from '../../../../checks/pairs/pairs.ts';
import { reflectorProduct } from '../../../../checks/qr/reflectors.ts';
import { equivalenceResidual } from '../../../../checks/svd/svd.ts';
import { span } from '../../../../matgen/matrix/lists.ts';
import { Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import { angleCount, cosineSine, csdTypes, type Partition } from '../../../../matgen/types/pairs/csd.ts';
import { randomUnitary } from '../../../../matgen/unitary.ts';
import type { CallOptions } from '../../../call/call-options.ts';
import { type Expect, named, qualified, type Settings, shapes, sweep, type Test, typesOf } from '../../../kit/index.ts';
import { bbcsd, orbdb, orcsd, orcsd2by1 } from './csd.signatures.ts';

const everyPartition = (most: number): number[][] =>
  span(0, most).flatMap((m) => span(0, m).flatMap((p) => span(0, m).map((q) => [m, p, q])));

// biome-ignore format: a table
const larger = [[10, 4, 0], [10, 4, 10], [10, 0, 4], [10, 10, 4], [21, 9, 15], [24, 10, 12], [30, 20, 8], [22, 12, 20], [32, 12, 8], [55, 40, 20], [67, 33, 33]];

// biome-ignore format: a table
const listed = shapes(['m', 'p', 'q'], {
  quick: [[0, 0, 0], [2, 1, 1], [4, 0, 2], [9, 4, 3], [9, 3, 4], [9, 6, 4], [9, 4, 6]],
  standard: [...everyPartition(3), [9, 4, 3], [9, 3, 4], [9, 6, 4], [9, 4, 6], ...larger],
  stress: [...everyPartition(7), ...larger, [280, 140, 135]],
});

/** `--sizes` gives the order, which is then cut into halves and thirds. */
const cuts =
  (name: 'p' | 'q') =>
  (known: { m: number }, settings: Settings): readonly number[] =>
    settings.sizes ? [...new Set([known.m >> 1, Math.floor(known.m / 3)])] : listed[name](known, settings);

const partitions = sweep({ m: listed.m })
  .and({ p: cuts('p'), q: cuts('q'), type: typesOf(csdTypes) })
  .where(({ m, p, q }) => p <= m && q <= m)
  .limit(({ m, type }, { types }) => m < 200 || type === 1 || types !== undefined)
  .generate(({ m, p, q, type, random, precision }) => {
    const x = csdTypes[type - 1].make({ m, p, q }, random);
    // No decomposition fits X better than X fits a unitary matrix.
    return { x, slack: Math.max(1, ratioOf(orthogonality(x), precision)) };
  });

type Problem = Partition & { readonly x: Matrix; readonly slack: number; readonly leftSlack?: number };

/** X₁₁, X₁₂, X₂₁ and X₂₂. */
const quadrantsOf = (x: Matrix, { m, p, q }: Partition): Matrix[] => [
  x.block(0, 0, p, q),
  x.block(0, q, p, m - q),
  x.block(p, 0, m - p, q),
  x.block(p, q, m - p, m - q),
];

const NAMES = ['₁₁', '₁₂', '₂₁', '₂₂'];

/** `factors` are U₁, U₂, V₁ᴴ and, if the right half is decomposed too, V₂ᴴ. SIGNS = 'O' moves the minus signs of `core`. */
function judgeCsForm(
  expect: Expect,
  problem: Problem,
  core: Matrix,
  factors: readonly (Matrix | undefined)[],
  signs = 'D',
): void {
  const { x, m, slack, leftSlack = 1 } = problem;
  const cores = quadrantsOf(core, problem);
  for (const [k, block] of quadrantsOf(x, problem).entries()) {
    const [row, column] = [k >> 1, 2 + (k & 1)];
    if (column >= factors.length) continue;
    const form = signs === 'O' && (k === 1 || k === 2) ? cores[k].scaled(-1) : cores[k];
    const residual = equivalenceResidual(block, form, factors[row], factors[column]?.adjoint(), 1);
    const measure: Measure = { ...residual, allowance: m * slack };
    expect.ratio(`|Uᴴ X${NAMES[k]} V − its form| / (m max(ulp, |I − Xᴴ X| / m))`, measure);
  }
  for (const [k, factor] of factors.entries()) {
    const measure = factor && orthogonality(factor, factor.rows * (k < 2 ? leftSlack : 1));
    if (measure) expect.ratio(`|I − Qᴴ Q| / (n ulp), for ${['U1', 'U2', 'V1T', 'V2T'][k]}`, measure);
  }
}

function judgeAngles(expect: Expect, theta: readonly number[], { ulp }: Precision): void {
  const bounded = [0, ...theta, (Math.PI / 2) * (1 + ulp)];
  expect.that(
    'THETA ascends within [0, π/2]',
    bounded.every((angle, k) => k === 0 || angle >= bounded[k - 1]),
  );
}

const storage = { trans: ['N', 'T'], signs: ['D', 'O'] } as const;
const someJobs = ['YYYY', 'NNNN', 'YNYN', 'NYNY', 'YNNY', 'NYYN'];

type Choice = { m: number; type: number; trans?: string; signs?: string; jobs?: string };

const getsEveryOption = ({ m, type }: Choice): boolean => type === 1 && m <= 30;

/** Most problems get every factor, with the default storage and signs. */
const isWorthwhile = (known: Choice): boolean =>
  getsEveryOption(known) || (known.trans !== 'T' && known.signs !== 'O' && !known.jobs?.includes('N'));

function csdJobs(jobs: string): Record<'jobu1' | 'jobu2' | 'jobv1t' | 'jobv2t', 'Y' | 'N'> {
  const [jobu1, jobu2, jobv1t, jobv2t] = [...jobs] as ('Y' | 'N')[];
  return { jobu1, jobu2, jobv1t, jobv2t };
}

const wanted = (jobs: string, trans: 'N' | 'T', factors: readonly Matrix[]): (Matrix | undefined)[] =>
  factors.map((factor, k) => (jobs[k] === 'Y' ? factor.op(trans) : undefined));

const whole = partitions
  .each({ ...storage, jobs: someJobs })
  .limit(isWorthwhile)
  .test(orcsd, (context) => {
    const { x, m, p, q, trans, signs, jobs, call, precision } = context;
    const [x11, x12, x21, x22] = quadrantsOf(x, context).map((block) => block.op(trans));
    const args = { ...csdJobs(jobs), trans, signs, m, p, q, x11, x12, x21, x22 };
    const { theta, u1, u2, v1t, v2t, expect } = call(orcsd, args);
    judgeCsForm(expect, context, cosineSine(context, theta), wanted(jobs, trans, [u1, u2, v1t, v2t]), signs);
    judgeAngles(expect, theta, precision);
  });

/** Where one block is the whole of a square X, ORCSD2BY1 may return it as U₁ or U₂, no more unitary than it came. */
const halfProblem = ({ x, m, p, q, slack }: Problem): Problem => ({
  x,
  m,
  p,
  q,
  slack,
  leftSlack: q === m && (p === 0 || p === m) ? slack : 1,
});

/** The leading dimensions of two blocks of one array, as netlib passes them. */
const likeOneArray = (m: number): CallOptions => ({ override: { ldx11: m + 1, ldx21: m + 1 } });

const half = partitions
  .each({ jobs: ['YYY', 'NNN', 'YNN', 'NYN', 'NNY', 'YYN', 'YNY', 'NYY'] })
  .limit(isWorthwhile)
  .test(orcsd2by1, (context) => {
    const { x, m, p, q, jobs, call, precision } = context;
    const [x11, , x21] = quadrantsOf(x, context);
    const { theta, u1, u2, v1t, expect } = call(orcsd2by1, { ...csdJobs(jobs), m, p, q, x11, x21 }, likeOneArray(m));
    const checks = qualified(expect, csdTypes[context.type - 1].name === 'extreme-angles' && 'at extreme angles');
    judgeCsForm(checks, halfProblem(context), cosineSine(context, theta), wanted(jobs, 'N', [u1, u2, v1t]));
    judgeAngles(expect, theta, precision);
  });

const halfApart = partitions.limit(getsEveryOption).test(orcsd2by1, (context) => {
  const { x, m, p, q, call } = context;
  const [x11, , x21] = quadrantsOf(x, context);
  const args = { ...csdJobs('YYY'), m, p, q, x11, x21 };
  const { theta, expect } = call(orcsd2by1, args, likeOneArray(m));
  const other = call(orcsd2by1, { ...args, info: 'any' }, { patience: 1 });
  expect.ratio('|THETA − THETA with LDX11 = LDX21| / (m ulp)', distance(theta, other.theta, 1, m));
  // The reduction has four forms, by which dimension is the least.
  const checks = qualified(expect, m - p === angleCount(context) && 'with LDX11 ≠ LDX21 and M − P the least dimension');
  if (checks.that('the iteration converges', other.info === 0, () => `INFO = ${other.info}`))
    judgeCsForm(checks, context, cosineSine(context, other.theta), [other.u1, other.u2, other.v1t]);
});

export const decompositions: readonly Test[] = [whole, half, named('unequal leading dimensions', halfApart)];

const narrow = partitions.where((partition) => partition.q === angleCount(partition));

export const blockReduction: Test = narrow
  .each(storage)
  .limit(isWorthwhile)
  .test(orbdb, (context) => {
    const { x, m, p, q, trans, signs, call } = context;
    const [x11, x12, x21, x22] = quadrantsOf(x, context).map((block) => block.op(trans));
    const { theta, phi, expect, ...result } = call(orbdb, { trans, signs, m, p, q, x11, x12, x21, x22 });
    const [f11, f12, f21, f22] = [result.x11, result.x12, result.x21, result.x22].map((block) => block.op(trans));
    // Stored by rows, the reflectors are those of the transposes.
    const [taup1, taup2, tauq1, tauq2] = [result.taup1, result.taup2, result.tauq1, result.tauq2].map((tau) =>
      trans === 'T' ? tau.conjugate() : tau,
    );
    const v1t = Matrix.identity(q, q, x.complex);
    if (q > 1) v1t.setBlock(1, 1, reflectorProduct('LQ', f11.block(0, 1, q - 1, q - 1), tauq1));
    const rows = Matrix.zeros(m - q, m - q, x.complex);
    rows.setBlock(0, 0, f12);
    rows.setBlock(p, p, f22.block(q, p, m - p - q, m - p - q));
    const [u1, u2] = [reflectorProduct('QR', f11, taup1), reflectorProduct('QR', f21, taup2)];
    const factors = [u1, u2, v1t, reflectorProduct('LQ', rows, tauq2)];
    judgeCsForm(expect, context, bidiagonalBlocks(m, p, theta, phi), factors, signs);
  });

export const blockIteration: Test = narrow
  .each({ trans: storage.trans, jobs: someJobs })
  .limit(isWorthwhile)
  .test(bbcsd, (context) => {
    const { m, p, q, type, trans, jobs, call, random, precision } = context;
    // Past the first type, some angles are at an end of their range, where the blocks split or turn singular.
    const angle = (): number =>
      precision.round((Math.PI / 2) * (random.integer(0, 7) < type - 1 ? random.integer(0, 1) : random.uniform()));
    const [theta, phi] = [q, Math.max(0, q - 1)].map((length) => Array.from({ length }, angle));
    // The factors are updated: unitary matrices go in, and are divided out again.
    const given = [p, m - p, q, m - q].map((order) => randomUnitary(order, random));
    const [u1, u2, v1t, v2t] = given.map((factor) => factor.op(trans));
    const result = call(bbcsd, { ...csdJobs(jobs), trans, m, p, q, theta, phi, u1, u2, v1t, v2t });
    const problem = { m, p, q, x: bidiagonalBlocks(m, p, theta, phi), slack: 1 };
    const factors = wanted(jobs, trans, [result.u1, result.u2, result.v1t, result.v2t]).map(
      (factor, k) => factor && (k < 2 ? given[k].adjoint().times(factor) : factor.times(given[k], 'C')),
    );
    judgeCsForm(result.expect, problem, bidiagonalBlocks(m, p, result.theta, []), factors);
    judgeAngles(result.expect, result.theta, precision);
  });
