/**
 * Guard pages. Where the platform can, a touch of one is noted and the call goes on, since a library whose kernels read
 * past their arrays would cost hundreds of workers. Elsewhere the touch ends the worker, and gives the same finding.
 */
import { heap } from '../../../matgen/matrix/arena.ts';
import type { Fences } from '../common/target.ts';
import { koffi, platform } from './platform/index.ts';

/** The address of our memory, in which all arguments lie. */
export const memoryStart: number = Number(koffi.address(heap));

function protect(word: number, count: number, closed: boolean): void {
  if (!platform.protectPages(memoryStart + 4 * word, 4 * count, closed))
    throw new Error('cannot change the protection of a guard page');
}

export function nativeFences(debugged = false): Fences {
  const touchHandler = debugged ? undefined : platform.touchHandler;
  return {
    close(pages, count) {
      for (const word of pages) protect(word, count, true);
      touchHandler?.install();
    },
    open(pages, count) {
      const touched = touchHandler?.remove();
      // One system call for them all: what lies between is open already.
      const [first, last] = [Math.min(...pages), Math.max(...pages)];
      if (pages.length > 0) protect(first, last + count - first, false);
      return touched === undefined ? undefined : Math.floor((touched - memoryStart) / 4);
    },
  };
}
