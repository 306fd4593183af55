/** What a test has to work with. */
import type { Measure } from '../../checks/common/measure.ts';
import type { Matrix } from '../../matgen/matrix/matrix.ts';
import type { Precision } from '../../matgen/matrix/precision.ts';
import type { Random } from '../../matgen/matrix/random.ts';
import type { CallOptions } from '../call/call-options.ts';
import type { Caller } from '../call/caller.ts';
import type { Release } from '../signature/releases.ts';
import type { InputOf, OutputOf, Signature } from '../signature/signature.ts';
import type { Fault } from '../support/finding.ts';
import type { Settings } from './settings.ts';

/**
 * Judges the routine of one call. The first argument names the check, in reports and in baselines: a formula or a
 * statement that holds, without the numbers of the case. Each method tells whether the check passed.
 */
export interface Expect {
  /**
   * The ratio is below the threshold. `guaranteed` is for an algorithm that usually meets this bound and only promises
   * a weaker one: if that holds, the failure is a warning.
   */
  ratio(formula: string, value: Measure | number, guaranteed?: () => Measure | number): boolean;
  /** A documented property holds. */
  that(statement: string, holds: boolean, seen?: () => string): boolean;
  /** A convention holds that a sound library may break: a warning if it does not. */
  usually(statement: string, holds: boolean, seen?: () => string): boolean;
  ascending(name: string, values: readonly number[]): boolean;
  descending(name: string, values: readonly number[]): boolean;
  /**
   * Two results that netlib wants equal bit for bit. A difference is a warning if `apart` is below the threshold,
   * and an error otherwise. By default that is |x − y| / (|x| n ulp).
   */
  same(
    statement: string,
    x: Matrix | readonly number[],
    y: Matrix | readonly number[],
    apart?: () => Measure | number,
  ): boolean;
  /** Records what a check of another kind found, if anything. It counts as a judgement, but not as a ratio. */
  verdict(found: Fault | undefined): boolean;
}

export type Result<S> = OutputOf<S> & { readonly info: number; readonly expect: Expect };

/** Calls the routine of this family for the case's precision. An INFO that was not expected ends the case. */
export type Call = <S extends Signature>(signature: S, args: InputOf<S>, options?: CallOptions) => Result<S>;

export interface Draw {
  readonly precision: Precision;
  readonly settings: Settings;
  /** LAPACK's stream: for a problem from the ISEED of its matrix, for a test from one of the case's own. */
  readonly random: Random;
}

export interface Context extends Draw {
  readonly call: Call;
  readonly threshold: number;
  /** Whether the library has this family's routine in this precision. */
  readonly has: (signature: Signature) => boolean;
  /** Whether it is held to the rules of this release or a later one. */
  readonly since: (release: Release) => boolean;
  /** For calls whose outcome the test judges itself: nothing is reported but through `expect`. */
  readonly direct: (signature: Signature) => {
    readonly caller: Caller;
    readonly options: CallOptions;
    readonly expect: Expect;
    /** Whether the library calls our XERBLA, if that is known. */
    readonly intercepted: boolean | undefined;
  };
}
