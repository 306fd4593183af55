/** The rank-one update diag(d) + ρ z zᵀ that divide and conquer solves, and its secular equation. */
import { Matrix } from '../../matgen/matrix/matrix.ts';
import { type Measure, relative } from '../common/measure.ts';

export interface RankOne {
  /** The poles. */
  readonly d: readonly number[];
  readonly z: readonly number[];
  readonly rho: number;
}

export function updated({ d, z, rho }: RankOne): Matrix {
  const column = Matrix.column(z);
  return Matrix.diagonal(d).addProduct(rho, column, column, 'T');
}

/** Whether root i lies between pole i and the next one. With ρ > 0 every root does, even after rounding. */
export const interlaces = (d: readonly number[], i: number, root: number): boolean =>
  d[i] <= root && root <= (d[i + 1] ?? Infinity);

/**
 * |1/ρ + Σ zⱼ² / δⱼ| / ((1/ρ + Σ |zⱼ² / δⱼ|) n ulp), with δⱼ = dⱼ − λ. It is small only if the δ of the nearest pole
 * is right to its own last digits, which the eigenvectors need and λ itself cannot show.
 */
export function secularResidual({ z, rho }: RankOne, delta: readonly number[]): Measure {
  let [sum, size] = [1 / rho, 1 / rho];
  for (const [j, weight] of z.entries()) {
    const term = weight * (weight / delta[j]);
    sum += term;
    size += Math.abs(term);
  }
  return relative(Math.abs(sum), size, z.length);
}

/**
 * The columns that LAED2 packs into Q2: the first n1 rows of those of types 1 and 2, and then the other rows of those
 * of types 2 and 3. `counts` has the number of each type.
 */
export function unpackedColumns(q2: readonly number[], n: number, n1: number, counts: readonly number[]): Matrix {
  const [top, dense, bottom] = counts;
  const split = n1 * (top + dense);
  const columns = Matrix.zeros(n, top + dense + bottom);
  columns.setBlock(0, 0, Matrix.column(q2.slice(0, split)).reshaped(n1, top + dense));
  columns.setBlock(n1, top, Matrix.column(q2.slice(split)).reshaped(n - n1, dense + bottom));
  return columns;
}
