import type { Suite } from '../../../kit/index.ts';
import { blockIteration, blockReduction, decompositions } from './csd.ts';
import { factorizations } from './factorizations.ts';
import { generalizedSvd } from './gsvd.ts';
import { constrainedFits, linearModels } from './least-squares.ts';

export const pairSuites: readonly Suite[] = [
  { name: 'glm', title: 'The general Gauss–Markov linear model', threshold: 20, tests: linearModels },
  { name: 'gqr', title: 'The generalized QR and RQ factorizations', threshold: 20, tests: factorizations },
  { name: 'gsv', title: 'The generalized singular value decomposition', threshold: 20, tests: generalizedSvd },
  { name: 'lse', title: 'Least squares with equality constraints', threshold: 20, tests: constrainedFits },
  { name: 'csd', title: 'The CS decomposition of a partitioned unitary matrix', threshold: 30, tests: decompositions },
  {
    name: 'orbdb',
    title: 'Reduction of a unitary matrix to bidiagonal blocks',
    threshold: 30,
    tests: [blockReduction],
  },
  { name: 'bbcsd', title: 'The CS decomposition of bidiagonal blocks', threshold: 30, tests: [blockIteration] },
];
