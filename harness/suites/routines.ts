/** Every routine that some suite judges. */
import { letters } from '../../matgen/matrix/precision.ts';
import { signaturesOf } from '../kit/suite.ts';
import { type Routine, routineOf } from '../signature/routine.ts';
import { writtenSuites } from './index.ts';

const signatures = signaturesOf(writtenSuites);

/** The names of each signature's routines. */
export const families: readonly (readonly string[])[] = signatures.map(({ names }) => Object.values(names));

export const routineNames: readonly string[] = [...new Set(families.flat())].sort();

export function routineNamed(name: string): Routine | undefined {
  const signature = signatures[families.findIndex((family) => family.includes(name))];
  const letter = signature && letters.find((each) => signature.names[each] === name);
  return letter && routineOf(signature, letter);
}

export const allRoutines = (): Routine[] => routineNames.flatMap((name) => routineNamed(name) ?? []);
