/** The suites that are written by hand, in the order in which they run. */

import type { Suite } from '../suite/suite.ts';
import { flowSuites } from './flow/index.ts';
import { generalizedSuites } from './generalized/index.ts';
import { indefiniteSuites } from './indefinite/index.ts';
import { kernelSuites } from './kernels/index.ts';
import { nonsymmetricSuites } from './nonsymmetric/index.ts';
import { pairSuites } from './pairs/index.ts';

import { qrSuites } from './qr/index.ts';

import { rfpSuites } from './rfp/index.ts';

import { solveSuites } from './solve/index.ts';
import { svdSuites } from './svd/index.ts';
import { symmetricSuites } from './symmetric/index.ts';
import { triangularSuites } from './triangular/index.ts';

// biome-ignore format: one group a line
export const writtenSuites: readonly Suite[] = [
  ...symmetricSuites,
  ...generalizedSuites,
  ...solveSuites,
  ...qrSuites,
  ...indefiniteSuites,
  ...triangularSuites,
  ...rfpSuites,
  ...kernelSuites,
  ...flowSuites,
  ...nonsymmetricSuites,
  ...svdSuites,
  ...pairSuites,
];
