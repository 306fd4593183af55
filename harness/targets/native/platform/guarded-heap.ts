/** For the time of a call, a file's malloc gives blocks that are filled with NaN and have a guard after them. */
import { koffi } from './ffi.ts';
import type { Platform } from './platform.ts';
import { libc } from './posix.ts';

/** Its period is a prime, so that a copy from one of its numbers to another shows. */
const GUARD = Buffer.from(Array.from({ length: 1024 }, (_, k) => 1 + (k % 251)));
const NAN_BYTE = 0xff;
const PAGE_SIZES = [2 ** 12, 2 ** 14, 2 ** 16];

/** Room for a long overrun, which then spoils nothing. What is not touched costs nothing. */
const slackFor = (bytes: number): number => 2 ** 15 + Math.min(16 * bytes, 2 ** 26);

/** The blocks of the current call, with their sizes, and the size of the first that was overrun. */
const blocks = new Map<number, number>();
let overrun: number | undefined;

function ourFunctions({ shielded = (callback) => callback }: Platform): Record<string, bigint> {
  const [malloc, free] = [libc('uintptr_t malloc(size_t)'), libc('void free(uintptr_t)')];
  const memset = libc('void memset(uintptr_t, int, size_t)');
  const memcpy = libc('void memcpy(uintptr_t, void *, size_t)');
  const memcmp = libc('int memcmp(uintptr_t, void *, size_t)');
  const allocate = (size: number | bigint): number => {
    const bytes = Number(size);
    // A negative length has wrapped round, and gets nothing.
    const block = bytes >= 0 && bytes < 2 ** 48 ? Number(malloc?.(bytes + slackFor(bytes))) : 0;
    if (block === 0) return 0;
    memset?.(block, NAN_BYTE, bytes);
    memcpy?.(block + bytes, GUARD, GUARD.length);
    blocks.set(block, bytes);
    return block;
  };
  const release = (address: number | bigint): void => {
    const block = Number(address);
    const bytes = blocks.get(block);
    if (bytes !== undefined && memcmp?.(block + bytes, GUARD, GUARD.length)) overrun ??= bytes;
    blocks.delete(block);
    free?.(block);
  };
  return {
    malloc: shielded(koffi.register(allocate, koffi.pointer(koffi.proto('uintptr_t', ['size_t'])))),
    free: shielded(koffi.register(release, koffi.pointer(koffi.proto('void', ['uintptr_t'])))),
  };
}

let ours: Record<string, bigint> | undefined;

export interface GuardedHeap {
  begin(): void;
  /** Gives the size of a block that was overrun, if one was. */
  end(): number | undefined;
}

/** `slots` are the addresses through which the file calls malloc and free. */
export function guardedHeap(
  platform: Platform,
  slots: readonly { name: string; address: number }[],
): GuardedHeap | undefined {
  const opens = (address: number): boolean =>
    PAGE_SIZES.some((page) => platform.protectPages(address - (address % page), page, false));
  if (slots.length === 0 || !slots.every(({ address }) => opens(address))) return undefined;
  ours ??= ourFunctions(platform);
  const functions = ours;
  const cells = slots.map(({ name, address }) => {
    const cell = new BigUint64Array(koffi.view(BigInt(address), 8));
    return { cell, own: cell[0], other: functions[name] };
  });
  return {
    begin() {
      overrun = undefined;
      blocks.clear();
      for (const { cell, other } of cells) cell[0] = other;
    },
    end() {
      for (const { cell, own } of cells) cell[0] = own;
      return overrun;
    },
  };
}
