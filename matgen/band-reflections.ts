/** Fills a diagonal matrix with random reflectors, then reduces it to a band, as LAGGE, LAGHE and LAGSY do. */
import { scoped } from './matrix/arena.ts';
import { conj, scale } from './matrix/complex.ts';
import { type Reflector, reflect } from './matrix/householder.ts';
import { Matrix } from './matrix/matrix.ts';
import type { Random } from './matrix/random.ts';
import { inBatches, type Mirror, mirrorFor, randomMirror, reflectAll, transposed } from './unitary.ts';

/** Reflects rows `top` and below so that column j ends there. The columns before j must end above `top`. */
function endColumn(a: Matrix, j: number, top: number): Mirror {
  const h = mirrorFor(a.block(top, j, a.rows - top, 1));
  reflect(a, 'L', h, top, j + 1);
  a.setBlock(top, j, Matrix.zeros(a.rows - top, 1));
  a.put(top, j, scale(h.sign, -h.norm));
  return h;
}

/** The same for row i, from the right. */
function endRow(a: Matrix, i: number, left: number): void {
  const h = mirrorFor(a.block(i, left, 1, a.cols - left).adjoint());
  reflect(a, 'R', h, i + 1, left);
  a.setBlock(i, left, Matrix.zeros(1, a.cols - left));
  a.put(i, left, scale(conj(h.sign), -h.norm));
}

/** U diag(d) V, m×n, of bandwidths kl and ku. */
export function lagge(m: number, n: number, kl: number, ku: number, d: readonly number[], random: Random): Matrix {
  const a = Matrix.diagonal(d, m, n).copy(random.precision.complex);
  inBatches(Math.min(m, n), (steps, first) => {
    const [left, right]: Mirror[][] = [[], []];
    for (const i of steps) {
      if (i < m - 1) left.push(randomMirror(m - i, random));
      if (i < n - 1) right.push(randomMirror(n - i, random));
    }
    reflectAll(a, 'L', left, first, first);
    reflectAll(a, 'R', right, first, first);
  });
  for (let i = 0; i < Math.min(m, n); i++) {
    // The narrower side goes first: at width 0 its reflector would refill the other.
    scoped(() => {
      if (kl > ku && i + ku < n - 1) endRow(a, i, i + ku);
      if (i + kl < m - 1) endColumn(a, i, i + kl);
      if (kl <= ku && i + ku < n - 1) endRow(a, i, i + ku);
    });
  }
  return a;
}

/** A matrix whose lower triangle is that of U diag(d) Uᴴ ('C') or U diag(d) Uᵀ ('T'), of bandwidth kd ≥ 1. */
export function lagsy(kd: number, trans: 'C' | 'T', d: readonly number[], random: Random): Matrix {
  const n = d.length;
  const a = Matrix.diagonal(d).copy(random.precision.complex);
  const mirror = (h: Reflector): Reflector => (trans === 'T' ? transposed(h) : h);
  inBatches(n - 1, (steps, first) => {
    const mirrors = steps.map((i) => randomMirror(n - i, random));
    reflectAll(a, 'L', mirrors, first, first);
    reflectAll(a, 'R', mirrors.map(mirror), first, first);
  });
  for (let i = 0; i + kd < n - 1; i++) scoped(() => reflect(a, 'R', mirror(endColumn(a, i, i + kd)), i + 1, i + kd));
  return a;
}
