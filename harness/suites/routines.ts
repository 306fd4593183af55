/** Every routine that some suite judges. */
import { letters } from '../../matgen/precision.ts';
import { type Routine, routineOf } from '../signature/routine.ts';
import type { Signature } from '../signature/signature.ts';
import { testsOf } from '../suite/suite.ts';
import { writtenSuites } from './written.ts';

export const signatures: readonly Signature[] = [
  ...new Set(writtenSuites.flatMap(testsOf).flatMap(({ judges }) => judges)),
];

const names = [...new Set(signatures.flatMap((signature) => Object.values(signature.names)))].sort();

export const routineNames = (): readonly string[] => names;

export const allRoutines = (): Routine[] => [
  ...new Set(signatures.flatMap((signature) => letters.flatMap((letter) => routineOf(signature, letter) ?? []))),
];
