import type { Suite } from '../../../kit/index.ts';
import { choleskyTests } from './cholesky.ts';
import { kernelTests } from './kernels.ts';

export const rfpSuites: readonly Suite[] = [
  { name: 'rfp', title: 'Rectangular full packed storage', threshold: 30, tests: [...choleskyTests, ...kernelTests] },
];
