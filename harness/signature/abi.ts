/** An ABI stands between a routine's signature and its call. Suites never see it, so each of them tests every interface. */
import type { Parameter, Routine } from './routine.ts';
import type { Arguments, Signature } from './signature.ts';

/** One argument as the library gets it. */
export type Slot =
  | { readonly by: 'address'; readonly parameter: Parameter }
  /** `codes` are the numbers that stand for an option's letters. */
  | { readonly by: 'value'; readonly parameter: Parameter; readonly codes?: Readonly<Record<string, number>> }
  /** `illegal` is what is passed for a layout that is to be refused. */
  | { readonly by: 'constant'; readonly value: number; readonly declaration: string; readonly illegal?: number }
  /** Room for a function's complex value. */
  | { readonly by: 'result' };

/** No enumeration of CBLAS has this value. */
export const NO_CODE = 7;

export type Layout = 'col' | 'row';

export interface Abi {
  /** Also what `--routine` takes for all its routines. */
  readonly name: string;
  readonly layout: Layout;
  /** How it calls a Fortran routine. */
  nameOf(fortranName: string, signature: Signature): string;
  /** The arguments that it has of a Fortran family, or undefined if it has no such family in this layout. */
  argumentsOf(signature: Signature): Arguments | undefined;
  slotsOf(routine: Routine, resultFirst: boolean): readonly Slot[];
  /** What tells of an illegal argument. Where it is `returned`, INFO is the function's value, and counts slots. */
  readonly reportsBy: 'info and xerbla' | 'returned' | 'xerbla';
  /** The index that a function gives for the first entry. */
  readonly firstIndex: number;
}

export const fortran: Abi = {
  name: 'fortran',
  layout: 'col',
  nameOf: (name) => name,
  argumentsOf: ({ args }) => args,
  // Some compilers return a complex value through a first argument; gfortran passes the length of each string last.
  slotsOf: ({ parameters, returns }, resultFirst) => [
    ...(resultFirst && returns?.width === 2 ? [{ by: 'result' } as const] : []),
    ...parameters.map((parameter): Slot => ({ by: 'address', parameter })),
    ...parameters
      .filter(({ machine }) => machine === 'character')
      .map(({ name }): Slot => ({ by: 'constant', value: 1, declaration: `size_t ${name}_length` })),
  ],
  reportsBy: 'info and xerbla',
  firstIndex: 1,
};

export const abiOf = ({ abi }: Signature): Abi => abi ?? fortran;

/** From 1, as the library counts. 0 for a parameter that it does not take. */
export const positionOf = (routine: Routine, parameter: Parameter): number =>
  abiOf(routine.signature)
    .slotsOf(routine, false)
    .findIndex((slot) => 'parameter' in slot && slot.parameter === parameter) + 1;

/** The parameter that an INFO blames, if it is negative. */
export function blamedBy(routine: Routine, info: number): Parameter | undefined {
  const slot = info < 0 ? abiOf(routine.signature).slotsOf(routine, false)[-info - 1] : undefined;
  return slot && 'parameter' in slot ? slot.parameter : undefined;
}

const known = new Map<Abi, WeakMap<Signature, Signature | undefined>>();

/** A Fortran family as this ABI has it, if it does. */
export function inAbi(signature: Signature, abi: Abi): Signature | undefined {
  if (abi === fortran) return signature;
  const own = known.get(abi) ?? new WeakMap<Signature, Signature | undefined>();
  known.set(abi, own);
  if (!own.has(signature)) {
    const args = abi.argumentsOf(signature);
    const names = Object.fromEntries(
      Object.entries(signature.names).map(([letter, name]) => [letter, abi.nameOf(name, signature)]),
    );
    own.set(signature, args && { ...signature, names, args, abi });
  }
  return own.get(signature);
}
