/** Every routine that some suite judges, under each of its interfaces. */
import { signaturesOf } from '../kit/suite.ts';
import { type Abi, inAbi } from '../signature/abi.ts';
import { cInterfaces } from '../signature/c-interfaces.ts';
import { type Routine, routineOf } from '../signature/routine.ts';
import { letterOf, type Signature } from '../signature/signature.ts';
import { writtenSuites } from './index.ts';

export const signatures: readonly Signature[] = signaturesOf(writtenSuites);

const byNames = (families: readonly Signature[]): Map<string, Signature> =>
  new Map(
    families.toReversed().flatMap((signature) => Object.values(signature.names).map((name) => [name, signature])),
  );

const fortranFamilies = byNames(signatures);

/** The Fortran routines. */
export const routineNames: readonly string[] = [...fortranFamilies.keys()].sort();

export const blasNames: readonly string[] = routineNames.filter((name) => fortranFamilies.get(name)?.blas);

export const helperNames: readonly string[] = routineNames.filter((name) => fortranFamilies.get(name)?.helper);

export const signaturesIn = (abi: Abi): Signature[] => signatures.flatMap((signature) => inAbi(signature, abi) ?? []);

let cFamilies: Map<string, Signature> | undefined;

/** In column-major order. Few runs need them. */
function cFamiliesByName(): Map<string, Signature> {
  cFamilies ??= byNames(cInterfaces.filter(({ layout }) => layout === 'col').flatMap(signaturesIn));
  return cFamilies;
}

export const cNames = (): string[] => [...cFamiliesByName().keys()].sort();

const familyOf = (name: string): Signature | undefined => fortranFamilies.get(name) ?? cFamiliesByName().get(name);

/** A C name is taken in column-major order, unless `abi` has it. */
export function routineNamed(name: string, abi?: Abi): Routine | undefined {
  const signature = (abi && byNames(signaturesIn(abi)).get(name)) ?? familyOf(name);
  const letter = signature && letterOf(signature, name);
  return letter && routineOf(signature, letter);
}

/** What a routine shares with its other precisions, for sorting and folding. A name that we do not know stands alone. */
export function stemOf(name: string): string {
  const signature = familyOf(name);
  return signature
    ? (signature.abi?.nameOf(signature.stems[0], { ...signature, args: {} }) ?? signature.stems[0])
    : name;
}

export const allRoutines = (): Routine[] => routineNames.flatMap((name) => routineNamed(name) ?? []);
