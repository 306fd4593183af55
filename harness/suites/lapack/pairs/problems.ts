import type { Settings } from '../../../kit/index.ts';

type Problem = { readonly m: number; readonly p: number; readonly n: number; readonly type: number };

/** The well-conditioned dense pair, which gets every option. */
export const DENSE = 4;
const QUICK = [1, DENSE, 7, 10];

/** From here on, the orders are there to reach the blocked code. */
export const isLarge = ({ m, p, n }: Omit<Problem, 'type'>): boolean => Math.max(m, p, n) >= 60;

/** Unless types are named, the quick level tries a few, and a large problem has one. */
export const affordable = (problem: Problem, { level, types }: Settings): boolean =>
  types !== undefined ||
  (isLarge(problem) ? problem.type === DENSE : level !== 'quick' || QUICK.includes(problem.type));
