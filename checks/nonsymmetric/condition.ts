/** Reciprocal condition numbers of eigenvalues (S) and of invariant subspaces (SEP), and how far two may differ. */
import { scoped } from '../../matgen/matrix/arena.ts';
import { type Matrix, unitScale } from '../../matgen/matrix/matrix.ts';
import type { Precision } from '../../matgen/matrix/precision.ts';
import { inRange } from '../common/measure.ts';
import { movedToTop, separation, sylvester, triangularForm } from '../reference/schur.ts';

export interface Condition {
  readonly s: number;
  readonly sep: number;
}

/**
 * By their definitions, for the leading m rows of a complex triangular T = [T₁₁ T₁₂; 0 T₂₂]: SEP = sep(T₁₁, T₂₂), and
 * S = (1 + ‖R‖²_F)^(−1/2) with T₁₁ R − R T₂₂ = T₁₂.
 */
function leadingCondition(triangular: Matrix, m: number): Condition {
  const unit = unitScale(triangular.normMax());
  const t = triangular.scaled(unit);
  const rest = t.rows - m;
  const [first, second] = [t.block(0, 0, m, m), t.block(m, m, rest, rest)];
  const r = sylvester(first, second, t.block(0, m, m, rest)).normFrobenius();
  return { s: r < Infinity ? 1 / Math.hypot(1, r) : 0, sep: separation(first, second) / unit };
}

/** Of the leading m eigenvalues of a Schur form. For none or all of them LAPACK defines S = 1 and SEP = ‖T‖₁. */
export const clusterCondition = (t: Matrix, m: number): Condition =>
  m === 0 || m === t.rows ? { s: 1, sep: t.norm1() } : scoped(() => leadingCondition(triangularForm(t), m));

/** Of the eigenvalues at these rows of a Schur form, from 0. The two of a conjugate pair have the same. */
export function eigenvalueConditions(t: Matrix, rows: readonly number[]): Condition[] {
  if (t.rows <= 1) return rows.map(() => clusterCondition(t, 1));
  return scoped(() => {
    const { a, unit } = inRange(t);
    const triangular = triangularForm(a);
    return rows.map((row) => {
      const { s, sep } = scoped(() => leadingCondition(movedToTop(triangular, row), 1));
      return { s, sep: sep / unit };
    });
  });
}

/** The backward error n ulp |A| behind a condition number, but no less than what the routine treats as zero. */
export const backwardError = (
  a: Matrix,
  { ulp, safeMin }: Precision,
  { accuracy = ulp, scales = false } = {},
): number => Math.max(a.rows * accuracy * a.norm1(), scales && a.norm1() > 0 ? safeMin : safeMin / ulp);

/** A backward error v moves S by about v / SEP, and SEP by about v / S. */
const slack = (of: keyof Condition, { s, sep }: Condition, v: number): number =>
  of === 's' ? Math.min(1, v / sep) : Math.max(v, Math.min(sep, v / s));

/** How many times the one S or SEP is larger than the other, once each has moved by its slack: 1 if they can meet. */
export function conditionFactor(of: keyof Condition, x: Condition, y: Condition, v: number): number {
  const excess = (large: Condition, small: Condition): number =>
    (large[of] - slack(of, large, v)) / (small[of] + slack(of, small, v));
  return x[of] >= 0 && y[of] >= 0 ? Math.max(1, excess(x, y), excess(y, x)) : Number.NaN;
}

/** |S − its definition| / (v / SEP + n ulp): S is computed, not estimated, so it must be right to first order. */
export const valueError = (s: number, exact: Condition, v: number, floor: number): number =>
  Math.abs(s - exact.s) / (slack('s', exact, v) + floor);

/**
 * SEP comes from the 1-norm of an operator on `unknowns` complex numbers, which is within √(2 unknowns) of its 2-norm.
 * The estimate never exceeds that norm, so SEP cannot be too small by more: `low` is at most 1 for a right one.
 * It can be too large by a further factor, `high`, which is seldom above 3.
 */
export function separationFactors(
  sep: number,
  exact: Condition,
  v: number,
  unknowns: number,
  { ulp }: Precision,
): { low: number; high: number } {
  const root = Math.sqrt(2 * Math.max(1, unknowns));
  // The eigenvalues of a 2×2 block that is nearly defective move by the root of the backward error.
  const room = Math.max(slack('sep', exact, v), v / Math.max(exact.s, Math.sqrt(ulp)));
  if (!(sep >= 0)) return { low: Number.NaN, high: Number.NaN };
  return { low: Math.max(0, exact.sep - room) / (root * (sep + room)), high: sep / (root * (exact.sep + room)) };
}
