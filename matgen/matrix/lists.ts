/** Lists of whole numbers: ranges, orders and permutations. */

/** The whole numbers from one to the other, both included. */
export const span = (from: number, to: number): number[] => Array.from({ length: to - from + 1 }, (_, k) => from + k);

/** 0 to count − 1. */
export const indices = (count: number): number[] => span(0, count - 1);

/** The indices of the keys, from that of the least to that of the largest. */
export const sortingOrder = (keys: readonly number[]): number[] =>
  indices(keys.length).sort((i, j) => keys[i] - keys[j]);

export function swap(list: number[], i: number, j: number): void {
  [list[i], list[j]] = [list[j], list[i]];
}

/** Whether these are the numbers from 1 to their count, in some order. */
export const isPermutation = (indices: readonly number[]): boolean =>
  [...indices].sort((x, y) => x - y).every((index, k) => index === k + 1);
