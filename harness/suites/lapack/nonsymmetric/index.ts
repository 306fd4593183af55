import { type Suite, suitesAt } from '../../../kit/index.ts';
import { backTransformation, balancing, balancingInBrief } from './balancing.ts';
import { clusters } from './clusters.ts';
import { expertDriver, simpleDriver } from './eigenvector-drivers.ts';
import { backSubstitutions, inverseIteration } from './eigenvectors.ts';
import { qrKernels, schurFactorization } from './qr-algorithm.ts';
import { panelReduction, reductions, unblockedReduction } from './reduction.ts';
import { reorderings } from './reordering.ts';
import { expertSchurDriver, simpleSchurDriver } from './schur-drivers.ts';
import { smallSolvers } from './small-solvers.ts';
import { sylvesterEquations } from './sylvester.ts';

const suite = suitesAt(20);

export const nonsymmetricSuites: readonly Suite[] = [
  suite('drvev', 'Eigenvalues and eigenvectors of a general matrix: geev', simpleDriver),
  suite('drvvx', 'The same with balancing and condition numbers: geevx', expertDriver),
  suite('drves', 'The Schur form of a general matrix, sorted or not: gees', simpleSchurDriver),
  suite('drvsx', 'The same with the condition of a cluster: geesx', expertSchurDriver),
  suite('nep', 'The Hessenberg form, the Schur form and eigenvectors, step by step', [
    ...reductions,
    schurFactorization,
    ...backSubstitutions,
    inverseIteration,
    ...balancingInBrief,
  ]),
  suite('bal', 'Balancing a general matrix: gebal', balancing),
  suite('bak', 'Undoing the balancing on eigenvectors: gebak', backTransformation),
  suite('ec', 'Reordering a Schur form, Sylvester equations and condition numbers', [
    ...smallSolvers,
    ...sylvesterEquations,
    ...reorderings,
    ...clusters,
  ]),
  suite('gehd2', 'The unblocked reduction to Hessenberg form', unblockedReduction),
  suite('lahr2', 'One panel of the blocked reduction', panelReduction),
  ...Object.entries(qrKernels).map(([name, [title, test]]) => suite(name, title, test)),
];
