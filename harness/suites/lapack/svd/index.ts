import type { Suite } from '../../../kit/index.ts';
import { accurateDrivers } from './accurate-drivers.ts';
import { bidiagonalSolvers } from './bidiagonal.ts';
import { onClusters } from './clusters.ts';
import { svdDrivers } from './drivers.ts';
import { bandReduction, denseReductions, panel } from './reductions.ts';
import { secularRoots } from './secular.ts';
import { twoTriplets, twoValues } from './two-by-two.ts';

export const svdSuites: readonly Suite[] = [
  {
    name: 'svd',
    title: 'The singular value decomposition: reductions, bidiagonal solvers and drivers',
    threshold: 50,
    tests: [...denseReductions, ...bidiagonalSolvers],
    drivers: [...svdDrivers, ...accurateDrivers],
  },
  { name: 'bb', title: 'Reduction of a band matrix to bidiagonal form', threshold: 20, tests: [bandReduction] },
  { name: 'labrd', title: 'One panel of the blocked bidiagonal reduction', threshold: 50, tests: [panel] },
  {
    name: 'lasd',
    title: 'Divide and conquer for the SVD: its secular equation, and clusters that deflate',
    threshold: 50,
    tests: [secularRoots, ...onClusters],
  },
  { name: 'las2', title: 'The singular values of a 2×2 triangle', threshold: 20, tests: [twoValues] },
  { name: 'lasv2', title: 'The SVD of a 2×2 triangle', threshold: 20, tests: [twoTriplets] },
];
