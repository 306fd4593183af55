/** Sweeps of small kernels, where one case is many calls. */
import { scoped } from '../../../../matgen/matrix/arena.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import type { Settings } from '../../../kit/index.ts';

/** Tiny, 1 and huge: the product of any two is in range, with room for rounding. */
export function magnitudes({ safeMin, ulp, round }: Precision): [number, number, number] {
  const tiny = round(Math.sqrt(safeMin / ulp));
  return [tiny, 1, round(1 / tiny)];
}

export const ON_GRID = 'a grid of tiny, moderate and huge entries';

/** Primes, so that every part still meets every value of every list. */
export const PARTS = { quick: 101, standard: 11, stress: 1 };

const partNames = (count: number): (number | '')[] => Array.from({ length: count }, (_, k) => k || '');
const PART_NAMES = {
  quick: partNames(PARTS.quick),
  standard: partNames(PARTS.standard),
  stress: partNames(PARTS.stress),
};

/** A grid is dealt out into parts, of which a problem samples one. */
export const parts = {
  part: (_: unknown, { level }: Settings): (number | '')[] => PART_NAMES[level],
};

export interface OnGrid {
  readonly part: number | '';
  readonly settings: Settings;
}

/** Visits the choices of one value from each list that fall to this part. */
export function forGrid(
  lists: readonly (readonly number[])[],
  { part, settings }: OnGrid,
  visit: (point: readonly number[]) => void,
  stride: number = PARTS[settings.level],
): void {
  const count = lists.reduce((product, list) => product * list.length, 1);
  const point = lists.map(() => 0);
  const atPoint = (): void => visit(point);
  for (let index = ((count >> 1) + Number(part)) % Math.min(stride, count); index < count; index += stride) {
    for (let k = 0, rest = index; k < lists.length; k++) {
      point[k] = lists[k][rest % lists[k].length];
      rest = Math.floor(rest / lists[k].length);
    }
    scoped(atPoint);
  }
}
