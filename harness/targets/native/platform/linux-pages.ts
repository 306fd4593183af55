/**
 * Tells whether a file's code has run, on any processor and at no cost to the calls: its pages are dropped from the
 * process, and Linux maps one again only when it is touched.
 */
import { openSync, readFileSync, readSync } from 'node:fs';
import { koffi } from './ffi.ts';
import type { CodeWatch } from './platform.ts';
import { libc } from './posix.ts';

const MADV_DONTNEED = 4;
/** In the last of the 8 bytes that /proc/self/pagemap has for a page. */
const [PRESENT, SWAPPED, OF_A_FILE] = [0x80, 0x40, 0x20];

interface Stretch {
  readonly start: number;
  readonly bytes: number;
}

function codeOf(file: string): Stretch[] {
  const lines = readFileSync('/proc/self/maps', 'utf8').matchAll(/^(\w+)-(\w+) r.x. \S+ \S+ \d+ +(.*)$/gm);
  return [...lines]
    .filter((line) => line[3] === file)
    .map(([, start, end]) => ({ start: Number(`0x${start}`), bytes: Number(`0x${end}`) - Number(`0x${start}`) }));
}

function watch(file: string): CodeWatch | undefined {
  const code = codeOf(file);
  const page = Number(libc('int getpagesize(void)')?.());
  const pagemap = openSync('/proc/self/pagemap', 'r');
  const somePage = (test: (flags: number) => boolean): boolean =>
    code.some(({ start, bytes }) => {
      const entries = Buffer.alloc((8 * bytes) / page);
      readSync(pagemap, entries, 0, entries.length, (8 * start) / page);
      for (let k = 7; k < entries.length; k += 8) if (test(entries[k])) return true;
      return false;
    });
  const touched = (): boolean => somePage((flags) => (flags & (PRESENT | SWAPPED)) !== 0);
  const forget = (): void => {
    for (const { start, bytes } of code) libc('int madvise(uintptr_t, size_t, int)')?.(start, bytes, MADV_DONTNEED);
  };

  // A page that has been written to, for a relocation or a breakpoint, would lose that.
  if (code.length === 0 || somePage((flags) => (flags & (PRESENT | SWAPPED)) !== 0 && !(flags & OF_A_FILE)))
    return undefined;
  // An emulator may not tell the truth, so both answers are tried.
  koffi.decode(BigInt(code[0].start), 'uint8_t');
  if (!touched()) return undefined;
  forget();
  return touched() ? undefined : { touched, forget };
}

export function watchCode(file: string): CodeWatch | undefined {
  try {
    return watch(file);
  } catch {
    // There is no /proc.
    return undefined;
  }
}
