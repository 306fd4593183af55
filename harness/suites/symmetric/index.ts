import type { Suite } from '../../suite/index.ts';
import { selectingDrivers, twoStageBandDrivers, twoStageDrivers, wholeDrivers } from './drivers.ts';
import { reductions, twoStageReductions, unblockedProducts } from './reductions.ts';
import { selectingSolvers, tridiagonalDrivers, wholeSolvers } from './tridiagonal.ts';

const threshold = 50;
const tests = [...reductions, ...unblockedProducts, ...twoStageReductions, ...wholeSolvers, ...selectingSolvers];
const drivers = [...wholeDrivers, ...selectingDrivers, ...tridiagonalDrivers, ...twoStageDrivers];

export const symmetricSuites: readonly Suite[] = [
  {
    name: 'syt21',
    complexName: 'het21',
    title: 'Reductions and whole decompositions of a Hermitian matrix',
    threshold,
    tests: [...reductions, ...wholeSolvers],
    drivers: wholeDrivers,
  },
  {
    name: 'syt22',
    complexName: 'het22',
    title: 'Selected eigenpairs from the dense, packed and band drivers',
    threshold,
    tests: [],
    drivers: selectingDrivers,
  },
  { name: 'sep', title: "The Hermitian eigenproblem: all of netlib's SEP path", threshold, tests, drivers },
  {
    name: 'se2',
    title: 'The same with the two-stage band drivers: the SE2 path',
    threshold,
    tests,
    drivers: [...drivers, ...twoStageBandDrivers],
  },
];
