/** The distance from each eigenvalue to the nearest other one. */
import type { Precision } from '../../matgen/matrix/precision.ts';
import { largest, type Measure, relative } from '../common/measure.ts';

/**
 * maxᵢ |sepᵢ − gᵢ| / (gᵢ ulp), where gᵢ is the gap of the sorted dᵢ, but at least eps max |d|. `besideZero` counts 0 as
 * a further value. A lone value may have any gap from its own size up, and among zeros any floor up to ulp will do.
 */
export function gapError(
  d: readonly number[],
  besideZero: boolean,
  sep: readonly number[],
  { eps, ulp, safeMin }: Precision,
): Measure {
  const size = largest(d);
  const errors = d.map((value, i) => {
    const neighbours = [d[i - 1] ?? Infinity, d[i + 1] ?? Infinity, besideZero ? 0 : Infinity];
    const gap = Math.max(eps * size, Math.min(...neighbours.map((other) => Math.abs(other - value))));
    const [least, most] = gap === Infinity ? [size, gap] : [gap, Math.max(gap, size === 0 ? ulp : safeMin)];
    return sep[i] >= least && sep[i] <= most ? 0 : Math.abs(sep[i] - least) / least;
  });
  return relative(largest(errors), 1);
}
