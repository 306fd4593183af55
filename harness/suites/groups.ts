/**
 * The written suites by group, in the order in which they run. The build makes a file of each import here, which is
 * loaded when its function is first called, since defining all the suites takes longer than a short run.
 */
import type { Suite, Test } from '../suite/suite.ts';
import { nanAgreement } from './contract/nan-agreement.ts';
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

export const groups: readonly (() => readonly Suite[])[] = [
  () => symmetricSuites,
  () => generalizedSuites,
  () => solveSuites,
  () => qrSuites,
  () => indefiniteSuites,
  () => triangularSuites,
  () => rfpSuites,
  () => kernelSuites,
  () => flowSuites,
  () => nonsymmetricSuites,
  () => svdSuites,
  () => pairSuites,
];

export const nanAgreementTests = (): readonly Test[] => nanAgreement;
