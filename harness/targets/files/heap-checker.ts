/**
 * LAPACKE allocates workspace and transposes. An overrun of those would pass, or crash some later routine. Where it can,
 * native/platform/guarded-heap.ts guards them. Elsewhere glibc's checking malloc ends the call that made the overrun.
 */
import { existsSync, readFileSync } from 'node:fs';
import { elfSymbols } from './elf.ts';

const HEAP_CHECKER = 'libc_malloc_debug.so.0';

/** Our malloc is JavaScript, which only one thread can run, and it does not follow a block that is resized. */
const BEYOND_OUR_MALLOC = /^(pthread_create|thrd_create|GOMP_|__kmpc|_Z|dlsym|realloc)/;

export function takesOurMalloc(path: string): boolean {
  const imports = elfSymbols(path, 'dynamic')?.filter(({ defined }) => !defined);
  return imports !== undefined && !imports.some(({ name }) => BEYOND_OUR_MALLOC.test(name));
}

/** Its file, where the C library has one. */
export function heapChecker(): string | undefined {
  const maps = existsSync('/proc/self/maps') ? readFileSync('/proc/self/maps', 'utf8') : '';
  const folder = /(\/\S+\/)libc\.so\.6$/m.exec(maps)?.[1];
  return folder && existsSync(folder + HEAP_CHECKER) ? folder + HEAP_CHECKER : undefined;
}

export const heapCheckerEnvironment = (preloaded: string): Record<string, string> => ({
  LD_PRELOAD: preloaded,
  MALLOC_CHECK_: '3',
});
