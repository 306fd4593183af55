/** Netlib's pencils for condition numbers: two diagonal blocks, coupled through a known Sylvester solution. */
import { type Complex, complex } from '../../matrix/complex.ts';
import { Matrix } from '../../matrix/matrix.ts';
import type { Pencil } from '../../matrix/pencil.ts';
import type { MatrixType } from '../matrix-type.ts';

/** [A₁, A₁ R − L A₂; 0, A₂], and likewise for B. */
function coupled(first: Pencil, second: Pencil, r: Matrix, l: Matrix): Pencil {
  const [a, b] = (['a', 'b'] as const).map((key) => {
    const whole = Matrix.zeros(r.rows + r.cols, r.rows + r.cols, first.a.complex);
    whole.setBlock(0, 0, first[key]);
    whole.setBlock(r.rows, r.rows, second[key]);
    whole.setBlock(0, r.rows, first[key].times(r).minusProduct(l, second[key]));
    return whole;
  });
  return { a, b };
}

/** The orders of the two blocks, and for two types a weight that sets how far their spectra are apart. */
export interface CoupledShape {
  readonly m: number;
  readonly n: number;
  readonly weight: number;
}

export interface CoupledType extends MatrixType<CoupledShape, Pencil> {
  readonly weighted?: boolean;
}

type Index = (i: number, j: number) => number;
const sum: Index = (i, j) => i + j;
const product: Index = (i, j) => i * j;

/** size (1/2 − sin f(i, j)), with indices from 1: numbers that look random and are not. */
const wave = (rows: number, cols: number, size: number, f: Index): Matrix =>
  Matrix.build(rows, cols, false, (i, j) => size * (0.5 - Math.sin(f(i + 1, j + 1))));

const withIdentity = (a: Matrix): Pencil => ({ a, b: Matrix.identity(a.rows) });

const bidiagonal = (n: number, diagonal: number, above: number): Pencil =>
  withIdentity(Matrix.fromDiagonals(n, n, { 0: new Array(n).fill(diagonal), 1: new Array(n).fill(above) }));

/** With `every`, a 2×2 block starts at every so many rows. */
function triangles(n: number, first: Index, second: Index, every = 0): Pencil {
  const [a, b] = [first, second].map((f) => wave(n, n, 2, f).triangle('U'));
  for (let k = 0; every > 0 && k + 1 < n; k += every) {
    a.set(k + 1, k + 1, a.re(k, k));
    a.set(k + 1, k, -Math.sin(a.re(k, k + 1)));
  }
  return { a, b };
}

const triangular =
  (blocks: boolean) =>
  ({ m, n }: CoupledShape): Pencil =>
    coupled(
      triangles(m, (i) => i, product, blocks ? 3 : 0),
      triangles(n, sum, (_, j) => j, blocks ? 4 : 0),
      wave(m, n, 20, product),
      wave(m, n, 20, sum),
    );

/** Blocks [x y; −y x] down the diagonal, the last of `pairs` over and over. An odd last row keeps its −y. */
function rotations(n: number, pairs: readonly (readonly number[])[]): Pencil {
  const a = Matrix.zeros(n, n);
  for (let i = 0; i < n; i++) {
    const [x, y] = pairs[Math.min(i >> 1, pairs.length - 1)];
    a.set(i, i, x);
    if (i % 2 === 0 && i + 1 < n) a.set(i, i + 1, y);
    else if (i > 0) a.set(i, i - 1, -y);
  }
  return withIdentity(a);
}

/** The types of LATM5. They draw nothing, and are not rounded. */
export const coupledTypes: readonly CoupledType[] = [
  {
    name: 'jordan-blocks',
    words: 'two coupled Jordan blocks, whose eigenvalues are the weight apart',
    weighted: true,
    make({ m, n, weight }) {
      const r = wave(m, n, 20, (i, j) => Math.floor(i / j));
      return coupled(bidiagonal(m, 1, -1), bidiagonal(n, 1 - weight, 1), r, r);
    },
  },
  { name: 'triangular-blocks', words: 'two coupled triangular pencils', make: triangular(false) },
  { name: 'quasi-triangular-blocks', words: 'two coupled quasi-triangular pencils', make: triangular(true) },
  {
    name: 'full-blocks',
    words: 'two coupled full pencils',
    make: ({ m, n }) =>
      coupled(
        { a: wave(m, m, 20, product), b: wave(m, m, 2, sum) },
        { a: wave(n, n, 20, sum), b: wave(n, n, 2, product) },
        wave(m, n, 20, (i, j) => Math.floor(j / i)),
        wave(m, n, 2, product),
      ),
  },
  {
    name: 'close-blocks',
    words: 'two coupled pencils with complex eigenvalues that a large weight brings close',
    weighted: true,
    make({ m, n, weight }) {
      const [x, y] = [20 / weight, -1.5 / weight];
      // biome-ignore format: a table
      const first = rotations(m, [[1, y], [1 + x, y], [x, 1], [-x, 1], [1, 2 * y]]);
      // biome-ignore format: a table
      const second = rotations(n, [[-1, y], [1 - x, y], [x, 1 + y], [-x, 1 + y], [1 - x, 2 * y]]);
      return coupled(first, second, wave(m, n, weight / 20, product), wave(m, n, weight / 20, sum));
    },
  },
];

/** The parameters of LATM6: α and β move the eigenvalues, and x and y tilt the right and the left eigenvectors. */
export interface Weights {
  readonly alpha: number;
  readonly beta: number;
  readonly x: number;
  readonly y: number;
}

/** What netlib takes for each of the four. */
export const netlibWeights = [0.1, 0.5, 1, 2, 10];

function tilted(spectrum: Matrix, { x, y }: Weights): Pencil {
  const r = Matrix.fromRows([
    [x, x, -x],
    [-x, x, x],
  ]);
  const l = Matrix.fromRows([
    [-y, y, -y],
    [-y, y, -y],
  ]);
  return coupled(withIdentity(spectrum.block(0, 0, 2, 2)), withIdentity(spectrum.block(2, 2, 3, 3)), r, l);
}

/** The types of LATM6, of order 5 and not rounded. */
export const tiltedTypes: readonly MatrixType<Weights, Pencil>[] = [
  {
    name: 'real-spectrum',
    words: 'triangular, with the eigenvalues 1 + α, …, 5 + α and eigenvectors tilted by x and y',
    make: (weights) => tilted(Matrix.diagonal([1, 2, 3, 4, 5].map((k) => k + weights.alpha)), weights),
  },
  {
    name: 'complex-spectrum',
    words: 'with the eigenvalues 1 ± i, 1 and 1 + α ± (1 + β) i, and eigenvectors tilted by x and y',
    make(weights, { precision }) {
      const [re, im] = [1 + weights.alpha, 1 + weights.beta];
      const values: Complex[] = [complex(1, 1), complex(1, -1), complex(1), complex(re, im), complex(re, -im)];
      const spectrum = precision.complex
        ? Matrix.diagonal(Matrix.fromRows(values.map((value) => [value])))
        : Matrix.fromDiagonals(5, 5, { 0: [1, 1, 1, re, re], 1: [-1, 0, 0, im], [-1]: [1, 0, 0, -im] });
      return tilted(spectrum, weights);
    },
  },
];
