/** Errors relative to a scale, and how they become ulp-scaled ratios. */

import { largestPart } from '../../matgen/matrix/entries.ts';
import { type Matrix, unitScale } from '../../matgen/matrix/matrix.ts';
import type { Precision } from '../../matgen/matrix/precision.ts';

/** Stands for the ratio error / (scale · allowance · ulp), in whichever precision it is judged. */
export interface Measure {
  readonly error: number;
  readonly scale: number;
  /** The growth that theory allows, usually the order. Netlib's linear-equation ratios use eps: halve it there. */
  readonly allowance: number;
  /** The power of two by which error and scale were both multiplied to keep them in range. */
  readonly unit: number;
}

export const relative = (error: number, scale: number, allowance = 1, unit = 1): Measure => ({
  error,
  scale,
  allowance,
  unit,
});

/**
 * The ratio, capped at 1/ulp. NaN stays NaN, and so does an infinite scale, which would excuse any error.
 * A scale below the safe minimum counts as that minimum, since nothing is more exact than the subnormal spacing.
 */
export function ratioOf(measure: Measure | number, precision: Precision): number {
  if (typeof measure === 'number') return Math.min(measure, 1 / precision.ulp);
  const { error, scale, allowance, unit } = measure;
  if (!(scale < Infinity)) return Number.NaN;
  if (error === 0) return 0;
  const floor = Math.max(precision.safeMin * unit, Number.MIN_VALUE);
  return Math.min(error / Math.max(scale, floor) / (allowance * precision.ulp), 1 / precision.ulp);
}

/** The power of two that keeps products with entries of this size in range: 1 unless the size is extreme. */
export function safeUnit(size: number): number {
  return size > 1e-100 && size < 1e100 ? 1 : unitScale(size);
}

/** A at a size where sums and products are safe, with its 1-norm there and the factor that took it there. */
export function inRange(a: Matrix): { a: Matrix; norm: number; unit: number } {
  const norm = a.norm1();
  if (norm !== Infinity && safeUnit(norm) === 1) return { a, norm, unit: 1 };
  const unit = unitScale(largestPart(a));
  const scaled = a.scaled(unit);
  return { a: scaled, norm: scaled.norm1(), unit };
}

export const timesUnit = (a: Matrix, unit: number): Matrix => (unit === 1 ? a : a.scaled(unit));

/** |A − B| / (|A| allowance ulp), in the 1-norm. */
export function difference(expected: Matrix, actual: Matrix, allowance = 1): Measure {
  const { a, norm, unit } = inRange(expected);
  return relative(a.minus(timesUnit(actual, unit)).norm1(), norm, allowance, unit);
}

/** The largest magnitude in a list: 0 if it is empty, NaN if an entry is. */
export function largest(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/** max |xᵢ − yᵢ| / (scale · allowance · ulp). The scale defaults to max |xᵢ|; lists of two lengths are infinitely apart. */
export function distance(x: readonly number[], y: readonly number[], scale = largest(x), allowance = 1): Measure {
  let error = x.length === y.length ? 0 : Infinity;
  for (let i = Math.min(x.length, y.length) - 1; i >= 0; i--) error = Math.max(error, Math.abs(x[i] - y[i]));
  return relative(error, scale, allowance);
}

export const listTimesUnit = (values: readonly number[], unit: number): number[] => values.map((x) => x * unit);

/** maxᵢⱼ |xᵢⱼ − yᵢⱼ| / (|xᵢⱼ| ulp), where an entry below `floor` counts as that large. */
export function entrywiseError(x: Matrix, y: Matrix, floor: number): Measure {
  const gaps = x.minus(y);
  let worst = 0;
  for (let k = 0; k < x.size; k++) worst = Math.max(worst, gaps.abs(k) / Math.max(x.abs(k), floor));
  return relative(worst, 1);
}
