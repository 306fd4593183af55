/** Orthonormal columns Q, and a vector x at some distance from their range. */
import { Matrix } from '../../matrix/matrix.ts';
import type { Precision } from '../../matrix/precision.ts';
import type { Random } from '../../matrix/random.ts';
import { randomUnitary } from '../../unitary.ts';
import type { Dimensions, MatrixType } from '../matrix-type.ts';

interface ProjectionType extends MatrixType<Dimensions, { readonly q: Matrix; readonly x: Matrix }> {
  readonly fits: (shape: Dimensions) => boolean;
  /** Set if x lies in the range of Q. */
  readonly inRange?: 'exactly' | 'to rounding';
  /** Set unless x has length 1. */
  readonly length?: 'zero' | 'long' | 'short';
}

/** A random unit vector in the range of these orthonormal columns. */
function unitIn(columns: Matrix, random: Random): Matrix {
  const x = columns.times(random.matrix(columns.cols, 1));
  return x.scaled(1 / (x.normFrobenius() || 1));
}

const atDistance =
  (sine: (precision: Precision) => number, length = 1): ProjectionType['make'] =>
  ({ m, n }, random) => {
    const { precision } = random;
    const basis = randomUnitary(m, random);
    const [q, s] = [basis.columns(0, n), sine(precision)];
    const x = unitIn(q, random)
      .scaled(Math.sqrt(1 - s * s))
      .plus(unitIn(basis.columns(n), random), s);
    return { q: q.rounded(precision), x: x.scaled(length).rounded(precision) };
  };

/** Q is the first n columns of the identity, so that a search for another vector has to pass them all. */
const onAxes =
  (length: number): ProjectionType['make'] =>
  ({ m, n }, { precision }) => ({
    q: Matrix.identity(m, n, precision.complex),
    x: Matrix.identity(m, 1, precision.complex).scaled(-length),
  });

const between = ({ m, n }: Dimensions): boolean => n > 0 && n < m;
const hasColumns = ({ n }: Dimensions): boolean => n > 0;
const close = ({ ulp }: Precision): number => Math.sqrt(ulp);

export const projectionTypes: readonly ProjectionType[] = [
  { name: 'oblique', words: 'x at 30° to the range of Q', fits: between, make: atDistance(() => 0.5) },
  { name: 'orthogonal', words: 'x orthogonal to Q', fits: ({ m, n }) => n < m, make: atDistance(() => 1) },
  { name: 'close', words: 'x within √ulp of the range of Q', fits: between, make: atDistance(close) },
  { name: 'inside', words: 'x in the range of Q', fits: hasColumns, inRange: 'to rounding', make: atDistance(() => 0) },
  { name: 'axes', words: 'x and Q from the identity', fits: hasColumns, inRange: 'exactly', make: onAxes(1) },
  {
    name: 'zero',
    words: 'x = 0, and Q from the identity',
    fits: () => true,
    inRange: 'exactly',
    length: 'zero',
    make: onAxes(0),
  },
  {
    name: 'long',
    words: 'a long x within √ulp of the range of Q',
    fits: between,
    length: 'long',
    make: atDistance(close, 2 ** 30),
    from: 'standard',
  },
  {
    name: 'short',
    words: 'a short x at 30° to the range of Q',
    fits: between,
    length: 'short',
    make: atDistance(() => 0.5, 2 ** -10),
    from: 'standard',
  },
];
