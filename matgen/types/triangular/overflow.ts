/** Triangular systems whose plain solution would overflow or divide by zero: netlib's types for LATRS. */
import { abs1, type Complex, complex, scale } from '../../matrix/complex.ts';
import { Matrix } from '../../matrix/matrix.ts';
import type { Precision } from '../../matrix/precision.ts';
import type { Random } from '../../matrix/random.ts';
import type { TriangularShape, TriangularType } from './triangular.ts';
import { phase } from './unit-triangular.ts';

type Draw = (shape: TriangularShape, random: Random) => { a: Matrix; b: Matrix };

const big = ({ ulp, safeMin }: Precision): number => (1 - ulp) / safeMin;
const turned = (size: number, random: Random): Complex =>
  random.precision.complex ? scale(phase(random), size) : complex(size);

/** The place of the unknown that substitution finds k-th. */
const found = ({ n, uplo }: TriangularShape, k: number): number => (uplo === 'U' ? n - 1 - k : k);

/** Random entries up to `size`, and a diagonal of random phase with these moduli, or of ones without them. */
function randomTriangle(shape: TriangularShape, random: Random, size: number, modulus?: (j: number) => number): Matrix {
  const { n, kd = n, uplo } = shape;
  const a = Matrix.identity(n, n, random.precision.complex);
  for (let j = 0; j < n; j++) {
    const diagonal = (): void => {
      if (modulus && (modulus(j) !== 0 || !a.complex)) a.put(j, j, scale(phase(random), modulus(j)));
      else if (modulus) a.set(j, j, 0);
    };
    const early = uplo === 'L' && !a.complex;
    if (early) diagonal();
    const [from, to] = uplo === 'U' ? [Math.max(0, j - kd), j] : [j + 1, Math.min(n, j + kd + 1)];
    for (let i = from; i < to; i++) a.put(i, j, scale(random.scalar('D'), size));
    if (!early) diagonal();
  }
  return a;
}

const largeRightSide =
  (modulus?: () => number): Draw =>
  (shape, random) => {
    const a = randomTriangle(shape, random, 1, modulus);
    const b = random.matrix(shape.n, 1);
    let top = complex(0);
    for (let i = 0; i < shape.n; i++) if (abs1(b.get(i)) > abs1(top)) top = b.get(i);
    return { a, b: b.scaled(big(random.precision) / Math.max(1, Math.hypot(top.re, top.im))) };
  };

const tinyFirstPivot =
  (light: boolean): Draw =>
  (shape, random) => {
    const { n, kd } = shape;
    const b = random.matrix(n, 1);
    const size = light ? 1 / (kd === undefined ? Math.max(1, n - 1) : kd + 1) : 1;
    return { a: randomTriangle(shape, random, size, (j) => (j === found(shape, 0) ? random.precision.safeMin : 1)), b };
  };

const tinyDiagonal: Draw = (shape, random) => {
  const { n } = shape;
  const { safeMin, complex } = random.precision;
  const [a, b] = [Matrix.zeros(n, n, complex), Matrix.zeros(n, 1, complex)];
  for (let k = 0; k < n; k++) a.put(found(shape, k), found(shape, k), turned(k % 4 < 2 ? safeMin : 1, random));
  for (let k = 1; k < n; k += 2) b.put(found(shape, k), 0, turned(safeMin, random));
  return { a, b };
};

const growingBidiagonal: Draw = (shape, random) => {
  const { n, kd, uplo } = shape;
  const pivot = random.precision.safeMin ** (1 / (kd === undefined ? Math.max(1, n - 1) : kd + 1));
  const b = random.matrix(n, 1, 'D');
  const a = Matrix.zeros(n, n, b.complex);
  for (let j = 0; j < n; j++) {
    a.put(j, j, turned(pivot, random));
    if (j > 0 && kd !== 0) a.set(uplo === 'U' ? j - 1 : j, uplo === 'U' ? j : j - 1, -1, -1);
  }
  if (n > 0) b.set(found(shape, 0), 0, 1, 1);
  return { a, b };
};

/** The last equation sums huge terms that nearly cancel. A band repeats that in blocks that fit it. */
const hugeRow: Draw = (shape, random) => {
  const { n, kd = n } = shape;
  const { ulp, complex } = random.precision;
  const huge = big(random.precision) * ulp;
  const [a, b] = [Matrix.zeros(n, n, complex), Matrix.zeros(n, 1, complex)];
  for (let start = 0; start < n; start += kd + 1) {
    const m = Math.min(kd + 1, n - start);
    const last = found(shape, start + m - 1);
    for (let k = 0; k < (shape.kd === undefined ? m - (m & 1) : m); k++) {
      const j = found(shape, start + k);
      a.set(last, j, -huge / (m + 1) / (k & 1 ? m + 2 : 1));
      a.set(j, j, 1);
      b.set(j, 0, 2 ** Math.min(60, k >> 1) * (k & 1 ? m * m + m - 1 : 1 - ulp));
    }
    b.set(last, 0, ((m + 1) / (m + 2)) * huge);
  }
  return { a, b };
};

/** Every entry is finite, and the sum of a column need not be. */
const nearOverflow: Draw = (shape, random) => {
  const size = big(random.precision);
  return { a: randomTriangle(shape, random, size, () => size), b: random.matrix(shape.n, 1).scaled(2) };
};

/** The last unknown overflows in one step, which a blocked solver takes in a matrix product. */
const hugeProduct: Draw = (shape, random) => {
  const { n, kd = n } = shape;
  const size = big(random.precision) ** 0.625;
  const a = Matrix.identity(n, n, random.precision.complex);
  if (n > 1 && kd > 0) a.put(found(shape, n - 1), found(shape, Math.max(0, n - 1 - kd)), scale(phase(random), size));
  return { a, b: random.matrix(n, 1).scaled(size) };
};

const anyExponent = (random: Random): number => {
  const most = Math.log2(big(random.precision)) - 8;
  return 2 ** random.integer(-Math.round(most), Math.round(most));
};

const scaledApart: Draw = (shape, random) => ({
  a: randomTriangle(shape, random, 1, () => 1).scaled(anyExponent(random)),
  b: random.matrix(shape.n, 1).scaled(anyExponent(random)),
});

const gradedDiagonal: Draw = (shape, random) => {
  const moduli = Array.from({ length: shape.n }, () => Math.min(1, anyExponent(random)));
  return { a: randomTriangle(shape, random, 1, (j) => moduli[j]), b: random.matrix(shape.n, 1) };
};

function type(name: string, words: string, draw: Draw, more: Partial<TriangularType> = {}): TriangularType {
  return {
    name,
    words,
    overflows: true,
    diag: 'N',
    ...more,
    make(shape, random) {
      const { a, b } = draw(shape, random);
      return { a: a.rounded(random.precision), b: b.rounded(random.precision) };
    },
  };
}

function zeroPivot(place: string, badPivot: (n: number) => number, from?: 'quick'): TriangularType {
  const draw: Draw = (shape, random) => ({
    a: randomTriangle(shape, random, 1, (j) => (j + 1 === badPivot(shape.n) ? 0 : 2)),
    b: random.matrix(shape.n, 1).scaled(2),
  });
  return type(`zero-${place}`, `random, and the ${place} entry of the diagonal is zero`, draw, { badPivot, from });
}

const stress = { from: 'stress' } as const;

// biome-ignore format: one type a line
export const overflowTypes: readonly TriangularType[] = [
  type('large-b', 'random, with b near overflow', largeRightSide(() => 2)),
  type('tiny-pivot-light', 'the first pivot is the safe minimum, and column sums are below 1', tinyFirstPivot(true)),
  type('tiny-pivot', 'the first pivot is the safe minimum', tinyFirstPivot(false)),
  type('tiny-diagonal', 'diagonal, with half of the entries of A and b the safe minimum', tinyDiagonal),
  type('growing', 'bidiagonal, with a solution that grows to overflow', growingBidiagonal),
  zeroPivot('middle', (n) => (n >> 1) + 1),
  type('huge-row', 'one row near overflow, whose terms nearly cancel', hugeRow),
  type('unit-large-b', 'random with a unit diagonal, and b near overflow', largeRightSide(), { diag: 'U' }),
  type('near-overflow', 'every entry near overflow', nearOverflow, stress),
  zeroPivot('first', () => 1, 'quick'),
  zeroPivot('last', (n) => n, 'quick'),
  type('huge-product', 'the identity with one huge entry in the corner, and b huge', hugeProduct, { from: 'standard' }),
  type('scaled-apart', 'random, with A and b each scaled by any power of two', scaledApart, stress),
  type('graded-diagonal', 'random, with pivots of every size down to underflow', gradedDiagonal, stress),
];
