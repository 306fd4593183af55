/** Every routine that some suite judges. */
import { signaturesOf } from '../kit/suite.ts';
import { type Routine, routineOf } from '../signature/routine.ts';
import { letterOf, type Signature } from '../signature/signature.ts';
import { writtenSuites } from './index.ts';

export const signatures: readonly Signature[] = signaturesOf(writtenSuites);

const byName = new Map(
  signatures
    .toReversed()
    .flatMap((signature) => Object.values(signature.names).map((name) => [name, signature] as const)),
);

export const routineNames: readonly string[] = [...byName.keys()].sort();

export const blasNames: readonly string[] = routineNames.filter((name) => byName.get(name)?.blas);

export function routineNamed(name: string): Routine | undefined {
  const signature = byName.get(name);
  const letter = signature && letterOf(signature, name);
  return letter && routineOf(signature, letter);
}

/** What a routine shares with its other precisions, for sorting and folding. A name that we do not know stands alone. */
export const stemOf = (name: string): string => byName.get(name)?.stems[0] ?? name;

export const allRoutines = (): Routine[] => routineNames.flatMap((name) => routineNamed(name) ?? []);
