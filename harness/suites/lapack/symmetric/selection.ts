/** Asks for part of a spectrum in such a way that the right answer is beyond doubt. */
import { largest } from '../../../../checks/common/measure.ts';
import type { Random } from '../../../../matgen/matrix/random.ts';
import type { Settings } from '../../../kit/index.ts';
import { underStress } from './problems.ts';
import type { Exponent } from './scaling.ts';

type Letter = 'A' | 'V' | 'I';

/** A letter asks for a random part, and 'I2-4' or 'V2-4' for the second to the fourth eigenvalue. 'V3-2' is empty. */
export type Range = Letter | `${'V' | 'I'}${number}-${number}`;

export interface Selection {
  /** The arguments that ask for it. */
  readonly args: { range: Letter; vl?: number; vu?: number; il?: number; iu?: number };
  /** The eigenvalues that it holds: `count` of them from index `first`, counted from 0. */
  readonly first: number;
  readonly count: number;
  /** How many times less accurate than usual they may be. */
  readonly slack?: number;
}

const LETTERS: readonly Range[] = ['A', 'I', 'V'];

/** The three letters, and under stress every part of the spectrum up to order `most`. */
export const ranges =
  (most = 4) =>
  ({ n, exponent = '' }: { n: number; exponent?: Exponent }, settings: Settings): readonly Range[] => {
    if (!underStress(settings) || exponent !== '' || n === 0 || n > most) return LETTERS;
    const all: Range[] = ['A'];
    for (let il = 1; il <= n + 1; il++) {
      all.push(`V${il}-${il - 1}`);
      for (let iu = il; iu <= n; iu++) all.push(`I${il}-${iu}`, `V${il}-${iu}`);
    }
    return all;
  };

export interface Certainty {
  /** How many times less accurate than usual the eigenvalues may be. */
  readonly slack?: number;
  /** They are the entries of a diagonal matrix, so the ends of (VL, VU] may lie on them. */
  readonly exact?: boolean;
}

/** The eigenvalues from index `first` up to but not including `end`. It grows until its ends lie in clear gaps. */
function interval(spectrum: readonly number[], first: number, end: number, random: Random, how: Certainty): Selection {
  const n = spectrum.length;
  const { ulp, round, safeMin } = random.precision;
  const size = largest(spectrum) || 1;
  const clear = 200 * (how.slack ?? 1) * Math.ceil(n / 20) * ulp * Math.max(size, safeMin);
  const isGap = (k: number): boolean => k <= 0 || k >= n || spectrum[k] - spectrum[k - 1] > clear;
  const inGap = (k: number, part: number): number => {
    if (how.exact && k > 0 && part === 1 / 2) return spectrum[k - 1];
    const below = k > 0 ? spectrum[k - 1] : -3 * size - 2 * clear;
    const above = k < n ? spectrum[k] : 3 * size + 2 * clear;
    return round(below * (1 - part) + above * part);
  };
  let low = first;
  let high = end;
  while (!isGap(low)) low--;
  while (!isGap(high)) high++;
  const margin = low === high ? 1 / 8 : 0;
  return {
    args: { range: 'V', vl: inGap(low, 1 / 2 - margin), vu: inGap(high, 1 / 2 + margin) },
    first: low,
    count: high - low,
    slack: how.slack,
  };
}

export function selectionFor(
  range: Range,
  spectrum: readonly number[],
  random: Random,
  how: Certainty = {},
): Selection {
  const n = spectrum.length;
  if (range === 'A') return { args: { range }, first: 0, count: n, slack: how.slack };
  const { il, iu } = range.length > 1 ? endsOf(range) : randomEnds(n, random);
  if (range[0] === 'V') return interval(spectrum, il - 1, iu, random, how);
  return { args: { range: 'I', il, iu }, first: il - 1, count: iu - il + 1, slack: how.slack };
}

function endsOf(range: Range): { il: number; iu: number } {
  const [il, iu] = range.slice(1).split('-').map(Number);
  return { il, iu };
}

function randomEnds(n: number, random: Random): { il: number; iu: number } {
  if (n === 0) return { il: 1, iu: 0 };
  const x = random.integer(1, n);
  const y = random.integer(1, n);
  return { il: Math.min(x, y), iu: Math.max(x, y) };
}
