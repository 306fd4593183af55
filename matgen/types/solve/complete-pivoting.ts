/** Matrices for LU with complete pivoting. A `badPivot` marks those whose elimination meets an exact zero. */
import { Matrix } from '../../matrix/matrix.ts';
import { fromOrders, hard, illScaledDiagonal, type LinearType, singular, withSpectrum } from './systems.ts';

const dense = { name: 'dense', sym: 'N' } as const;
const general = withSpectrum(dense);

/** Each pivot is already in place and near 1, and yet back substitution nearly doubles the solution at each step. */
export const growingSolution: LinearType = {
  name: 'growing-solution',
  words: 'upper triangular, with pivots near 1 and an inverse that grows as 1.875ⁿ',
  from: 'stress',
  leastOrder: 2,
  make: ({ n }, { precision }) =>
    Matrix.build(n, n, false, (i, j) => (i > j ? 0 : (1 - i / (16 * n)) * (i === j ? 1 : -0.875))).rounded(precision),
};

export const completePivotingTypes: readonly LinearType[] = [
  general,
  { name: 'random', words: 'with random entries', make: ({ n }, random) => random.matrix(n, n) },
  ...fromOrders(singular(general, false)),
  ...hard(dense),
  { name: 'zero', words: 'zero', badPivot: () => 1, make: ({ n }) => Matrix.zeros(n, n) },
  {
    name: 'constant',
    words: 'all ones, so that pivots tie',
    badPivot: () => 2,
    leastOrder: 2,
    make: ({ n }) => Matrix.build(n, n, false, () => 1),
  },
  { ...illScaledDiagonal('N'), from: 'quick' },
  growingSolution,
];
