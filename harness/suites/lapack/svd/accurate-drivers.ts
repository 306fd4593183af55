/** GESVDQ, GESVJ and GEJSV, which promise small singular values to high relative accuracy whatever the column scaling. */
import { difference } from '../../../../checks/common/measure.ts';
import { orthogonality } from '../../../../checks/common/orthogonality.ts';
import { singularValues } from '../../../../checks/reference/spectrum.ts';
import { volumeError } from '../../../../checks/svd/svd.ts';
import { Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import { type Context, type Expect, named, qualified, type Test } from '../../../kit/index.ts';
import type { Signature } from '../../../signature/signature.ts';
import { gejsv, gesvdq, gesvj } from './drivers.signatures.ts';
import { judgeSvd } from './judge.ts';
import { driverSources, isLarge, type Shape, type SvdProblem, svdProblem } from './problems.ts';

/** All three may give up singular values that underflow, so the scale stays clear of that. */
const tall = driverSources.map((problems) =>
  problems.where(
    ({ m, n, exponent = 0 }, { precision }) => m >= n && 2 ** exponent >= precision.safeMin / precision.ulp,
  ),
);

type Case = Context & Shape & SvdProblem & { readonly jobs: string };

const WORDS_PER_PROBLEM = { quick: 6, standard: 12, stress: 40 };
/** A prime that divides no count of words: in steps of it, neighbouring words differ in most letters. */
const STRIDE = 149;

/** The tests of a driver whose option letters make one word: netlib's `usual` one, and a sample of the `legal` others. */
function withOptions(
  driver: Signature,
  usual: string,
  letters: readonly string[],
  legal: (word: string, square: boolean) => boolean,
  run: (context: Case) => void,
): Test[] {
  const words = letters.reduce((heads, last) => heads.flatMap((head) => [...last].map((x) => head + x)), ['']);
  const mixed = words.map((_, k) => words[(STRIDE * k) % words.length]);
  const [oblong, square] = [false, true].map((is) => mixed.filter((word) => word !== usual && legal(word, is)));
  return tall.flatMap((problems) => {
    const others = problems.sample(
      { jobs: ({ m, n }) => (n === 0 ? [] : m === n ? square : oblong) },
      (known, settings) =>
        known.exponent !== undefined || isLarge(known, settings) ? 3 : WORDS_PER_PROBLEM[settings.level],
    );
    return [problems.each({ jobs: [usual] }).test(driver, run), named('other options', others.test(driver, run))];
  });
}

/** A = C D with unit columns in C. Where C is well conditioned, the product of the values and the estimate of ‖C⁺‖. */
function judgeAccuracy(expect: Expect, a: Matrix, s: readonly number[], precision: Precision, estimate?: number): void {
  const norms = s.map((_, j) => a.columns(j, j + 1).normFrobenius());
  if (s.length === 0 || norms.some((norm) => norm < precision.safeMin / precision.ulp)) return;
  const ofC = singularValues(a.scaleColumns(norms.map((norm) => 1 / norm)));
  const inverseNorm = 1 / ofC[s.length - 1];
  if (!(inverseNorm < 1000)) return;
  expect.ratio('|log ∏ s/σ| / (κ(A, columns scaled) m ulp)', volumeError(norms, ofC, s, a.rows));
  if (estimate === undefined) return;
  const apart = Math.max(estimate / inverseNorm, inverseNorm / estimate) / s.length ** 0.25;
  // The bound is for the exact 1-norm, which its estimator may fall short of: by a factor of 25 at the most here.
  expect.ratio('10 max(SCONDA / ‖C⁺‖, ‖C⁺‖ / SCONDA) / ⁴√n', estimate > 0 ? 10 * apart : Infinity);
}

type Letters<S extends { args: Record<K, { types: { value: unknown } }> }, K extends string> = {
  [Key in K]: S['args'][Key]['types']['value'];
};

const spell = <T>(word: string, ...keys: string[]): T => Object.fromEntries(keys.map((key, k) => [key, word[k]])) as T;

function testGesvdq(context: Case): void {
  const { a, n, call, precision } = context;
  type Jobs = Letters<typeof gesvdq, 'joba' | 'jobp' | 'jobr' | 'jobu' | 'jobv'>;
  const jobs = spell<Jobs>(context.jobs, 'joba', 'jobp', 'jobr', 'jobu', 'jobv');
  const { joba, jobu, jobv } = jobs;
  const { s, u, vt, numrank, rwork, expect } = call(gesvdq, { ...jobs, a });
  judgeSvd(expect, context, { s, u: 'FN'.includes(jobu) ? undefined : u, vt: jobv === 'N' ? undefined : vt });
  if (jobu === 'F') expect.ratio('|I − Uᴴ U| / (n ulp), with JOBU = F', orthogonality(u));
  if (n > 0) expect.that('S is zero past NUMRANK', !s.slice(numrank).some((value) => value !== 0));
  if (joba === 'H' || joba === 'E') judgeAccuracy(expect, a, s, precision, rwork[0]);
}

function testGesvj(context: Case): void {
  const { m, n, call, random, precision } = context;
  const jobs = spell<Letters<typeof gesvj, 'joba' | 'jobu' | 'jobv'>>(context.jobs, 'joba', 'jobu', 'jobv');
  const { joba, jobu, jobv } = jobs;
  const problem = joba === 'G' ? context : svdProblem(context.a.triangle(joba));
  // The rotations turn the identity into V, and the rows below it into their product with V.
  const start = Matrix.identity(n + 2, n, precision.complex);
  if (jobv === 'A') start.setBlock(n, 0, random.matrix(2, n));
  const ctol = [Math.max(2, m)];
  const args = { ...jobs, a: problem.a, v: start, mv: jobv === 'A' ? n + 2 : 0, work: ctol, rwork: ctol };
  // The columns that should vanish in a singular matrix are noise, which need not turn orthogonal in 30 sweeps.
  const sigma = problem.sigma();
  const singular = sigma[n - 1] < m * precision.ulp * sigma[0];
  const { a: columns, sva, v, expect, ...result } = call(gesvj, { ...args, info: singular ? 'any' : 0 });
  if (singular && !expect.usually('the sweeps converge on a singular matrix', result.info === 0)) return;
  const [scale = 1, nonzero = 0, normal = 0] = precision.complex ? result.rwork : result.work;
  const s = sva.map((value) => scale * value);
  const counted = nonzero === sva.filter((value) => value !== 0).length && normal >= 0 && normal <= nonzero;
  if (!expect.that('WORK counts the singular values that are not zero', counted, () => `${nonzero}, ${normal}`)) return;
  // Only the values that do not underflow have left vectors.
  const u = jobu === 'N' ? undefined : columns.columns(0, s.filter((value) => value > precision.safeMin).length);
  const right = jobv === 'N' ? undefined : v.block(0, 0, n, n);
  const rare = jobu === 'C' && n === 1 ? 'with JOBU = C and one column' : jobv === 'A' && 'with JOBV = A';
  judgeSvd(qualified(expect, rare), problem, { s, u, vt: right?.adjoint() });
  if (right && jobv === 'A')
    expect.ratio('|V₀ V − V on exit| / (|V₀| n ulp)', difference(start.times(right), v, n || 1));
  judgeAccuracy(expect, problem.a, s, precision);
}

/** 'J' is for the full SVD, and 'W' for the transposition of a square matrix when one set of vectors is wanted. */
function isGejsvWord(word: string, square: boolean): boolean {
  const vectors = word.slice(1, 3);
  if (/^([UF][VJ]|NN)$/.test(vectors)) return true;
  return word[4] === 'T' ? square && /^(UW|WV)$/.test(vectors) : /^([UF]N|NV)$/.test(vectors);
}

function testGejsv(context: Case): void {
  const { a, n, call, precision } = context;
  type Jobs = Letters<typeof gejsv, 'joba' | 'jobu' | 'jobv' | 'jobr' | 'jobt' | 'jobp'>;
  const jobs = spell<Jobs>(context.jobs, 'joba', 'jobu', 'jobv', 'jobr', 'jobt', 'jobp');
  const { sva, u, v, iwork, expect, ...result } = call(gejsv, { ...jobs, a });
  const [times, over, estimate] = precision.complex ? result.rwork : result.work;
  const s = sva.map((value) => (times === over ? value : (value / over) * times));
  const [left, right] = ['UF'.includes(jobs.jobu), 'VJ'.includes(jobs.jobv)];
  judgeSvd(expect, context, { s, u: left ? u : undefined, vt: right ? v.adjoint() : undefined });
  const [rank, nonzero] = iwork;
  const counted = nonzero >= 0 && nonzero <= rank && rank <= n && !s.slice(nonzero).some((value) => value !== 0);
  expect.that('IWORK counts the singular values that are not zero', counted, () => `${rank}, ${nonzero}`);
  // After a transposition the estimate is of the other scaling.
  if ('CEFG'.includes(jobs.joba)) judgeAccuracy(expect, a, s, precision, jobs.jobt === 'T' ? undefined : estimate);
}

export const accurateDrivers: readonly Test[] = [
  ...withOptions(
    gesvdq,
    'HNNAA',
    ['AMHE', 'PN', 'TN', 'ASURFN', 'AVRN'],
    (word) => !/R[AV]$|[ASUF]R$/.test(word),
    testGesvdq,
  ),
  ...withOptions(gesvj, 'GUV', ['GUL', 'UCN', 'VAN'], () => true, testGesvj),
  ...withOptions(gejsv, 'GUVRNN', ['CEFGAR', 'UFWN', 'VJWN', 'NR', 'TN', 'PN'], isGejsvWord, testGejsv),
];
