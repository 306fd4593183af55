/**
 * LAPACKE allocates workspace and transposes, where no guard of ours can lie. An overrun of those would pass, or crash
 * some later routine. glibc's checking malloc ends the call that made it, and fills new memory with huge numbers.
 */
import { existsSync, readFileSync } from 'node:fs';

export const HEAP_CHECKER = 'libc_malloc_debug.so.0';

/** Its file, where the C library has one. */
export function heapChecker(): string | undefined {
  const maps = existsSync('/proc/self/maps') ? readFileSync('/proc/self/maps', 'utf8') : '';
  const folder = /(\/\S+\/)libc\.so\.6$/m.exec(maps)?.[1];
  return folder && existsSync(folder + HEAP_CHECKER) ? folder + HEAP_CHECKER : undefined;
}

export const heapCheckerEnvironment = (preloaded: string): Record<string, string> => ({
  LD_PRELOAD: preloaded,
  MALLOC_CHECK_: '3',
  MALLOC_PERTURB_: '128',
});
