import type { Suite } from '../../kit/index.ts';
import { helperTests } from './helpers.ts';
import { vectorTests } from './level1.ts';
import { level2Tests } from './level2.ts';
import { level3Tests } from './level3.ts';
import { rotationTests } from './rotations.ts';

const threshold = 16;

export const blasSuites: readonly Suite[] = [
  {
    name: 'blas1',
    title: 'BLAS level 1: vectors and rotations',
    threshold,
    onVectors: true,
    tests: [...vectorTests, ...rotationTests, ...helperTests],
  },
  { name: 'blas2', title: 'BLAS level 2: a matrix and vectors', threshold, tests: level2Tests },
  { name: 'blas3', title: 'BLAS level 3: products of matrices', threshold, tests: level3Tests },
];
