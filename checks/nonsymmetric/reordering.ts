/** Moving the diagonal blocks of a Schur form. */
import { scoped } from '../../matgen/matrix/arena.ts';
import { abs, add, type Complex, scale, sub } from '../../matgen/matrix/complex.ts';
import { indices } from '../../matgen/matrix/lists.ts';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import { inRange, type Measure, relative } from '../common/measure.ts';
import { separation, triangularForm } from '../reference/schur.ts';
import { backwardErrors, schurEigenvalues } from './schur.ts';

/** The rows of each diagonal block, from 0. */
export function diagonalBlocks(t: Matrix): number[][] {
  const blocks: number[][] = [];
  for (let k = 0; k < t.rows; k++) blocks.push(k + 1 < t.rows && t.abs(k + 1, k) !== 0 ? [k, ++k] : [k]);
  return blocks;
}

/** The rows in order once this block has moved so that it starts at row `to`, from 0. */
export const withBlockAt = (n: number, block: readonly number[], to: number): number[] =>
  indices(n)
    .toSpliced(block[0], block.length)
    .toSpliced(to, 0, ...block);

/** The old rows in their new order once the block at row IFST has passed that at ILST, and its first row then and before. */
export function afterMove(t: Matrix, ifst: number, ilst: number): { order: number[]; from: number; to: number } {
  const blocks = diagonalBlocks(t);
  const [first, last] = [ifst, ilst].map((row) => blocks.findIndex((block) => block.includes(row - 1)));
  const order = blocks.toSpliced(first, 1).toSpliced(last, 0, blocks[first]).flat();
  return { order, from: blocks[first][0] + 1, to: order.indexOf(blocks[first][0]) + 1 };
}

/** A part of the way between two eigenvalues at which no third is likely to lie. */
const BETWEEN = (3 - Math.sqrt(5)) / 2;

/** The backward error that joins two points into one cluster of T's eigenvalues. */
const joiningError = (t: Matrix, x: Complex, y: Complex): number =>
  Math.max(...backwardErrors(t, Matrix.fromRows([[add(x, scale(sub(y, x), BETWEEN))], [y]])));

/**
 * How far the leading eigenvalues of a reordered form are from those at `rows` of T, over |T| n ulp: in that order,
 * or else in any. For a pair it is the square of the distance, which is what a backward error bounds.
 * Within a nearly defective cluster of a real T it is the fourth power, as for two pairs that coincide.
 */
export function eigenvalueDrift(
  t: Matrix,
  rows: readonly number[],
  reordered: Matrix,
  inOrder: boolean,
  ulp: number,
): Measure {
  const [before, after] = [schurEigenvalues(t), schurEigenvalues(reordered)];
  const size = t.normMax();
  const free = rows.map((_, k) => k);
  let worst = 0;
  for (const row of rows) {
    const gaps = (inOrder ? [free[0]] : free).map((k) => abs(sub(before.get(row), after.get(k))));
    const gap = Math.min(...gaps);
    const [place] = free.splice(gaps.indexOf(gap), 1);
    if (gap === 0) continue;
    let drift = (gap / size) ** (t.complex || before.im(row) === 0 ? 1 : 2);
    if (!t.complex && drift > Math.max(worst, t.rows * ulp))
      drift = Math.min(drift, Math.max((gap / size) ** 4, joiningError(t, before.get(row), after.get(place))));
    worst = Math.max(worst, drift);
  }
  return relative(worst, 1, t.rows);
}

/** No user would call two blocks too close to swap whose sep is this share of their norm. */
const WELL_APART = 1e-3;

/**
 * Whether a swap of two adjacent blocks may be refused as unstable, of those that `isDue` by their rows. A rotation
 * always swaps two 1×1 blocks. Others go by a Sylvester equation. If its solution is a vector the swap is stable, unless the
 * equation is all but singular; if both blocks are 2×2 its error may grow as sep falls (Bai and Demmel, 1993).
 */
export function mayRefuseSwap(
  t: Matrix,
  isDue: (upper: readonly number[], lower: readonly number[]) => boolean,
  ulp: number,
): boolean {
  const blocks = diagonalBlocks(t);
  return blocks.slice(1).some((lower, k) => {
    const upper = blocks[k];
    const [m, n] = [upper.length, lower.length];
    if (m + n === 2 || !isDue(upper, lower)) return false;
    const close = m + n === 3 ? Math.sqrt(ulp) : Math.min(ulp ** 0.25, WELL_APART);
    return scoped(() => {
      const { a, norm } = inRange(t.block(upper[0], upper[0], m + n, m + n));
      return separation(triangularForm(a.block(0, 0, m, m)), triangularForm(a.block(m, m, n, n))) <= close * norm;
    });
  });
}
