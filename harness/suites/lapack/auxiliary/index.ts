import { type Suite, suitesAt } from '../../../kit/index.ts';
import {
  complexReciprocalScaling,
  conjugation,
  copy,
  fill,
  interchanges,
  realCopy,
  reciprocalScaling,
  scaling,
} from './arrays.ts';
import { conversions } from './conversions.ts';
import { normEstimate } from './estimates.ts';
import { machineParameters, nanTest, sameLetters, version } from './machine.ts';
import { mixedProducts } from './mixed-products.ts';
import {
  generalNorms,
  hermitianNorms,
  sumsOfSquares,
  symmetricNorms,
  triangularNorms,
  tridiagonalNorm,
} from './norms.ts';
import { permutations, sorting } from './orderings.ts';
import { positiveRotation, shiftedRotation } from './positive-rotations.ts';
import { randomNumbers } from './random-numbers.ts';
import { divisions, length2, length3, rotation } from './scalars.ts';
import { pentagonReflection, shortReflection } from './shaped-reflectors.ts';
import {
  blockFactorTests,
  blockReflection,
  positiveReflector,
  reflection,
  reflector,
  rotations,
  twoSidedReflection,
  unitReflections,
  vectorRotation,
} from './transforms.ts';

/** A kernel makes a few rounding errors, and the ratios allow for their growth, so netlib's 30 would be lax. */
const suite = suitesAt(10);

export const auxiliarySuites: readonly Suite[] = [
  suite(
    'lange',
    'Every matrix norm in every storage',
    generalNorms,
    symmetricNorms,
    hermitianNorms,
    tridiagonalNorm,
    triangularNorms,
  ),
  suite('lansy', 'Norms of a symmetric matrix: full, packed and band', symmetricNorms),
  suite('lanhe', 'Norms of a complex Hermitian matrix: full, packed and band', hermitianNorms),
  suite('lantr', 'Norms of a triangular matrix: full, packed and band', triangularNorms),
  suite('lassq', 'A scaled sum of squares', sumsOfSquares),
  suite('lacn2', 'Estimating a 1-norm from products', normEstimate),
  suite('lascl', 'Scaling a matrix by a quotient', scaling),
  suite('rscl', 'Dividing a vector by a number', reciprocalScaling, complexReciprocalScaling),
  suite('lacpy', 'Copying a matrix or a triangle', copy, realCopy),
  suite('lacrm', 'The product of a complex and a real matrix', mixedProducts),
  suite('laset', 'Filling a matrix or a triangle', fill),
  suite('lacgv', 'Conjugating a vector', conjugation),
  suite('laswp', 'Row interchanges', interchanges),
  suite('lapy2', '√(x² + y²)', length2),
  suite('lapy3', '√(x² + y² + z²)', length3),
  suite('ladiv', 'Complex division', divisions),
  suite('larnv', 'Random vectors', randomNumbers),
  suite('lartg', 'Making a plane rotation', rotation),
  suite('lartgp', 'Making a plane rotation whose R is not negative', positiveRotation, shiftedRotation),
  suite('lasr', 'Applying a sequence of plane rotations', rotations),
  suite('larfg', 'Making a reflector', reflector),
  suite('larfgp', 'Making a reflector whose β is not negative', positiveReflector),
  suite('larf', 'Applying a reflector', reflection),
  suite('larf1f', 'Applying a reflector whose first or last entry stands for a 1', unitReflections),
  suite('larft', 'The triangular factor of a block reflector', blockFactorTests),
  suite('larfb', 'Applying a block reflector', blockReflection),
  suite('larfx', 'Applying a short reflector', shortReflection),
  suite('tprfb', 'Applying a block reflector to a triangle and a pentagon', pentagonReflection),
  suite('larfy', 'Applying a reflector to both sides of a Hermitian matrix', twoSidedReflection),
  suite('rot', 'Applying a plane rotation with a complex sine', vectorRotation),
  suite('lasrt', 'Sorting', sorting),
  suite('lapmt', 'Permuting columns or rows', permutations),
  suite('lag2s', 'Conversions between single and double precision', conversions),
  suite('lamch', 'The parameters of the arithmetic', machineParameters),
  suite('ilaver', 'The version of LAPACK', version),
  suite('isnan', 'The test for a NaN', nanTest),
  suite('lsamen', 'Comparing letters', sameLetters),
];
