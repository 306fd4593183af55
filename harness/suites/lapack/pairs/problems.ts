import type { Settings } from '../../../kit/index.ts';

const DENSE = 4;
const QUICK = [1, DENSE, 7, 10];

/** Unless types are named, the quick level tries a few, and at orders where the blocked code begins there is one. */
export function affordable(
  { m, p, n, type }: { m: number; p: number; n: number; type: number },
  { level, fromFile, types }: Settings,
): boolean {
  if (fromFile || types) return true;
  return Math.max(m, p, n) < 60 ? level !== 'quick' || QUICK.includes(type) : type === DENSE;
}
