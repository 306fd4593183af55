/** Symmetric and Hermitian matrices D E D, where E is evenly scaled and well conditioned, and D is not. */
import { indices } from '../../matrix/lists.ts';
import { Matrix } from '../../matrix/matrix.ts';
import { exponentRange } from '../../matrix/precision.ts';
import type { Random } from '../../matrix/random.ts';
import { randomUnitary } from '../../unitary.ts';
import type { MatrixType } from '../matrix-type.ts';

interface Shape {
  readonly n: number;
  readonly mirror: 'T' | 'C';
}

/** `even` is E, unless that is singular. */
interface ScalingType extends MatrixType<Shape, { readonly a: Matrix; readonly even?: Matrix }> {
  readonly leastOrder?: number;
  /** For the names of checks. */
  readonly circumstance?: string;
}

type Even = (shape: Shape, random: Random) => Matrix;

/** A positive diagonal that outweighs the rest of each row. */
const dominant: Even = ({ n, mirror }, random) =>
  random
    .matrix(n, n)
    .band(n, -1)
    .scaled(0.5 / Math.max(1, n))
    .plus(Matrix.identity(n))
    .mirrored('L', mirror);

/** Unitary, with signs of both kinds. */
const indefinite: Even = ({ n, mirror }, random) => {
  const q = randomUnitary(n, random);
  return q
    .scaleColumns(indices(n).map((j) => (-1) ** j))
    .times(q, mirror)
    .mirrored('L', mirror);
};

const withCorner =
  (rowToo: boolean): Even =>
  (shape, random) => {
    const kept = indices(shape.n).map(Math.sign);
    const e = dominant(shape, random).scaleRows(kept).scaleColumns(kept);
    if (!rowToo) e.set(1, 0, 1);
    return e.mirrored('L', shape.mirror);
  };

function scaledBy(even: Matrix, exponent: (i: number) => number, { n, mirror }: Shape, { precision }: Random) {
  const d = indices(n).map((i) => 2 ** exponent(i));
  return { even, a: even.scaleRows(d).scaleColumns(d).rounded(precision).mirrored('L', mirror) };
}

/** D is 2^centre times numbers within 2^±spread, with both given as shares of the largest exponent. */
const spreadOut =
  (draw: Even, spread: number, centre = 0): ScalingType['make'] =>
  (shape, random) => {
    const { most } = exponentRange(random.precision);
    return scaledBy(draw(shape, random), () => most * (centre + spread * random.real()), shape, random);
  };

const WIDE = 1 / 16;

export const scalingTypes: readonly ScalingType[] = [
  { name: 'even', words: 'diagonally dominant, and evenly scaled', make: spreadOut(dominant, 0) },
  { name: 'spread', words: 'diagonally dominant, and then badly scaled', make: spreadOut(dominant, WIDE) },
  {
    name: 'spread-indefinite',
    words: 'unitary and indefinite, and then badly scaled',
    make: spreadOut(indefinite, WIDE),
  },
  {
    name: 'spread-large',
    words: 'badly scaled, with large entries',
    make: spreadOut(dominant, WIDE, 1 / 4),
    from: 'standard',
  },
  {
    name: 'spread-small',
    words: 'badly scaled, with small entries',
    make: spreadOut(dominant, WIDE, -1 / 4),
    from: 'standard',
  },
  {
    name: 'zero-corner',
    words: 'regular, with a zero on its diagonal whose row meets only a very small one',
    make: (shape, random) => scaledBy(withCorner(false)(shape, random), (i) => [0, -30][i] ?? 30, shape, random),
    leastOrder: 2,
    circumstance: 'with a zero on the diagonal',
  },
  {
    name: 'zero-row',
    words: 'with its first row and column zero',
    make: (shape, random) => ({ a: withCorner(true)(shape, random).rounded(random.precision) }),
    circumstance: 'with a zero row',
  },
];
