/** Nearly all of the BLAS computes β C + Σ α L R. Each entry of that is held to the error bound of its own sum. */
import { heap } from '../../matgen/matrix/arena.ts';
import { abs, type Complex } from '../../matgen/matrix/complex.ts';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import { type Measure, relative } from '../common/measure.ts';

export interface Update {
  readonly terms: readonly (readonly [alpha: Complex, left: Matrix, right: Matrix])[];
  readonly beta: Complex;
  readonly c: Matrix;
  /** Takes the part that the routine computes, where that is not all. */
  readonly part?: (whole: Matrix) => Matrix;
}

export function evaluated({ terms, beta, c, part }: Update): Matrix {
  const whole = terms.reduce((sum, [alpha, left, right]) => sum.plus(left.times(right).scaled(alpha)), c.scaled(beta));
  return part ? part(whole) : whole;
}

/** |β| |C| + Σ |α| |L| |R|. */
const gaugeOf = ({ terms, beta, c }: Update): Matrix =>
  terms.reduce(
    (sum, [alpha, left, right]) => sum.addProduct(abs(alpha), left.absolute(), right.absolute()),
    c.absolute().scaled(abs(beta)),
  );

/**
 * In any order, with or without FMA, a sum of k products is off by at most √2 (k + 2) eps of its gauge, and so is ours.
 * Over this allowance the two stay below netlib's threshold of 16, and up to netlib's k = 9 it is netlib's ratio.
 */
export const sumAllowance = (k: number): number => Math.max(1, (k + 2) / 11);

function largestQuotient(error: Matrix, gauge: Matrix): number {
  let worst = 0;
  const { real, size } = error.absolute();
  for (let k = 0; k < size; k++)
    if (heap[real + k] !== 0) worst = Math.max(worst, heap[real + k] / heap[gauge.real + k]);
  return worst;
}

/** The largest error of an entry, relative to that entry's gauge. */
export function updateError(update: Update, result: Matrix): Measure {
  const k = update.terms.reduce((sum, [, left]) => sum + left.cols, 0);
  return relative(largestQuotient(result.minus(evaluated(update)), gaugeOf(update)), 1, sumAllowance(k));
}

/** The same for the row sums of L R − B, in O(n²). */
export function rowSumError(left: Matrix, right: Matrix, b: Matrix): Measure {
  const ones = Matrix.build(right.cols, 1, false, () => 1);
  const gauge = left.absolute().times(right.absolute().times(ones));
  const error = b.times(ones).minusProduct(left, right.times(ones));
  return relative(largestQuotient(error, gauge), 1, sumAllowance(left.cols + right.cols));
}

/** The update of these columns alone. */
export const inColumns = ({ terms, beta, c }: Update, columns: readonly number[]): Update => ({
  terms: terms.map(([alpha, left, right]) => [alpha, left, right.pickColumns(columns)]),
  beta,
  c: c.pickColumns(columns),
});

/** Whether (β C + Σ α L R) x is the result times x, to the bit. On whole numbers that tests each entry in O(n²). */
export function agreesOn(x: Matrix, { terms, beta, c }: Update, result: Matrix): boolean {
  const summed: Update = {
    terms: terms.map(([alpha, left, right]) => [alpha, left, right.times(x)]),
    beta,
    c: c.times(x),
  };
  return evaluated(summed).equals(result.times(x));
}

const spelled = (a: Matrix, i: number, j: number): string =>
  a.complex ? `(${a.re(i, j)}, ${a.im(i, j)})` : `${a.re(i, j)}`;

/** The first wrong entry, and the block that holds them all: it tells a kernel's author which loop to look at. */
export function describeDifference(name: string, expected: Matrix, result: Matrix): string {
  const differs = Matrix.build(result.rows, result.cols, false, (i, j) =>
    Number(result.re(i, j) !== expected.re(i, j) || result.im(i, j) !== expected.im(i, j)),
  );
  const wrong = differs.toArray().flatMap((flag, k) => (flag ? [k] : []));
  const [rows, cols] = [wrong.map((k) => k % result.rows), wrong.map((k) => Math.floor(k / result.rows))];
  const span = (indices: readonly number[]): string => {
    const sorted = indices.toSorted((x, y) => x - y);
    return `${sorted[0] + 1} to ${sorted[sorted.length - 1] + 1}`;
  };
  const [i, j] = [rows[0], cols[0]];
  const first = `${name}(${i + 1}${result.cols > 1 ? `, ${j + 1}` : ''}) is ${spelled(result, i, j)}, and should be ${spelled(expected, i, j)}`;
  const block = `in rows ${span(rows)}${result.cols > 1 ? ` and columns ${span(cols)}` : ''}`;
  return wrong.length > 1 ? `${first}; ${wrong.length} entries are wrong, ${block}` : first;
}
