/** Solutions that come with a factor SCALE, which keeps them from overflowing. */
import { scoped } from '../../matgen/matrix/arena.ts';
import { type Matrix, unitScale } from '../../matgen/matrix/matrix.ts';
import type { Precision } from '../../matgen/matrix/precision.ts';
import { separation, triangularForm } from '../reference/schur.ts';

/** A X + X B = SCALE C. Without B it is a plain linear system. */
export interface SylvesterEquation {
  readonly a: Matrix;
  readonly b?: Matrix;
  readonly c: Matrix;
  /** How far the solver may move the coefficients, besides its rounding errors. */
  readonly perturbation?: number;
}

const sizeOf = ({ a, b }: SylvesterEquation): number => a.norm1() + (b?.norm1() ?? 0);

/**
 * |A X + X B − SCALE C| / ((|A| + |B|) |X| ulp). The solvers replace a pivot below safmin / ulp, and entries of X may
 * underflow, which puts a floor under the denominator.
 */
export function sylvesterResidual(
  equation: SylvesterEquation,
  solution: Matrix,
  scale: number,
  { ulp, safeMin }: Precision,
): number {
  const { a, b, c, perturbation = 0 } = equation;
  const largest = solution.normMax();
  const unit = largest > 1e10 ? unitScale(largest) : 1;
  const x = unit === 1 ? solution : solution.scaled(unit);
  const gap = c.scaled(scale).scaled(-unit).addProduct(1, a, x);
  if (b) gap.addProduct(1, x, b);
  const [size, length, tiny] = [sizeOf(equation), x.norm1(), (Math.max(1, x.size) * safeMin) / ulp];
  const error = gap.norm1();
  return error === 0 ? 0 : error / ((size * ulp + perturbation + tiny) * length + (tiny + size * safeMin) * unit);
}

/** Scaling that brings a right-hand side down to 1 leaves |A| |X| above this. */
const LEAST_PRODUCT = 1 / 16;

/**
 * Whether SCALE is 1, or else between 0 and 1 with good reason: without it the numbers would come near overflow, or a
 * pivot was `perturbed` and the right-hand side went no lower than 1.
 */
export function isScaleJustified(
  equation: SylvesterEquation,
  x: Matrix,
  scale: number,
  { overflow }: Precision,
  perturbed = false,
): boolean {
  if (scale === 1) return true;
  const product = x.norm1() * (sizeOf(equation) + (equation.perturbation ?? 0));
  if (perturbed && scale > 0 && scale < 1 && product >= LEAST_PRODUCT) return true;
  const unscaled = Math.max(x.normMax() / scale, equation.c.normMax()) * Math.max(1, sizeOf(equation));
  return scale >= 0 && scale < 1 && unscaled > Math.sqrt(overflow);
}

/** A pivot is within a factor of 8 of the least singular value at these orders, and ours is known to a few ulp. */
const PIVOT_DOUBT = 32;

/**
 * Whether a solver has reason to perturb the equation: for some of these diagonal blocks of A and B, X ↦ A X + X B is
 * within ulp (|A| + |B|) of singular, or within what LAPACK treats as zero.
 */
export function isNearlySingular(
  equation: SylvesterEquation,
  left: readonly Matrix[],
  right: readonly Matrix[],
  { ulp, safeMin }: Precision,
): boolean {
  const size = sizeOf(equation);
  const unit = unitScale(size);
  const bound = PIVOT_DOUBT * (size * ulp + (equation.c.size * safeMin) / ulp) * unit;
  return scoped(() => {
    const negated = right.map((b) => triangularForm(b.scaled(-unit)));
    return left.map((a) => triangularForm(a.scaled(unit))).some((a) => negated.some((b) => separation(a, b) <= bound));
  });
}
