/** A family of routines, described once. */
import type { Complex } from '../../matgen/matrix/complex.ts';
import type { Matrix } from '../../matgen/matrix/matrix.ts';
import { type Letter, letters } from '../../matgen/matrix/precision.ts';
import type { Abi } from './abi.ts';
import type { Argument, Need } from './argument.ts';

export type Arguments = Readonly<Record<string, Argument<unknown, Need, boolean>>>;

export interface Signature<A extends Arguments = Arguments> {
  /** The routine that serves each precision. A real routine such as dsterf may serve the complex one too. */
  readonly names: Readonly<Partial<Record<Letter, string>>>;
  /** What its names are without their precision: the real stem first. */
  readonly stems: readonly string[];
  /** In LAPACK's order. The key `returns` is a function's value. */
  readonly args: A;
  /** Set if it has no INFO, and still reports illegal arguments to XERBLA. */
  readonly xerbla?: boolean;
  /** The INFO of an empty problem, and of its workspace query, where that is not 0. */
  readonly emptyInfo?: number;
  /** Absent for Fortran's. */
  readonly abi?: Abi;
  /** Set if it belongs to the BLAS. */
  readonly blas?: boolean;
  /** Set if a whole library may lack it, and is then not said to. */
  readonly optional?: boolean;
  /** Set if it only serves other routines, as LSAME does. No file counts as a kernel, a BLAS or a LAPACK for having it. */
  readonly helper?: boolean;
}

/**
 * Declares a family. `names` is 'steqr' for one stem in four precisions, 'sytrd hetrd' for a real and a complex
 * stem, '-' in place of a stem that does not exist, '=' for a complex stem where complex code calls the real routine
 * ('sterf ='), or the full names by precision, with their `stems` if those are not what follows the first letter.
 */
export function routine<const A extends Arguments>(
  names: string | Signature['names'],
  args: A,
  more?: Partial<Omit<Signature, 'names' | 'args'>>,
): Signature<A> {
  if (typeof names !== 'string')
    return { names, stems: [...new Set(Object.values(names).map((name) => name.slice(1)))], args, ...more };
  const [real, complex = real] = names.split(' ');
  const full: Partial<Record<Letter, string>> = {};
  for (const [k, letter] of letters.entries()) {
    const stem = k < 2 ? real : complex;
    if (stem !== '-') full[letter] = stem === '=' ? letters[k - 2] + real : letter + stem;
  }
  return {
    names: full,
    stems: [...new Set([real, complex])].filter((stem) => stem !== '-' && stem !== '='),
    args,
    ...more,
  };
}

/** The precision that a routine belongs to: the first that it serves. */
export const letterOf = ({ names }: Signature, name: string): Letter | undefined =>
  letters.find((letter) => names[letter] === name);

type Given<T> = T extends Complex
  ? number | Complex
  : T extends Matrix
    ? Matrix | readonly number[]
    : T extends (infer Entry)[]
      ? readonly Entry[]
      : T;

type KeysWhere<A extends Arguments, Types> = { [K in keyof A]: A[K]['types'] extends Types ? K : never }[keyof A];

/** The INFO that a call should return, where that is not 0. Positive values only: a legal call is never refused. */
export type ExpectedInfo = number | 'any' | ((info: number) => boolean);

export type InputOf<S> =
  S extends Signature<infer A>
    ? { [K in KeysWhere<A, { need: 'required' }>]: Given<A[K]['types']['value']> } & {
        [K in KeysWhere<A, { need: 'optional' }>]?: Given<A[K]['types']['value']>;
      } & { info?: ExpectedInfo }
    : never;

export type OutputOf<S> =
  S extends Signature<infer A> ? { [K in KeysWhere<A, { returned: true }>]: A[K]['types']['value'] } : never;
