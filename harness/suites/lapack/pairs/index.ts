import { type Suite, suitesAt } from '../../../kit/index.ts';
import { blockIteration, blockReduction, decompositions } from './csd.ts';
import { factorizations } from './factorizations.ts';
import { generalizedSvd } from './gsvd.ts';
import { constrainedFits, linearModels } from './least-squares.ts';

const suite = suitesAt(20);
const csdSuite = suitesAt(30);

export const pairSuites: readonly Suite[] = [
  suite('glm', 'The general Gauss–Markov linear model', linearModels),
  suite('gqr', 'The generalized QR and RQ factorizations', factorizations),
  suite('gsv', 'The generalized singular value decomposition', generalizedSvd),
  suite('lse', 'Least squares with equality constraints', constrainedFits),
  csdSuite('csd', 'The CS decomposition of a partitioned unitary matrix', decompositions),
  csdSuite('orbdb', 'Reduction of a unitary matrix to bidiagonal blocks', blockReduction),
  csdSuite('bbcsd', 'The CS decomposition of bidiagonal blocks', blockIteration),
];
