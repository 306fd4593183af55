/** The rules that the generators' arguments share. Each refusal names the argument. */
import { type Complex, toComplex } from './complex.ts';
import { asColumn, type Matrix } from './matrix.ts';
import type { Precision } from './precision.ts';
import type { Distribution } from './random.ts';
import { Refusal } from './refusal.ts';

/** LAPACK's 'T' and 'F', or a boolean. */
export type Switch = boolean | 'T' | 'F';

/** Real values, or a column that may be complex. */
export type Values = readonly number[] | Matrix;

export function refuse(name: string, rule: string, value?: unknown): never {
  throw new Refusal(`${name} must ${rule}${value === undefined ? '' : `, not ${value}`}`);
}

export function checkInteger(name: string, value: number, least: number, most = Infinity): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  refuse(name, `be a whole number ${most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`}`, value);
}

export function checkLetter(name: string, value: string, letters: string, when = ''): void {
  if (value.length === 1 && letters.includes(value)) return;
  refuse(name, `be one of ${[...letters].join(', ')}${when && ` ${when}`}`, value);
}

export function checkDistribution(dist: Distribution, complex: boolean): void {
  checkLetter('dist', dist, complex ? 'USND' : 'USN');
}

/** The scalar must be one that the precision can store. */
export function checkScalar(name: string, value: number | Complex, precision: Precision): void {
  const { re, im } = toComplex(value);
  if (!(Math.abs(re) + Math.abs(im) < Infinity && Math.max(Math.abs(re), Math.abs(im)) <= precision.overflow)) {
    refuse(name, `be finite in precision ${precision.letter}`);
  }
  if (im !== 0 && !precision.complex) refuse(name, 'be real');
}

export function isOn(name: string, value: Switch): boolean {
  if (typeof value === 'boolean') return value;
  checkLetter(name, value, 'TF');
  return value === 'T';
}

/** The first `count` of the caller's values, as a new column in the precision. */
export function givenValues(name: string, values: Values | undefined, count: number, precision: Precision): Matrix {
  const column = asColumn(values ?? []);
  if (column.size < count) refuse(name, `hold ${count} values when its mode is 0`, column.size);
  const first = column.reshaped(count, 1);
  if (!precision.complex && first.complex && first.imagPart().normMax() !== 0) refuse(name, 'be real');
  return first.copy(precision.complex).rounded(precision);
}

/** The shape of an m×n band matrix, which is square with kl = ku unless `sym` is 'N'. */
export function checkShape(m: number, n: number, kl: number, ku: number, sym: string): void {
  checkInteger('m', m, 0);
  checkInteger('n', n, 0);
  checkInteger('kl', kl, 0);
  checkInteger('ku', ku, 0);
  if (sym === 'N') return;
  if (m !== n) refuse('m', `equal n (${n}) when sym is ${sym}`, m);
  if (kl !== ku) refuse('ku', `equal kl (${kl}) when sym is ${sym}`, ku);
}
