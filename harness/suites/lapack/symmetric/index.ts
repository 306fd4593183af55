import type { Suite, Test } from '../../../kit/index.ts';
import { bandReductions } from './band.ts';
import { namingCorners } from './corners.ts';
import { onDominantMatrices } from './dominant.ts';
import { bandDrivers, selectingDrivers, twoStageBandDrivers, twoStageDrivers, wholeDrivers } from './drivers.ts';
import { gaps } from './gaps.ts';
import { mergeSteps } from './merge.ts';
import { pencilDrivers, pencilReductions, widerThanTheMatrix } from './pencils.ts';
import { reductionKernels, reductions, twoStageReductions, unblockedProducts } from './reductions.ts';
import { onHardMatrices, selectingSolvers, tridiagonalDrivers, wholeSolvers } from './tridiagonal.ts';

const wrapped = new Map<Test, Test>();

/** A test that stands in several suites stays one object, so that a run of them all has it once. */
const all = (...groups: (readonly Test[])[]): Test[] =>
  groups.flat().map((test) => {
    if (!wrapped.has(test)) wrapped.set(test, namingCorners(test));
    return wrapped.get(test) as Test;
  });

const threshold = 50;
const tests = all(
  reductions,
  reductionKernels,
  unblockedProducts,
  twoStageReductions,
  wholeSolvers,
  selectingSolvers,
  onDominantMatrices,
);
const drivers = all(wholeDrivers, selectingDrivers, tridiagonalDrivers, twoStageDrivers);

export const symmetricSuites: readonly Suite[] = [
  {
    name: 'syt21',
    complexName: 'het21',
    title: 'Reductions and whole decompositions of a Hermitian matrix',
    threshold,
    tests: all(reductions, wholeSolvers),
    drivers: all(wholeDrivers),
  },
  {
    name: 'syt22',
    complexName: 'het22',
    title: 'Selected eigenpairs from the dense, packed and band drivers',
    threshold,
    tests: [],
    drivers: all(selectingDrivers),
  },
  { name: 'sep', title: "The Hermitian eigenproblem: all of netlib's SEP path", threshold, tests, drivers },
  {
    name: 'se2',
    title: 'The same with the two-stage band drivers: the SE2 path',
    threshold,
    tests,
    drivers: all(wholeDrivers, selectingDrivers, tridiagonalDrivers, twoStageDrivers, twoStageBandDrivers),
  },
  {
    name: 'sb',
    title: 'Hermitian band matrices of every width: reductions and drivers',
    threshold: 20,
    tests: all(bandReductions),
    drivers: all(bandDrivers),
  },
  {
    name: 'sg',
    title: 'The generalized Hermitian-definite eigenproblem in full, packed and band storage',
    threshold: 20,
    tests: all(pencilReductions, [widerThanTheMatrix]),
    drivers: all(pencilDrivers),
  },
  {
    name: 'laed',
    title: 'The steps of divide and conquer, and tridiagonal matrices that are hard for it and for MRRR',
    threshold,
    tests: all(mergeSteps, onHardMatrices),
  },
  { name: 'disna', title: 'The condition of eigenvectors and singular vectors', threshold: 10, tests: [gaps] },
];
