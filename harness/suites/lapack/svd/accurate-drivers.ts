/** GESVDQ, GESVJ and GEJSV, which promise small singular values to high relative accuracy whatever the column scaling. */
import { difference } from '../../../../checks/common/measure.ts';
import { orthogonality } from '../../../../checks/common/orthogonality.ts';
import { reflectorProduct } from '../../../../checks/qr/reflectors.ts';
import { singularValues } from '../../../../checks/reference/spectrum.ts';
import { svdResidual, volumeError } from '../../../../checks/svd/svd.ts';
import { columnNorms } from '../../../../matgen/matrix/entries.ts';
import { indices, swap } from '../../../../matgen/matrix/lists.ts';
import { Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import { type Expect, named, qualified, type Test } from '../../../kit/index.ts';
import { gejsv, gesvdq, gesvj } from './drivers.signatures.ts';
import { judgeSvd } from './judge.ts';
import { type Case, type Letters, spell, withOptions } from './option-words.ts';
import { overflowing, type SvdProblem, svdProblem } from './problems.ts';

/** Past this ‖C⁺‖, our own singular values of C are too rough to judge by. */
const WELL_CONDITIONED = 1000;

/** C in A = C D, with columns of norm 1 but for those that are zero or subnormal. */
const unitColumns = (a: Matrix, { safeMin }: Precision): Matrix =>
  a.scaleColumns(columnNorms(a).map((norm) => 1 / Math.max(norm, safeMin)));

/** Where C is well conditioned, the product of the values and the estimate of ‖C⁺‖. */
function judgeAccuracy(expect: Expect, a: Matrix, s: readonly number[], precision: Precision, estimate?: number): void {
  const norms = columnNorms(a);
  if (s.length === 0 || norms.some((norm) => norm < precision.safeMin / precision.ulp)) return;
  const ofC = singularValues(unitColumns(a, precision));
  const inverseNorm = 1 / ofC[s.length - 1];
  if (!(inverseNorm < WELL_CONDITIONED)) return;
  expect.ratio('|log ∏ s/σ| / (κ(A, columns scaled) m ulp)', volumeError(norms, ofC, s, a.rows));
  if (estimate === undefined) return;
  const apart = Math.max(estimate / inverseNorm, inverseNorm / estimate) / s.length ** 0.25;
  // The bound is for the exact 1-norm, which its estimator may fall short of: by a factor of 25 at the most here.
  expect.ratio('10 max(SCONDA / ‖C⁺‖, ‖C⁺‖ / SCONDA) / ⁴√n', estimate > 0 ? 10 * apart : Infinity);
}

/** The left vectors of JOBU = 'F': Q U, with the row swaps undone. */
function multipliedOut(factored: Matrix, tau: Matrix, u: Matrix, swaps: readonly number[]): Matrix {
  const rows = indices(factored.rows);
  for (const [i, other] of [...swaps.entries()].reverse()) swap(rows, i, other - 1);
  return reflectorProduct('QR', factored, tau).columns(0, u.rows).times(u).pickRows(rows);
}

function testGesvdq(context: Case): void {
  const { a, m, n, call, precision } = context;
  type Jobs = Letters<typeof gesvdq, 'joba' | 'jobp' | 'jobr' | 'jobu' | 'jobv'>;
  const jobs = spell<Jobs>(context.jobs, 'joba', 'jobp', 'jobr', 'jobu', 'jobv');
  const { joba, jobu, jobv } = jobs;
  // LAPACKE's high-level form keeps the three workspaces to itself.
  const { s, vt, numrank, iwork = [], rwork = [], expect, ...result } = call(gesvdq, { ...jobs, a });
  const [pivots, swaps] = [iwork.slice(0, n).sort((x, y) => x - y), iwork.slice(n)];
  const permutes = pivots.every((column, j) => column === j + 1) && swaps.every((row) => row >= 1 && row <= m);
  if (!expect.that('IWORK holds a permutation of the columns, and swaps of rows', permutes)) return;
  let u = jobu === 'N' ? undefined : result.u;
  if (jobu === 'F') {
    expect.ratio('|I − Uᴴ U| / (n ulp), with JOBU = F', orthogonality(result.u));
    u = numrank === n && result.work ? multipliedOut(result.a, result.work, result.u, swaps) : undefined;
  }
  judgeSvd(expect, context, { s, u, vt: jobv === 'N' ? undefined : vt });
  if (n > 0) expect.that('S is zero past NUMRANK', !s.slice(numrank).some((value) => value !== 0));
  if (joba === 'H' || joba === 'E') judgeAccuracy(expect, a, s, precision, rwork[0]);
}

/** Whatever the scaling of its columns. Those that should vanish are then noise, which need not turn orthogonal in 30 sweeps. */
function isSingular({ a, sigma }: SvdProblem, precision: Precision): boolean {
  const spans = (s: readonly number[], range: number): boolean => s[a.cols - 1] < range * s[0];
  const noise = a.rows * precision.ulp;
  // Unit columns raise the condition by √n at most, which spares most matrices a second SVD.
  return spans(sigma(), noise * Math.sqrt(a.cols)) && spans(singularValues(unitColumns(a, precision)), noise);
}

/** The entries of WORK after the scale. */
function judgeSweeps(
  expect: Expect,
  work: readonly number[],
  sva: readonly number[],
  info: number,
  { safeMin }: Precision,
): void {
  const [scale, nonzero, normal, sweeps, cosine, sine] = work;
  const above = (bound: number): number => sva.filter((value) => scale * value > bound).length;
  const seen = (): string => work.join(', ');
  const lone = qualified(expect, sva.length === 1 && 'with one column');
  // Sweeps that do not converge shrink the noise until it underflows, after it was counted.
  const most = info > 0 ? sva.length : sva.filter((value) => value !== 0).length;
  // A value at the threshold may be counted either way.
  const counted = nonzero >= above(2 * safeMin) && nonzero <= most;
  expect.that('WORK counts the singular values that are not zero', counted, seen);
  lone.that(
    'WORK(3) counts the singular values above underflow',
    normal >= above(2 * safeMin) && normal <= above(safeMin / 2),
    seen,
  );
  const described = Number.isInteger(sweeps) && sweeps >= 0 && cosine >= 0 && sine >= 0 && sine <= 1;
  expect.that('WORK(4:6) are a count of sweeps, a cosine and a sine', described, seen);
}

function testGesvj(context: Case): void {
  const { m, n, factor = 1, call, random, precision } = context;
  const jobs = spell<Letters<typeof gesvj, 'joba' | 'jobu' | 'jobv'>>(context.jobs, 'joba', 'jobu', 'jobv');
  const { joba, jobu, jobv } = jobs;
  const problem = joba === 'G' ? context : svdProblem(context.a.triangle(joba));
  // The rotations turn the identity into V, and the rows below it into their product with V.
  const start = Matrix.identity(n + 2, n, precision.complex);
  if (jobv === 'A') start.setBlock(n, 0, random.matrix(2, n));
  const ctol = [Math.max(2, m)];
  const mv = jobv === 'A' ? n + 2 : 0;
  const args = { ...jobs, a: problem.a.scaled(factor), v: start, mv, work: ctol, rwork: ctol };
  const expected = isSingular(problem, precision) ? 'any' : 0;
  const { a: columns, sva, v, info, expect, ...result } = call(gesvj, { ...args, info: expected });
  if (n === 0) return;
  const work = precision.complex ? result.rwork : result.work;
  judgeSweeps(expect, work, sva, info, precision);
  const s = sva.map((value) => (work[0] / factor) * value);
  // Only the values that do not underflow have left vectors. With JOBU = 'N' these are not normalized.
  const left = columns.columns(0, s.filter((value) => value > precision.safeMin).length);
  const u = jobu === 'N' ? unitColumns(left.scaled(1 / factor), precision) : left;
  const right = jobv === 'N' ? undefined : v.block(0, 0, n, n);
  const rare = jobu === 'C' && n === 1 ? 'with JOBU = C and one column' : jobv === 'A' && 'with JOBV = A';
  const checks = qualified(expect, rare);
  // Sweeps that do not converge leave U short of orthogonal, and still a decomposition of A.
  const converged = info === 0 || expect.usually('the sweeps converge on a singular matrix', false);
  judgeSvd(checks, problem, { s, u: converged ? u : undefined, vt: right?.adjoint() });
  if (!converged && right)
    checks.ratio(
      '|A − U Σ Vᴴ| / (|A| max(m, n) ulp)',
      svdResidual(problem.a, u, { d: s.slice(0, u.cols) }, right.adjoint()),
    );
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
  const { a, m, n, factor = 1, call, precision } = context;
  type Jobs = Letters<typeof gejsv, 'joba' | 'jobu' | 'jobv' | 'jobr' | 'jobt' | 'jobp'>;
  const jobs = spell<Jobs>(context.jobs, 'joba', 'jobu', 'jobv', 'jobr', 'jobt', 'jobp');
  const { sva, u, v, iwork, expect, ...result } = call(gejsv, { ...jobs, a: a.scaled(factor) });
  const [times, over, estimate] = precision.complex ? result.rwork : result.work;
  const s = sva.map((value) => (times === over ? value / factor : (value / over) * (times / factor)));
  const [left, right] = ['UF'.includes(jobs.jobu), 'VJ'.includes(jobs.jobv)];
  judgeSvd(expect, context, { s, u: left ? u : undefined, vt: right ? v.adjoint() : undefined });
  const [rank, nonzero, warning] = iwork;
  const counted =
    nonzero >= 0 && nonzero <= rank && rank <= n && s.slice(nonzero).every((value) => value <= precision.safeMin);
  expect.that('IWORK counts the singular values that are not zero', counted, () => `${rank}, ${nonzero}`);
  if (n > 0 && columnNorms(a).every((norm) => norm >= precision.safeMin / precision.ulp))
    expect.that('IWORK(3) does not warn of subnormal columns where there are none', warning === 0);
  // After a transposition the estimate is of the other scaling.
  const mayTranspose = jobs.jobt === 'T' && m === n;
  if ('CEFG'.includes(jobs.joba)) judgeAccuracy(expect, a, s, precision, mayTranspose ? undefined : estimate);
}

export const accurateDrivers: readonly Test[] = [
  ...withOptions(gesvdq, testGesvdq, {
    usual: 'HNNAA',
    letters: ['AMHE', 'PN', 'TN', 'ASURFN', 'AVRN'],
    legal: (word) => !/R[AV]$|[ASUF]R$/.test(word),
    // JOBA = 'M' may take a subnormal pivot for a drop in rank.
    leastScale: (word, { safeMin, ulp }) => (word[0] === 'M' ? safeMin / ulp : 0),
  }),
  ...withOptions(gesvj, testGesvj, { usual: 'GUV', letters: ['GUL', 'UCN', 'VAN'] }),
  ...withOptions(gejsv, testGejsv, {
    usual: 'GUVRNN',
    letters: ['CEFGAR', 'UFWN', 'VJWN', 'NR', 'TN', 'PN'],
    legal: isGejsvWord,
    // Its documentation warrants no accuracy for subnormal columns, which random entries of this scale hardly make.
    leastScale: (_, { safeMin }) => 256 * safeMin,
  }),
  named('other options', overflowing.each({ jobs: ['GUV', 'LNN', 'UUN'] }).test(gesvj, testGesvj)),
  named('other options', overflowing.each({ jobs: ['GUVRNN', 'CNNNNN'] }).test(gejsv, testGejsv)),
];
