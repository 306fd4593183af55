/** The top of the WebAssembly memory, where a call's arguments lie. Places in it are counted in 4-byte words. */
import { heap, loadKernels } from '../../matgen/arena.ts';

export const words: Int32Array = new Int32Array(heap.buffer);
export const floats: Float32Array = new Float32Array(heap.buffer);

/**
 * The poison of an argument: a word that is a quiet NaN as a float, and as either half of a double, and an absurd
 * integer. Arithmetic hands a NaN's payload on, so a result that holds it names the argument that was misread.
 */
export const poisonOf = (index: number): number => 0x7ff8a500 | index;

/** The index of the argument whose poison this word is, or −1. */
export const poisonSource = (word: number): number => ((word & 0x7fffffff) >> 8 === 0x7ff8a5 ? word & 0xff : -1);

export const PUT = 0;
export const TAKE = 1;
export const COMPARE = 2;
export const WIPE = 3;

// biome-ignore format: one kernel a line
interface FrameKernels {
  poison(word: number, count: number, pattern: number): void;
  /** The offset of the first word that is not the pattern, or −1. */
  firstSpoiled(word: number, count: number, pattern: number): number;
  /** Both of these work on groups of four words. */
  copyWords(from: number, to: number, count: number): void;
  firstDifference(first: number, second: number, count: number): number;
  /**
   * Walks the entries −ku ≤ i − j ≤ kl of a matrix (planes re and im, leading dimension ld) and of the array at
   * `word` together. Entry (i, j) is element origin(j) + i of the array, where origin grows by `step` from column to
   * column and `step` by `growth`: that one rule covers full, band, packed and strided storage.
   * `type` is 0 to 3 for f64, f32, i32 and i64. A `pattern` other than 0 is written over the entries walked.
   * TAKE returns 1 + the source of the first poison that it met, and COMPARE 1 for a difference; else the result is 0.
   */
  transfer(action: number, type: number, width: number, rows: number, cols: number, kl: number, ku: number, re: number, im: number, ld: number, word: number, origin: number, step: number, growth: number, pattern: number): number;
}

export const frameKernels: FrameKernels = loadKernels(new URL('./frame.wasm', import.meta.url));
