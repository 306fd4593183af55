/** Arrays for the kernels. The parts of every entry are below 2, so that any exponent in range can be applied. */
import { complex, scale } from '../../matrix/complex.ts';
import { Matrix } from '../../matrix/matrix.ts';
import { exponentRange } from '../../matrix/precision.ts';
import type { Random } from '../../matrix/random.ts';
import type { Dimensions, MatrixType } from '../matrix-type.ts';

const uniform = ({ m, n }: Dimensions, random: Random): Matrix =>
  random.matrix(m, n).scaled(1.999).rounded(random.precision);

function graded({ m, n }: Dimensions, random: Random): Matrix {
  const { precision } = random;
  const { digits } = exponentRange(precision);
  return Matrix.build(m, n, precision.complex, () =>
    scale(random.scalar(), 2 ** -random.integer(0, digits >> 1)),
  ).rounded(precision);
}

function withTrailingZeros({ m, n }: Dimensions, random: Random): Matrix {
  const a = Matrix.zeros(m, n, random.precision.complex);
  const [rows, cols] = [m, n].map((size) => Math.min(size, random.integer(1, Math.max(1, size - 1))));
  for (let j = 0; j < cols; j++)
    a.setBlock(0, j, uniform({ m: j === cols >> 1 ? rows : random.integer(0, rows), n: 1 }, random));
  return a;
}

export const kernelTypes: readonly MatrixType<Dimensions, Matrix>[] = [
  { name: 'random', words: 'uniformly random entries', make: uniform },
  { name: 'graded', words: 'entries of many sizes', make: graded, from: 'standard' },
  {
    name: 'constant',
    words: 'equal entries',
    from: 'standard',
    make: ({ m, n }, { precision }) => Matrix.build(m, n, precision.complex, () => complex(-1, 1)),
  },
  {
    name: 'trailing-zeros',
    words: 'columns of uneven length, with zero last rows and columns',
    make: withTrailingZeros,
  },
  {
    name: 'imaginary',
    words: 'random entries, without real parts if they are complex',
    from: 'standard',
    make: (shape, random) =>
      uniform(shape, random)
        .realPart()
        .scaled(random.precision.complex ? complex(0, 1) : 1),
  },
  {
    name: 'diagonal',
    words: 'a random diagonal',
    make: (shape, random) => uniform(shape, random).band(0, 0),
    from: 'standard',
  },
  { name: 'zero', words: 'the zero matrix', make: ({ m, n }, { precision }) => Matrix.zeros(m, n, precision.complex) },
];
