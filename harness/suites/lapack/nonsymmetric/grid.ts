/** Sweeps of small kernels, where one case is many calls. */
import { scoped } from '../../../../matgen/matrix/arena.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import type { Settings } from '../../../kit/index.ts';

/** Tiny, 1 and huge: the product of any two is in range, with room for rounding. */
export function magnitudes({ safeMin, ulp, round }: Precision): [number, number, number] {
  const tiny = round(Math.sqrt(safeMin / ulp));
  return [tiny, 1, round(1 / tiny)];
}

/** Primes, so that a thinned walk still meets every value of every list. */
const STRIDES = { quick: 101, standard: 11, stress: 1 };

/** Visits every choice of one value from each list: under an input file and at the stress level all, else some. */
export function forGrid(
  lists: readonly (readonly number[])[],
  { level, fromFile }: Settings,
  visit: (point: readonly number[]) => void,
): void {
  const count = lists.reduce((product, list) => product * list.length, 1);
  const stride = fromFile ? 1 : STRIDES[level];
  const point = lists.map(() => 0);
  const atPoint = (): void => visit(point);
  for (let index = (count >> 1) % stride; index < count; index += stride) {
    for (let k = 0, rest = index; k < lists.length; k++) {
      point[k] = lists[k][rest % lists[k].length];
      rest = Math.floor(rest / lists[k].length);
    }
    scoped(atPoint);
  }
}
