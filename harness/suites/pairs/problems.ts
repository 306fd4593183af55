import type { Settings } from '../../suite/index.ts';

/** At the orders where the blocked code begins, a level tries only the dense type, unless others are named. */
export const affordable = (
  { m, p, n, type }: { m: number; p: number; n: number; type: number },
  { fromFile, types }: Settings,
): boolean => Math.max(m, p, n) < 60 || type === 4 || fromFile === true || types !== undefined;
