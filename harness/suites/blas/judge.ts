/** What the result of a sum of products must satisfy. */
import {
  agreesOn,
  describeDifference,
  evaluated,
  inColumns,
  rowSumError,
  type Update,
  updateError,
} from '../../../checks/blas/update.ts';
import { type Complex, complex } from '../../../matgen/matrix/complex.ts';
import { Matrix, type Uplo } from '../../../matgen/matrix/matrix.ts';
import type { Random } from '../../../matgen/matrix/random.ts';
import type { Expect } from '../../kit/index.ts';

export const [ZERO, ONE]: readonly Complex[] = [complex(0), complex(1)];

/** Past this many multiplications our own product would take longer than the rest of the case. */
const MOST_WORK = 2 ** 20;
const SOME_COLUMNS = 12;

const isLarge = ({ terms: [[, left, right]], part }: Update): boolean =>
  !part && right.cols > 4 * SOME_COLUMNS && left.size * right.cols > MOST_WORK;

const someColumns = (count: number, random: Random): number[] => [
  0,
  count - 1,
  ...Array.from({ length: SOME_COLUMNS - 2 }, () => random.integer(0, count - 1)),
];

export function judgeExact(
  expect: Expect,
  name: string,
  expected: Matrix,
  result: Matrix,
  check = `${name} is exact`,
): void {
  expect.that(check, expected.equals(result), () => describeDifference(name, expected, result));
}

/** A large product is judged whole on whole numbers, and in some columns on full mantissas. */
export function judgeUpdate(
  expect: Expect,
  name: string,
  result: Matrix,
  update: Update,
  exact: boolean,
  random: Random,
): void {
  const large = update.terms.length > 0 && isLarge(update);
  if (!exact) {
    const columns = large ? someColumns(result.cols, random) : undefined;
    const error = columns
      ? updateError(inColumns(update, columns), result.pickColumns(columns))
      : updateError(update, result);
    expect.ratio(`|${name} − exact| / ((|α| |A| |B| + |β| |C|) max(1, (k + 2) / 11) ulp), entry by entry`, error);
    return;
  }
  const check = `${name} is exact on whole numbers`;
  if (
    large &&
    agreesOn(
      Matrix.build(result.cols, 2, false, () => random.integer(1, 64)),
      update,
      result,
    )
  )
    expect.that(check, true);
  else judgeExact(expect, name, evaluated(update), result, check);
}

/**
 * L R = α B, where one of the two is the solution. Substitution in any order solves with a triangle that is off by n eps
 * in each entry, so the residual has the bound of a product. The sum of the columns shows a gross error in any of them.
 */
export function judgeSolution(expect: Expect, left: Matrix, right: Matrix, b: Matrix, random: Random): void {
  const product: Update = { terms: [[ONE, left, right]], beta: ZERO, c: b };
  const formula = '|op(A) X − α B| / (|A| |X| max(1, (n + 2) / 11) ulp), entry by entry';
  if (!isLarge(product)) {
    expect.ratio(formula, updateError(product, b));
    return;
  }
  const columns = someColumns(b.cols, random);
  expect.ratio(formula, updateError(inColumns(product, columns), b.pickColumns(columns)));
  expect.ratio('|(op(A) X − α B) e| / (|A| |X| e (n / 11) ulp), row by row', rowSumError(left, right, b));
}

/** A Hermitian, symmetric or skew-symmetric matrix, and the part of it that is stored. */
export interface Symmetry {
  readonly trans: 'T' | 'C';
  readonly whole: (a: Matrix, uplo: Uplo) => Matrix;
  readonly stored: (a: Matrix, uplo: Uplo) => Matrix;
}

const strict = (a: Matrix, uplo: Uplo): Matrix => (uplo === 'U' ? a.band(-1, a.cols) : a.band(a.rows, -1));

export const symmetries = {
  symmetric: { trans: 'T', whole: (a, uplo) => a.mirrored(uplo, 'T'), stored: (a, uplo) => a.triangle(uplo) },
  hermitian: { trans: 'C', whole: (a, uplo) => a.mirrored(uplo), stored: (a, uplo) => a.mirrored(uplo).triangle(uplo) },
  skew: { trans: 'T', whole: (a, uplo) => strict(a, uplo).minus(strict(a, uplo).op('T')), stored: strict },
} satisfies Record<string, Symmetry>;

/** The update of one triangle. A large one is judged as the whole matrix that it stands for, which is quicker. */
export function inTriangle(result: Matrix, update: Update, symmetry: Symmetry, uplo: Uplo): [Matrix, Update] {
  return isLarge(update)
    ? [symmetry.whole(result, uplo), update]
    : [result, { ...update, part: (whole) => symmetry.stored(whole, uplo) }];
}

/** FMA leaves a rounding error there, unless the routine sets the imaginary parts to zero as it must. */
export function judgeRealDiagonal(expect: Expect, name: string, a: Matrix): void {
  if (a.complex) expect.that(`the diagonal of ${name} is real`, a.diagonal().imagPart().normMax() === 0);
}
