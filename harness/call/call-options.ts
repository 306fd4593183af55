import type { InputClass } from '../support/finding.ts';
import type { Condition } from '../targets/common/target.ts';
import type { Tuning } from '../targets/common/tuning.ts';

/** Which end of every array touches an inaccessible page. */
export type Fence = 'after' | 'before';

/** How a call is made, beyond its mathematics. A right library gives the same answer under all of them. */
export interface CallOptions {
  /** 0 for the least leading dimensions. Any other number pads each array by its own amount. */
  readonly padding?: number;
  /** Bit k keeps the k-th leading dimension at its least, whatever the padding. */
  readonly tight?: number;
  /** Pads every array by the same amount, so that arrays of one shape have one leading dimension. */
  readonly evenly?: boolean;
  readonly tuning?: Tuning;
  /** From 0 for the least documented workspace to 1, the default, for the queried one. */
  readonly workspace?: number;
  readonly lowerCase?: boolean;
  readonly fence?: Fence;
  /** From 1 to 255, moves the arrays off their 64-byte boundaries: argument k by (offset + k ⌊offset / 16⌋) real numbers. */
  readonly offset?: number;
  /** It does not hold for a workspace query. */
  readonly condition?: Condition;
  /** Poisons the stack first, for the variables that a quick return leaves unset. */
  readonly poisonStack?: boolean;
  /** What the unreferenced triangle or unit diagonal of an input holds in place of poison, which a comparison passes over. */
  readonly filler?: number;
  /**
   * Values for scalar arguments by LAPACK's name, `lda` and `lwork` among them, legal or not.
   * Arrays keep the size that the legal call gives them, but for a workspace, which gets the length named.
   */
  readonly override?: Readonly<Record<string, number | string>>;
  /** What some output arrays hold on entry, in place of poison, by their keys. */
  readonly held?: Readonly<Record<string, readonly number[]>>;
  /** The position from 1 of the argument that `override` breaks. The library may then stop the process. */
  readonly illegal?: number;
  /** The class of this call's input, where the case does not tell it (see run/cases/input-class.ts). */
  readonly input?: InputClass;
  /** Seconds after which the call counts as hung, unless the user set a timeout. */
  readonly patience?: number;
}

export const laidOver = (options: CallOptions, more?: CallOptions): CallOptions => ({ ...options, ...more });
