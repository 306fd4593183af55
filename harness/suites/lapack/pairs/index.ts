import { type Suite, suitesAt } from '../../../kit/index.ts';
import { blockIteration, blockReduction, decompositions } from './csd.ts';
import { factorizations } from './factorizations.ts';
import { deprecatedSvd, generalizedSvd } from './gsvd.ts';
import { constrainedFits, linearModels } from './least-squares.ts';
import { projections } from './projections.ts';

const suite = suitesAt(20);
const csdSuite = suitesAt(30);

export const pairSuites: readonly Suite[] = [
  suite('glm', 'The general Gauss–Markov linear model', linearModels),
  suite('gqr', 'The generalized QR and RQ factorizations', factorizations),
  suite('gsv', 'The generalized singular value decomposition', generalizedSvd),
  suite('ggsvd', 'The deprecated routines of the generalized SVD', deprecatedSvd),
  suite('lse', 'Least squares with equality constraints', constrainedFits),
  csdSuite('csd', 'The CS decomposition of a partitioned unitary matrix', decompositions),
  csdSuite('orbdb', 'Reduction of a unitary matrix to bidiagonal blocks', blockReduction),
  csdSuite('orbdb5', 'Orthogonalizing a vector against orthonormal columns', projections),
  csdSuite('bbcsd', 'The CS decomposition of bidiagonal blocks', blockIteration),
];
