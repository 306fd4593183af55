/** What the tests of equations need to know about one storage and one factorization. */
import type { Matrix, Uplo } from '../../../../matgen/matrix/matrix.ts';
import { type Context, type Expect, type Problems, qualified } from '../../../kit/index.ts';
import type { Signature } from '../../../signature/index.ts';
import type { ExpectedInfo } from '../../../signature/signature.ts';
import type { System } from './system.ts';

/** The parameters of a problem. The dimensions and UPLO that it has are passed to every routine. */
export interface Shape {
  readonly n: number;
  readonly type?: number;
  readonly m?: number;
  readonly kl?: number;
  readonly ku?: number;
  readonly kd?: number;
  readonly uplo?: Uplo;
  /** The exponent of the power of two by which the matrix is scaled, if it is. */
  readonly scale?: number | '';
  /** For the routines that take their block size as an argument. */
  readonly nb?: number;
}

export type Systems = Problems<Shape, System>;
export type Case = Shape & System & Context;

/** Arguments by their keys in the signatures. A routine ignores those that it does not have. */
export type Args = Readonly<Record<string, unknown>>;

/** The outputs of any routine of a variant. Each has only some of them. */
export interface Outputs extends Args {
  readonly info: number;
  readonly expect: Expect;
  readonly a: Matrix;
  readonly ipiv: number[];
  readonly b: Matrix;
  readonly x: Matrix;
  readonly rcond: number;
  readonly ferr: number[];
  readonly berr: number[];
}

export interface Variant {
  /** The factorization that the other tests use as a tool. */
  readonly factor: Signature;
  /** The keys of its outputs, each with the key that it has where A is passed too: `{ a: 'af', ipiv: 'ipiv' }`. */
  readonly factors: Readonly<Record<string, string>>;
  /** Judges them as factors of `a`, with `result.expect`. A bad pivot has given the expected INFO. */
  readonly judgeFactors: (a: Matrix, result: Outputs, current: Case) => void;
  /** For a simple driver that leaves other factors than the factorization does. */
  readonly judgeDriverFactors?: Variant['judgeFactors'];
  /** A as the routines take it. Default: `{ a }`. */
  readonly store?: (a: Matrix, current: Case) => Args;
  /** The INFO of a factorization or a driver at a bad pivot. Default: its place. */
  readonly failure?: (current: Case) => ExpectedInfo;
  /** Whether its routines take TRANS and NORM. */
  readonly general?: boolean;
  /** How its expert driver equilibrates, if it does: with R and C, or with S. */
  readonly scaling?: 'general' | 'symmetric';
}

/** Calls a routine of a variant, with the dimensions and UPLO of the case. Later arguments override earlier ones. */
export function callWith(
  { call, m, n, kl, ku, kd, uplo, nb, anyScale }: Case,
  signature: Signature,
  ...args: Args[]
): Outputs {
  const result = call(signature, Object.assign({ m, n, kl, ku, kd, uplo, nb }, ...args)) as unknown as Outputs;
  return anyScale ? { ...result, expect: qualified(result.expect, 'at any scale') } : result;
}

export const stored = ({ store }: Variant, current: Case, a = current.a): Args => store?.(a, current) ?? { a };

export const expectedInfo = ({ failure }: Variant, current: Case): ExpectedInfo =>
  current.doubtful ? 'any' : current.badPivot && (failure?.(current) ?? current.badPivot);

/** The factors alone, under their own keys or under those that they have `beside` A. */
export function factorsIn({ factors }: Variant, outputs: Args, beside = false): Args {
  const result: Record<string, unknown> = {};
  for (const key in factors) result[beside ? factors[key] : key] = outputs[key];
  return result;
}

export const factorWith = (variant: Variant, current: Case, signature = variant.factor, a = current.a): Outputs =>
  callWith(current, signature, stored(variant, current, a), { info: expectedInfo(variant, current) });
