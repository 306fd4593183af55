/** The generalized Sylvester equation, and the condition numbers that rest on it, from their definitions. */
import { scoped } from '../../matgen/matrix/arena.ts';
import { sideBySide } from '../../matgen/matrix/arrange.ts';
import { complex, div, hypot } from '../../matgen/matrix/complex.ts';
import { Matrix, unitScale } from '../../matgen/matrix/matrix.ts';
import { mapPencil, type Pencil, subPencil } from '../../matgen/matrix/pencil.ts';
import { type Measure, relative } from '../common/measure.ts';
import { type Normalized, normalized, pencilMovedToTop } from '../reference/qz.ts';
import { solve } from '../reference/solve.ts';
import { singularValues } from '../reference/spectrum.ts';
import { type Block, blocksOf } from './schur.ts';
import { substitute } from './spectrum.ts';

const KEYS = ['a', 'b'] as const;

export const pencilNorm = ({ a, b }: Pencil): number => hypot(a.normFrobenius(), b.normFrobenius());

/** The matrix of (R, L) ↦ (A₁ R − L A₂, B₁ R − L B₂), acting on the columns of R and then those of L. */
function sylvesterMatrix(first: Pencil, second: Pencil): Matrix {
  const [m, n] = [first.a.rows, second.a.rows];
  const z = Matrix.zeros(2 * m * n, 2 * m * n, first.a.complex || second.a.complex);
  for (const [top, key] of [[0, 'a'] as const, [m * n, 'b'] as const]) {
    for (let j = 0; j < n; j++) {
      z.setBlock(top + j * m, j * m, first[key]);
      for (let k = 0; k < n; k++)
        for (let i = 0; i < m; i++)
          z.set(top + j * m + i, (n + k) * m + i, -second[key].re(k, j), -second[key].im(k, j));
    }
  }
  return z;
}

/** Dif of two pencils: the least singular value of that map. It takes O(m³ n³) time. */
export const pencilSeparation = (first: Pencil, second: Pencil): number =>
  scoped(() => singularValues(sylvesterMatrix(first, second)).at(-1) ?? Infinity);

/** Whether one of these pairs of diagonal blocks of a Schur form has a Dif below this share of the form's norm. */
export function hasClosePair(form: Pencil, pairs: readonly (readonly Block[])[], share: number): boolean {
  const least = share * pencilNorm(form);
  const part = ({ at, size }: Block): Pencil => subPencil(form, at, at + size);
  return pairs.some(([first, second]) => pencilSeparation(part(first), part(second)) <= least);
}

/** The same for a swap. Rotations swap two 1×1 blocks whatever the scale of A against B, so that does not count for them. */
export function mayRefuseSwap(form: Pencil, pairs: readonly (readonly Block[])[], share: number): boolean {
  const byRotations = (pair: readonly Block[]): boolean => pair.every(({ size }) => size === 1);
  const others = pairs.filter((pair) => !byRotations(pair));
  return hasClosePair(form, others, share) || hasClosePair(normalized(form), pairs.filter(byRotations), share);
}

/** Up to this m n the map of an m×m and an n×n pencil is formed and solved whole. */
const MOST_AT_ONCE = 12;

/** Where to halve a Schur form of order 3 or more, so that no block is cut. */
const middleOf = ({ a }: Pencil): number => blocksOf(a).find(({ at }) => at >= a.rows >> 1)?.at ?? 1;

/** Overwrites (C, F) with the (R, L) of A₁ R − L A₂ = C, B₁ R − L B₂ = F, for two Schur forms. Tells whether there is one. */
function solveSylvester(first: Pencil, second: Pencil, sides: Pencil): boolean {
  const [m, n] = [first.a.rows, second.a.rows];
  const store = (top: number, left: number, { a, b }: Pencil): void => {
    sides.a.setBlock(top, left, a);
    sides.b.setBlock(top, left, b);
  };
  return scoped(() => {
    if (m * n <= MOST_AT_ONCE) {
      const both = sideBySide(sides.a, sides.b);
      const x = solve(sylvesterMatrix(first, second), both.reshaped(2 * m * n, 1))?.reshaped(m, 2 * n);
      if (x) store(0, 0, { a: x.columns(0, n), b: x.columns(n) });
      return x !== undefined;
    }
    const k = middleOf(m >= n ? first : second);
    const part = (top: number, left: number, rows: number, cols: number): Pencil =>
      mapPencil(sides, (side) => side.block(top, left, rows, cols));
    if (m >= n) {
      const [upper, lower] = [part(0, 0, k, n), part(k, 0, m - k, n)];
      if (!solveSylvester(subPencil(first, k), second, lower)) return false;
      for (const key of KEYS) upper[key].addProduct(-1, first[key].block(0, k, k, m - k), lower.a);
      if (!solveSylvester(subPencil(first, 0, k), second, upper)) return false;
      store(0, 0, upper);
      store(k, 0, lower);
    } else {
      const [left, right] = [part(0, 0, m, k), part(0, k, m, n - k)];
      if (!solveSylvester(first, subPencil(second, 0, k), left)) return false;
      for (const key of KEYS) right[key].addProduct(1, left.b, second[key].block(0, k, k, n - k));
      if (!solveSylvester(first, subPencil(second, k), right)) return false;
      store(0, 0, left);
      store(0, k, right);
    }
    return true;
  });
}

/**
 * ‖(C, F)‖ / ‖(R, L)‖, in O(m n (m + n)) time. It is never below Dif, and for a random (C, F) seldom much more than
 * √(2 m n) times that.
 */
export function sampledSeparation(first: Pencil, second: Pencil, given: Pencil): number {
  const unit = unitScale(hypot(pencilNorm(first), pencilNorm(second)));
  const [one, other] = [first, second].map((form) => mapPencil(form, (m) => m.scaled(unit)));
  const found = mapPencil(given, (m) => m.copy(first.a.complex));
  return (solveSylvester(one, other, found) && pencilNorm(given) / pencilNorm(found) / unit) || 0;
}

/** 1 / √(1 + ‖R‖²) and 1 / √(1 + ‖L‖²), for the R and L that split off the leading m rows of a Schur form. */
export function projectorBounds(form: Pencil, m: number): number[] {
  const found = mapPencil(form, (whole) => whole.block(0, m, m, whole.cols - m));
  const solved = solveSylvester(subPencil(form, 0, m), subPencil(form, m), found);
  return KEYS.map((key) => (solved ? 1 / hypot(1, found[key].normFrobenius()) || 0 : 0));
}

export interface Conditions {
  /** √(|yᴴ A x|² + |yᴴ B x|²) / (‖x‖ ‖y‖). */
  readonly s: number;
  /** Dif between the eigenvalue and all the others. */
  readonly dif: number;
}

/** The reciprocal condition numbers of eigenvalue k of our own triangular form, and of its vectors. */
export function conditionsOf(form: Normalized, k: number): Conditions {
  return scoped(() => {
    const moved = pencilMovedToTop(form, k);
    const top = { a: moved.a.scaled(1 / form.aUnit), b: moved.b.scaled(1 / form.bUnit) };
    const size = hypot(top.a.abs(0, 0), top.b.abs(0, 0));
    const n = top.a.rows;
    if (n === 1 || size === 0) return { s: size, dif: size };
    // At the top x is e₁, and y = (1, w) with yᴴ (βS − αT) = 0.
    const length = complex(hypot(moved.a.abs(0, 0), moved.b.abs(0, 0)));
    const [alpha, beta] = [div(moved.a.get(0, 0), length), div(moved.b.get(0, 0), length)];
    const m = moved.a.scaled(beta).minus(moved.b.scaled(alpha)).adjoint();
    const w = substitute(m.block(1, 1, n - 1, n - 1), false, m.block(1, 0, n - 1, 1));
    return {
      s: size / hypot(1, w.normFrobenius()) || 0,
      dif: pencilSeparation(subPencil(top, 1), subPencil(top, 0, 1)),
    };
  });
}

/** How many times larger one positive number is than the other, when what is below `noise` does not count. */
export function factorApart(estimate: number, truth: number, noise: number): number {
  if (!(estimate >= 0)) return Infinity;
  return estimate === truth ? 1 : (Math.max(estimate, truth) + noise) / (Math.min(estimate, truth) + noise);
}

/**
 * The residual of A₁ R − L A₂ = σ C, B₁ R − L B₂ = σ F, or for 'C' of A₁ᴴ R + B₁ᴴ L = σ C, R A₂ᴴ + L B₂ᴴ = −σ F,
 * over (|(A₁, B₁, A₂, B₂)| |(R, L)| + σ |(C, F)|) ulp, in Frobenius norms. `given` is (C, F) and `found` is (R, L).
 */
export function sylvesterPairResidual(
  trans: 'N' | 'C',
  [first, second]: readonly Pencil[],
  given: Pencil,
  found: Pencil,
  sigma: number,
): Measure {
  const { a: r, b: l } = found;
  const { a: c, b: f } = mapPencil(given, (m) => m.scaled(sigma));
  const gap =
    trans === 'N'
      ? {
          a: c.minusProduct(first.a, r).addProduct(1, l, second.a),
          b: f.minusProduct(first.b, r).addProduct(1, l, second.b),
        }
      : {
          a: c.minusProduct(first.a.adjoint(), r).addProduct(-1, first.b.adjoint(), l),
          b: f.addProduct(1, r, second.a, 'C').addProduct(1, l, second.b, 'C'),
        };
  const size = hypot(pencilNorm(first), pencilNorm(second)) * pencilNorm(found) + sigma * pencilNorm(given);
  return relative(pencilNorm(gap), size);
}
