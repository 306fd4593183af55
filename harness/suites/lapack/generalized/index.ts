import { type Suite, suitesAt, type Test } from '../../../kit/index.ts';
import { backTransformations, balancings } from './balancing.ts';
import { conditions } from './conditions.ts';
import { bulgeSteps, deflations, firstColumns, only, sweeps } from './kernels.ts';
import { multishift, multishiftOutputs, reductions, schurVectors, singleShift } from './qz.ts';
import { reorderings, swaps } from './reordering.ts';
import { expertSchurDrivers, schurDrivers, schurOutputs } from './schur-drivers.ts';
import { sylvesterEquations } from './sylvester.ts';
import { expertVectorDrivers, vectorDrivers, vectorOutputs } from './vector-drivers.ts';

const suite = suitesAt(20);
const driverSuite = suitesAt(10);

const [real, complex] = [false, true].map((wanted) => (test: Test) => only(wanted, test));

export const generalizedSuites: readonly Suite[] = [
  suite('gg', 'A pencil step by step: Hessenberg-triangular form, QZ and eigenvectors', [
    ...reductions,
    singleShift,
    ...schurVectors,
  ]),
  driverSuite('drges', 'The generalized Schur form from GGES and GGES3', schurDrivers, schurOutputs),
  driverSuite('drgev', 'Generalized eigenvectors from GGEV and GGEV3', vectorDrivers, vectorOutputs),
  driverSuite('drgsx', 'GGESX, reordering and the generalized Sylvester equation', [
    ...expertSchurDrivers,
    ...reorderings,
    ...sylvesterEquations,
  ]),
  driverSuite('drgvx', 'GGEVX and the condition numbers of generalized eigenvalues', [
    ...expertVectorDrivers,
    conditions,
  ]),
  suite('gbal', 'Balancing a pencil', balancings),
  suite('gbak', 'The eigenvectors of a pencil from those of its balanced form', backTransformations),
  suite('laqz0', 'The multishift QZ algorithm with aggressive early deflation', multishift, multishiftOutputs),
  suite('laqz1', 'The first column of a double shift (real), a step of a bulge (complex)', [
    firstColumns,
    complex(bulgeSteps),
  ]),
  suite('laqz2', 'A step of a bulge (real), aggressive early deflation (complex)', [
    real(bulgeSteps),
    complex(deflations),
  ]),
  suite('laqz3', 'Aggressive early deflation (real), a multishift QZ sweep (complex)', [
    real(deflations),
    complex(sweeps),
  ]),
  suite('laqz4', 'A multishift QZ sweep (real)', real(sweeps)),
  suite('tgex2', 'Swapping two blocks of a generalized Schur form', swaps),
];
