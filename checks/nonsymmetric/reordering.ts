/** Moving the diagonal blocks of a Schur form. */
import { scoped } from '../../matgen/matrix/arena.ts';
import { abs, sub } from '../../matgen/matrix/complex.ts';
import type { Matrix } from '../../matgen/matrix/matrix.ts';
import { inRange, type Measure, relative } from '../common/measure.ts';
import { separation, triangularForm } from '../reference/schur.ts';
import { schurEigenvalues } from './schur.ts';

/** The rows of each diagonal block, from 0. */
export function diagonalBlocks(t: Matrix): number[][] {
  const blocks: number[][] = [];
  for (let k = 0; k < t.rows; k++) blocks.push(k + 1 < t.rows && t.abs(k + 1, k) !== 0 ? [k, ++k] : [k]);
  return blocks;
}

/** The old rows in their new order once the block at row IFST has passed that at ILST, and its first row then and before. */
export function afterMove(t: Matrix, ifst: number, ilst: number): { order: number[]; from: number; to: number } {
  const blocks = diagonalBlocks(t);
  const [first, last] = [ifst, ilst].map((row) => blocks.findIndex((block) => block.includes(row - 1)));
  const order = blocks.toSpliced(first, 1).toSpliced(last, 0, blocks[first]).flat();
  return { order, from: blocks[first][0] + 1, to: order.indexOf(blocks[first][0]) + 1 };
}

/**
 * How far the leading eigenvalues of a reordered form are from those at `rows` of T, over |T| n ulp: in that order,
 * or else in any. For a pair it is the square of the distance, which is what a backward error bounds.
 */
export function eigenvalueDrift(t: Matrix, rows: readonly number[], reordered: Matrix, inOrder: boolean): Measure {
  const [before, after] = [schurEigenvalues(t), schurEigenvalues(reordered)];
  const size = t.normMax();
  const free = rows.map((_, k) => k);
  let worst = 0;
  for (const row of rows) {
    const gaps = (inOrder ? [free[0]] : free).map((k) => abs(sub(before.get(row), after.get(k))));
    const gap = Math.min(...gaps);
    free.splice(gaps.indexOf(gap), 1);
    if (gap !== 0) worst = Math.max(worst, (gap / size) ** (t.complex || before.im(row) === 0 ? 1 : 2));
  }
  return relative(worst, 1, t.rows);
}

/** Whether some 2×2 block is so close to another block, by sep, that a swap may be refused as unstable. */
export function hasCloseBlocks(matrix: Matrix, ulp: number): boolean {
  return scoped(() => {
    const { a: t, norm } = inRange(matrix);
    const blocks = diagonalBlocks(t).map(([k, last = k]) => triangularForm(t.block(k, k, last - k + 1, last - k + 1)));
    return blocks.some((x) => x.rows === 2 && blocks.some((y) => y !== x && separation(x, y) <= ulp ** 0.25 * norm));
  });
}
