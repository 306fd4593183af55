/** The condition numbers and norms from which the paths for linear equations and least squares choose. */
import type { Precision } from '../matrix/precision.ts';

export interface Trait {
  readonly suffix: string;
  readonly words: string;
  readonly cond?: (precision: Precision) => number;
  readonly norm?: (precision: Precision) => number;
  readonly mode?: number;
}

const worst = ({ ulp }: Precision): number => 0.1 / ulp;

const small = ({ safeMin, ulp }: Precision): number => safeMin / ulp / 4;

/** The default is a condition number of 2 and a norm of 1. */
export const traits = {
  plain: { suffix: '', words: 'of condition 2' },
  ill: { suffix: '-ill', words: 'of condition √(0.1/ulp)', cond: (p: Precision): number => Math.sqrt(worst(p)) },
  worst: { suffix: '-nearly-singular', words: 'of condition 0.1/ulp', cond: worst },
  small: { suffix: '-small', words: 'scaled near underflow', norm: small },
  large: { suffix: '-large', words: 'scaled near overflow', norm: (p: Precision): number => 1 / small(p) },
} satisfies Record<string, Trait>;

export const conditionOf = ({ cond }: Trait, n: number, precision: Precision): number =>
  n <= 1 ? 1 : (cond?.(precision) ?? 2);
