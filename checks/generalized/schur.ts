/** The shape of a generalized Schur form (S, T), and the eigenvalues on its diagonal. */

import { stack } from '../../matgen/matrix/arrange.ts';
import { abs, type Complex, conj, mul, scale, sub } from '../../matgen/matrix/complex.ts';
import { determinantSize } from '../../matgen/matrix/entries.ts';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import { mapPencil, type Pencil, subPencil } from '../../matgen/matrix/pencil.ts';
import { type Measure, relative } from '../common/measure.ts';
import { normalized, triangularPencil } from '../reference/qz.ts';
import type { Quotients } from './vectors.ts';

/** A diagonal block: its first row, from 0, and its order. */
export interface Block {
  readonly at: number;
  readonly size: number;
}

export function blocksOf(s: Matrix): Block[] {
  const blocks: Block[] = [];
  for (let at = 0; at < s.rows; at += blocks[blocks.length - 1].size)
    blocks.push({ at, size: at + 1 < s.rows && s.abs(at + 1, at) !== 0 ? 2 : 1 });
  return blocks;
}

export const rowsOf = ({ at, size }: Block): number[] => (size === 1 ? [at] : [at, at + 1]);

/** The pairs of blocks in which one that does not lead stands above one that does: those that sorting must swap. */
export const crossings = (blocks: readonly Block[], leads: (block: Block) => boolean): Block[][] =>
  blocks
    .filter(leads)
    .flatMap((lower) => blocks.filter((upper) => upper.at < lower.at && !leads(upper)).map((upper) => [upper, lower]));

/** The diagonal blocks of a pencil, with zeros elsewhere. */
export const blockDiagonal = (pencil: Pencil, blocks: readonly Block[]): Pencil =>
  mapPencil(pencil, (m) => {
    const kept = Matrix.zeros(m.rows, m.cols, m.complex);
    for (const { at, size } of blocks) kept.setBlock(at, at, m.block(at, at, size, size));
    return kept;
  });

/** Whether everything below the first kl subdiagonals is zero. */
const isUpper = (m: Matrix, kl = 0): boolean => m.minus(m.band(kl, m.cols)).normMax() === 0;

export const isHessenbergTriangular = ({ a, b }: Pencil): boolean => isUpper(a, 1) && isUpper(b);

/** T is triangular, and so is S, but for 2×2 blocks if it is real. */
export function isSchurPencil({ a, b }: Pencil): boolean {
  if (!isUpper(b) || !isUpper(a, a.complex ? 0 : 1)) return false;
  return blocksOf(a).every(({ at, size }) => size === 1 || at + 2 === a.rows || a.re(at + 2, at + 1) === 0);
}

/** In these blocks the diagonal of T is real and not negative, and T is diagonal. */
export function isStandardized({ a, b }: Pencil, blocks = blocksOf(a)): boolean {
  const signed = (j: number): boolean => b.re(j, j) >= 0 && b.im(j, j) === 0;
  return blocks.every(({ at, size }) => signed(at) && (size === 1 || (signed(at + 1) && b.re(at, at + 1) === 0)));
}

/** The blocks that the α of a real pencil stand for, or undefined unless the complex ones come as pairs, Im α > 0 first. */
export function pairsOf(alpha: Matrix): Block[] | undefined {
  const blocks: Block[] = [];
  for (let at = 0; at < alpha.rows; at += blocks[blocks.length - 1].size) {
    if (alpha.im(at) !== 0 && !(alpha.im(at) > 0 && at + 1 < alpha.rows && alpha.im(at + 1) < 0)) return undefined;
    blocks.push({ at, size: alpha.im(at) === 0 ? 1 : 2 });
  }
  return blocks;
}

/** σₘᵢₙ(βS − αT) / max(|β| |S|, |α| |T|) for a 2×2 block, through the determinant. */
function blockError(block: Pencil, alphaGiven: Complex, betaGiven: Complex): number {
  const { a, b, aUnit, bUnit } = normalized(block);
  const [alpha, beta] = [scale(alphaGiven, aUnit), scale(betaGiven, bUnit)];
  const size = Math.max(abs(beta) * a.norm1(), abs(alpha) * b.norm1());
  const m = a.scaled(scale(beta, 1 / size)).minus(b.scaled(scale(alpha, 1 / size)));
  const determinant = determinantSize(m);
  return determinant === 0 ? 0 : determinant / m.norm1();
}

/**
 * How far (α, β) are from the diagonal of (S, T), in ulps of each: |α − s| / |s| + |β − t| / |t| for a 1×1 block, and
 * for a 2×2 block how far βS − αT is from singular.
 */
export function diagonalError(form: Pencil, { alpha, beta }: Quotients, allowance = 1): Measure {
  const apart = (x: Complex, y: Complex): number => abs(sub(x, y)) && abs(sub(x, y)) / Math.max(abs(x), abs(y));
  let worst = 0;
  for (const block of blocksOf(form.a)) {
    for (const j of rowsOf(block)) {
      const error =
        block.size === 1
          ? apart(alpha.get(j), form.a.get(j, j)) + apart(beta.get(j), form.b.get(j, j))
          : blockError(subPencil(form, block.at, block.at + 2), alpha.get(j), beta.get(j));
      worst = Math.max(worst, Number.isNaN(alpha.abs(j) + beta.abs(j)) ? Number.NaN : error);
    }
  }
  return relative(worst, 1, allowance);
}

/**
 * The β of a pair are the diagonal of a triangular matrix that is unitarily equivalent to the 2×2 block T. So
 * |β₁ β₂| = |det T|, and neither is above |T|_F. This is the larger miss, with T scaled to |T|_F = 1, over 2 ulp.
 */
export function pairScaleError(form: Pencil, { beta }: Quotients): Measure {
  let worst = 0;
  for (const { at } of blocksOf(form.a).filter(({ size }) => size === 2)) {
    const norm = form.b.block(at, at, 2, 2).normFrobenius();
    const [first, second] = [at, at + 1].map((j) => beta.abs(j) / norm);
    const determinant = (form.b.abs(at, at) / norm) * (form.b.abs(at + 1, at + 1) / norm);
    if (norm > 0) worst = Math.max(worst, Math.abs(first * second - determinant), first - 1, second - 1);
  }
  return relative(worst, 1, 2);
}

/** By how much the largest α exceeds |A|_F, or the largest β exceeds |B|_F, over that norm and n ulp. */
export function excessOverNorms({ a, b }: Pencil, { alpha, beta }: Quotients, allowance = 1): Measure {
  const excess = (values: Matrix, m: Matrix): number => values.normMax() && values.normMax() / m.normFrobenius() - 1;
  return relative(Math.max(0, excess(alpha, a), excess(beta, b)), 1, a.rows * allowance);
}

/** The eigenvalues of a Schur form in its own order, with real β and Im α > 0 first in a pair. */
export function diagonalQuotients(form: Pencil): Quotients {
  const [alpha, beta] = [form.a.diagonal().copy(true), form.b.diagonal()];
  for (const { at } of blocksOf(form.a).filter(({ size }) => size === 2)) {
    const { a, b, aUnit, bUnit } = triangularPencil(subPencil(form, at, at + 2));
    const pair = [0, 1].map((j) => ({
      top: scale(mul(a.get(j, j), conj(b.get(j, j))), b.abs(j, j) && 1 / b.abs(j, j)),
      bottom: b.abs(j, j),
    }));
    if (pair[0].top.im < pair[1].top.im) pair.reverse();
    for (const [j, { top, bottom }] of pair.entries()) {
      alpha.put(at + j, 0, scale(top, 1 / aUnit));
      beta.put(at + j, 0, bottom / bUnit);
    }
  }
  return { alpha, beta };
}

export const pickQuotients = ({ alpha, beta }: Quotients, rows: readonly number[]): Quotients => ({
  alpha: alpha.pickRows(rows),
  beta: beta.pickRows(rows),
});

/** α above β, as one column. */
export const stacked = ({ alpha, beta }: Quotients): Matrix => stack(alpha.copy(true), beta);
