import { readFileSync } from 'node:fs';

/** In bytes, as `ulimit -v` has set it. Only Linux tells. */
export function addressSpaceLimit(): number {
  try {
    return Number(/^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'latin1'))?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}
