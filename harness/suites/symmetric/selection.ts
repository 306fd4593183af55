/** Asks for part of a spectrum in such a way that the right answer is beyond doubt. */
import { largest } from '../../../checks/measure.ts';
import type { Random } from '../../../matgen/random.ts';

export type Range = 'A' | 'V' | 'I';

export interface Selection {
  /** The arguments that ask for it. */
  readonly args: { range: Range; vl?: number; vu?: number; il?: number; iu?: number };
  /** The eigenvalues that it holds: `count` of them from index `first`, counted from 0. */
  readonly first: number;
  readonly count: number;
}

/** The eigenvalues from index `first` up to but not including `end`. An interval grows until its ends lie in clear gaps. */
export function selectionOf(
  range: Range,
  spectrum: readonly number[],
  first: number,
  end: number,
  random: Random,
): Selection {
  const n = spectrum.length;
  if (range === 'A') return { args: { range }, first: 0, count: n };
  if (range === 'I') return { args: { range, il: first + 1, iu: end }, first, count: end - first };
  const { ulp, round, safeMin } = random.precision;
  const size = largest(spectrum) || 1;
  const clear = 200 * Math.ceil(n / 20) * ulp * Math.max(size, safeMin);
  const isGap = (k: number): boolean => k <= 0 || k >= n || spectrum[k] - spectrum[k - 1] > clear;
  const inGap = (k: number): number =>
    k <= 0 ? -2 * size - clear : k >= n ? 2 * size + clear : spectrum[k - 1] / 2 + spectrum[k] / 2;
  let [low, high] = [first, end];
  while (!isGap(low)) low--;
  while (!isGap(high)) high++;
  return {
    args: { range, vl: round(inGap(low)), vu: round(n === 0 ? size : inGap(high)) },
    first: low,
    count: high - low,
  };
}

export function randomSelection(range: Range, spectrum: readonly number[], random: Random): Selection {
  const n = spectrum.length;
  const ends = [random.integer(0, n - 1), random.integer(0, n - 1)];
  return selectionOf(range, spectrum, Math.min(...ends), Math.min(n, Math.max(...ends) + 1), random);
}
