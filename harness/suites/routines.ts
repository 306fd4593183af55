/** Every routine that some suite judges. */
import { letters } from '../../matgen/precision.ts';
import { type Routine, routineOf } from '../signature/routine.ts';
import { signaturesOf } from '../suite/suite.ts';
import { groups } from './groups.ts';
import { outline } from './outline.ts';

export const families: readonly (readonly string[])[] = outline.flatMap((group) => group.families);

let names: readonly string[] | undefined;

export function routineNames(): readonly string[] {
  names ??= [...new Set(families.flat())].sort();
  return names;
}

/** This loads every group of suites. */
export const allRoutines = (): Routine[] => [
  ...new Set(
    signaturesOf(groups.flatMap((group) => group())).flatMap((signature) =>
      letters.flatMap((letter) => routineOf(signature, letter) ?? []),
    ),
  ),
];
