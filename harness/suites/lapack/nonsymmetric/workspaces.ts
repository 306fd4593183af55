/** The workspaces that the drivers are tried with. */
import type { CallOptions } from '../../../call/call-options.ts';
import type { Settings } from '../../../kit/index.ts';

/** The calls of one case get the same LWORK, so that they may take the same path. Without one each gets its query's. */
export const withLength = (lwork: number | undefined): CallOptions =>
  lwork === undefined ? {} : { override: { lwork: Math.max(1, lwork) } };

const EVERY_UP_TO = { quick: 1, standard: 5, stress: 10 };

/** Above this order the blocked code runs, and only the best workspace reaches it. */
const BLOCKED = 100;

/** All of netlib's workspaces at small orders, and above them one at a time. */
export const workspacesAtOnce = ({ n }: { n: number }, { level }: Settings): number =>
  n <= EVERY_UP_TO[level] || n > BLOCKED ? Infinity : 1;

export const isBestIfLarge = ({ n, workspace }: { n: number; workspace: string }): boolean =>
  n <= BLOCKED || workspace === 'best';
