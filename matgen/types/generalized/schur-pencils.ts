/** Pencils that are in generalized Schur form by construction, standardized as QZ leaves them. */

import { twoByTwo } from '../../matrix/arrange.ts';
import { polar } from '../../matrix/complex.ts';
import { Matrix } from '../../matrix/matrix.ts';
import { type Pencil, storedPencil } from '../../matrix/pencil.ts';
import type { Random } from '../../matrix/random.ts';
import type { MatrixType } from '../matrix-type.ts';

interface Recipe {
  /** The chance that a real form has a 2×2 block where one could start. */
  readonly pairs?: number;
  /** Whether those blocks are multiples of a rotation, of 1-norm 2, against a multiple of I. */
  readonly normal?: boolean;
  /** Eigenvalue j of n as an angle θ: |α| : β is sin θ : cos θ. By default they are spread evenly, in a random order. */
  readonly angle?: (j: number, n: number, random: Random) => number;
  /** The factors of A and of B, as powers of a number just beyond where the drivers begin to scale. */
  readonly sizes?: readonly [number, number];
}

const GOLDEN = (Math.sqrt(5) - 1) / 2;

function schurPencil(n: number, { pairs = 0.5, normal, angle, sizes = [0, 0] }: Recipe, random: Random): Pencil {
  const { precision } = random;
  // Larger triangles would make the eigenvectors exponentially ill-conditioned.
  const [a, b] = [0, 1].map(() =>
    random
      .matrix(n, n)
      .triangle('U')
      .scaled(Math.min(1, 3 / n)),
  );
  const start = random.uniform();
  for (let j = 0; j < n; j++) {
    const theta = angle?.(j, n, random) ?? Math.PI * (((start + j * GOLDEN) % 1) - 0.5);
    const size = 1 + random.uniform();
    const [alpha, beta] = [size * Math.sin(theta), theta === Math.PI / 2 ? 0 : size * Math.cos(theta)];
    a.put(j, j, precision.complex && !angle ? polar(alpha, random.angle()) : alpha);
    b.set(j, j, beta);
    if (precision.complex || j + 1 === n || beta === 0 || random.uniform() >= pairs) continue;
    const off = 0.5 + random.uniform();
    const [diagonal, skew] = normal ? [2 - off, 1] : [alpha, 0.5 + random.uniform()];
    a.setBlock(j, j, twoByTwo(diagonal, off * skew, -off / skew, diagonal));
    b.setBlock(j, j, Matrix.diagonal([beta, normal ? beta : beta * (1 + random.uniform() / 4)]));
    j++;
  }
  const [first, second] = sizes.map((power) => 2 ** Math.round(-0.455 * power * Math.log2(precision.safeMin)));
  return storedPencil({ a: a.scaled(first), b: b.scaled(second) }, precision);
}

export interface SchurType extends MatrixType<{ readonly n: number }, Pencil> {
  readonly normal?: boolean;
  readonly scaled?: boolean;
}

const type = (name: string, words: string, recipe: Recipe, from?: SchurType['from']): SchurType => ({
  name,
  words: `a generalized Schur form ${words}`,
  make: ({ n }, random) => schurPencil(n, recipe, random),
  normal: recipe.normal,
  scaled: recipe.sizes !== undefined,
  from,
});

export const schurPencilTypes: readonly SchurType[] = [
  type('mixed', 'with well separated eigenvalues', {}),
  type('triangular', 'without 2×2 blocks', { pairs: 0 }),
  type('pairs', 'with as many 2×2 blocks as fit', { pairs: 1 }),
  type('zero-and-infinite', 'whose eigenvalues run from 0 to ∞', {
    pairs: 0.3,
    angle: (j, n) => (Math.PI / 2) * (j / Math.max(1, n - 1)),
  }),
  type('rotations', 'whose 2×2 blocks are multiples of rotations', { pairs: 1, normal: true }, 'standard'),
  type('repeated', 'with two eigenvalues, each many times', { pairs: 0, angle: (j) => (j % 2) - 0.5 }, 'standard'),
  type(
    'clustered',
    'with eigenvalues √ulp apart',
    { pairs: 0, angle: (j, _, { precision }) => 1 + j * Math.sqrt(precision.ulp) },
    'stress',
  ),
  type('large', 'scaled towards √overflow', { sizes: [1, 1] }, 'standard'),
  type('small', 'scaled towards √underflow', { sizes: [-1, -1] }, 'standard'),
  type('uneven', 'with A far larger than B', { sizes: [0.1, -0.1] }, 'stress'),
];
