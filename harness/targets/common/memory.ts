/** The WebAssembly memory as a library sees it. Places there are counted in 4-byte words. */
import { allocate, heap } from '../../../matgen/matrix/arena.ts';

export const words: Int32Array = new Int32Array(heap.buffer);
export const floats: Float32Array = new Float32Array(heap.buffer);

/** Room for every routine's rules at both integer widths. It lies below the matrices, far from a library's overruns. */
const KEPT_WORDS = 2 ** 22;
let next = 2 * allocate(KEPT_WORDS / 2);
const limit = next + KEPT_WORDS;

/** Zeroed words that are never given back, fit to hold doubles. */
export function keep(count: number): number {
  const start = next;
  next += count + (count & 1);
  if (next > limit) throw new Error('there is no room for more signatures');
  return start;
}
