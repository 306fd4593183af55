/** The workspaces that the drivers are tried with. */
import type { CallOptions } from '../../../call/call-options.ts';
import type { Settings } from '../../../kit/index.ts';

/** The calls of one case get the same LWORK, so that they may take the same path. Without one each gets its query's. */
export const withLength = (lwork: number | undefined): CallOptions =>
  lwork === undefined ? {} : { override: { lwork: Math.max(1, lwork) } };

const EVERY_UP_TO = { quick: 1, standard: 5, stress: 10 };

/** All of netlib's choices at small orders. Above them the types take turns, and the largest orders get the best. */
export const workspaces =
  <const W extends string>(...scarce: W[]) =>
  ({ n, type }: { n: number; type: number }, { level, fromFile }: Settings): (W | 'best')[] => {
    const all = [...scarce, 'best' as const];
    if (fromFile || n <= EVERY_UP_TO[level]) return all;
    return [n > 100 ? 'best' : all[(n + type) % all.length]];
  };
