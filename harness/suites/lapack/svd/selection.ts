/** Asks for some of the singular values in such a way that the right answer is beyond doubt. */

import { span } from '../../../../matgen/matrix/lists.ts';
import type { Random } from '../../../../matgen/matrix/random.ts';
import type { Dimensions } from '../../../../matgen/types/matrix-type.ts';
import type { Settings } from '../../../kit/index.ts';
import type { Selection } from '../symmetric/selection.ts';

/** Up to this order the stress level tries every range of indices. */
const EVERY_RANGE = 5;

/** 'V' for an interval, 'I' for a random range of indices, and 'I2-3' for that one. */
function parts({ m, n }: Dimensions, { level }: Settings): string[] {
  const count = Math.min(m, n);
  const places = span(1, level === 'stress' && count <= EVERY_RANGE ? count : 0);
  return ['I', 'V', ...places.flatMap((il) => span(il, count).map((iu) => `I${il}-${iu}`))];
}

/** Netlib's path has other types and jobs for a part of the SVD than for the whole, so each is a test with a name. */
export const selections = [
  { name: 'whole', range: (): string[] => ['A'] },
  { name: 'part', range: parts },
];

const ordered = (x: number, y: number): number[] => (x < y ? [x, y] : [y, x]);

/** `order` is the larger dimension of the matrix, on which the accuracy of its singular values depends. */
export function select(choice: string, sigma: readonly number[], order: number, random: Random): Selection {
  const n = sigma.length;
  const range = choice[0] as Selection['args']['range'];
  if (range === 'A') return { args: { range }, first: 0, count: n };
  if (range === 'I') {
    const [il, iu] =
      choice === 'I' ? ordered(random.integer(1, n), random.integer(1, n)) : choice.slice(1).split('-').map(Number);
    return { args: { range, il, iu: Math.min(iu, n) }, first: il - 1, count: Math.min(iu, n) - il + 1 };
  }
  // The ends of an interval lie in clear gaps. Gap k is the one above σ(k), counted from 0, and gap n reaches down to 0.
  const { ulp, safeMin, round } = random.precision;
  const top = Math.max(sigma[0] || 1, safeMin);
  const edges = [2 * top, ...sigma, 0];
  const gaps = edges.slice(1).flatMap((below, k) => (k === 0 || edges[k] - below > 200 * order * ulp * top ? [k] : []));
  const [first, end] = ordered(gaps[random.integer(0, gaps.length - 1)], gaps[random.integer(0, gaps.length - 1)]);
  const inGap = (k: number, share: number): number => round(edges[k + 1] + share * (edges[k] - edges[k + 1]));
  return { args: { range, vl: inGap(end, 1 / 3), vu: inGap(first, 2 / 3) }, first, count: end - first };
}
