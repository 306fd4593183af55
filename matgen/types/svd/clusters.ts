/** Square matrices whose halves have singular values in common, so that divide and conquer deflates them by rotations. */
import { latms } from '../../latms.ts';
import { indices } from '../../matrix/lists.ts';
import { Matrix } from '../../matrix/matrix.ts';
import type { Precision } from '../../matrix/precision.ts';
import type { Random } from '../../matrix/random.ts';
import type { MatrixType } from '../matrix-type.ts';

type ClusterType = MatrixType<{ readonly n: number }, Matrix>;

/** Upper bidiagonal, with a diagonal that outweighs the rest, so that it is well conditioned. */
const bidiagonal =
  (
    diagonal: (i: number, random: Random) => number,
    above: (i: number, random: Random) => number,
  ): ClusterType['make'] =>
  ({ n }, random) => {
    const [d, e] = [diagonal, above].map((entry) => indices(n).map((i) => entry(i, random)));
    return Matrix.fromDiagonals(n, n, { 0: d, 1: e }).rounded(random.precision).copy(random.precision.complex);
  };

const BLOCK = 3;
const glued = (glue: (precision: Precision) => number): ClusterType['make'] =>
  bidiagonal(
    (i) => 2 + (i % BLOCK),
    (i, { precision }) => (i % BLOCK === BLOCK - 1 ? glue(precision) : 1),
  );

/** Above the size at which the matrix splits, and near that at which two values count as one. */
const fewUlp = (random: Random): number => random.precision.ulp * (2 + 14 * random.uniform());

export const clusterTypes: readonly ClusterType[] = [
  {
    name: 'nearly-identity',
    words: 'bidiagonal, within a few ulp of the identity',
    make: bidiagonal(
      (_, random) => 1 + fewUlp(random),
      (_, random) => fewUlp(random),
    ),
  },
  { name: 'glued', words: 'bidiagonal, of equal blocks coupled by √ulp', make: glued(({ ulp }) => Math.sqrt(ulp)) },
  {
    name: 'toeplitz',
    words: 'bidiagonal, with constant diagonals',
    make: bidiagonal(
      () => 2,
      () => 1,
    ),
    from: 'standard',
  },
  {
    name: 'three-clusters',
    words: 'U Σ V, with singular values within a few ulp of 1, 2 and 3',
    from: 'standard',
    make: ({ n }, random) =>
      latms({ m: n, n, d: indices(n).map((i) => (1 + (i % 3)) * (1 + fewUlp(random))) }, random).a,
  },
];
