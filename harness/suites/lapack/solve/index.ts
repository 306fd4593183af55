import type { Suite } from '../../../kit/index.ts';
import { choleskySuites } from './cholesky.ts';
import { completePivoting } from './complete-pivoting.ts';
import { equilibration } from './equilibration.ts';
import { luSuites } from './lu.ts';
import { mixedSuites } from './mixed.ts';
import { semidefinite } from './semidefinite.ts';

export const solveSuites: readonly Suite[] = [
  ...luSuites,
  completePivoting,
  ...choleskySuites,
  semidefinite,
  equilibration,
  ...mixedSuites,
];
