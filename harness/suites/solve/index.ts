import type { Suite } from '../../suite/index.ts';
import { choleskySuites } from './cholesky.ts';
import { luSuites } from './lu.ts';

export const solveSuites: readonly Suite[] = [...luSuites, ...choleskySuites];
