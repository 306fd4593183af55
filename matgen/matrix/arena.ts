/**
 * The one WebAssembly memory. Matrices are stacked from its bottom and dropped in bulk; the arguments of a library
 * call are laid out from its top. It is reserved whole and never grows, so views of it and addresses in it stay valid.
 * Only the pages that are touched cost anything.
 */
import { readFileSync } from 'node:fs';
import { addressSpaceLimit } from './address-space.ts';
import { Refusal } from './refusal.ts';
import { dropFrom, isWatching } from './use-after-scope.ts';

export const MAX_ELEMENTS = 2 ** 25;
const PAGES = 65536;

function reserve(pages: number): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch (error) {
    if (pages <= 1024) throw new Refusal(`cannot reserve memory for matrices (is "ulimit -v" set?): ${error}`);
    return reserve(pages >> 1);
  }
}

/** Under `ulimit -v` three quarters are left to Node, and to the library's threads and buffers. */
const allowedPages = Math.floor(addressSpaceLimit() / 4 / 2 ** 16);

const memory = reserve(Math.min(PAGES - 16, allowedPages));

/** The memory as doubles. Every offset in matgen and checks is an index into this. */
export const heap: Float64Array = new Float64Array(memory.buffer);

/** Instantiates a compiled `.as.ts` file on this memory. */
export function loadKernels<Exports>(file: URL, imports?: WebAssembly.Imports): Exports {
  const module = new WebAssembly.Module(readFileSync(file));
  return new WebAssembly.Instance(module, { env: { memory }, ...imports }).exports as Exports;
}

/** Offset 0 stands for "no imaginary part", and the matrix product packs its panels below the first matrix. */
const FIRST = 1 << 16;
const LENGTH = heap.length;
let top = FIRST;
let floor = FIRST;

export function refuseForMemory(): never {
  throw new Refusal(
    `the matrices of this case do not fit in the ${Math.round(heap.byteLength / 2 ** 20)} MiB of a worker`,
  );
}

/** Room for `count` doubles, not cleared. */
export function allocate(count: number): number {
  const start = top;
  if (!(count <= LENGTH - start && count >= 0)) refuseForMemory();
  // Offsets stay small integers, whatever kind of number the count is.
  top = (start + count + 1) & ~1;
  return start;
}

/** The offset of the first free double. */
export const used = (): number => top;

/** Drops the matrices that were made since `used()` gave this, but for `lazy` ones. */
export function release(start: number): void {
  top = Math.max(start, floor);
  if (isWatching) dropFrom(top);
}

/** Runs `work` and drops the matrices that it made, but for `lazy` ones. The result must not hold a Matrix. */
export function scoped<T>(work: () => T): T {
  const start = top;
  try {
    return work();
  } finally {
    release(start);
  }
}

/** Like `scoped`, and drops the `lazy` values made inside as well. */
export function isolated<T>(work: () => T): T {
  const [start, outerFloor] = [top, floor];
  try {
    return work();
  } finally {
    floor = outerFloor;
    release(start);
  }
}

/** Computes a value on first use, and keeps its matrices until the enclosing `isolated` ends. */
export function lazy<T>(compute: () => T): () => T {
  let cell: { value: T } | undefined;
  return () => {
    if (!cell) {
      cell = { value: compute() };
      floor = top;
    }
    return cell.value;
  };
}
