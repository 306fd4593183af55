/** The partitioned unitary matrices of netlib's CSD path, under netlib's numbers, and harder ones after them. */
import { Matrix } from '../../matrix/matrix.ts';
import type { Random } from '../../matrix/random.ts';
import { laror } from '../../unitary.ts';
import { fromLevel, type MatrixType } from '../matrix-type.ts';

/** An m×m matrix whose leading block is p×q. */
export interface Partition {
  readonly m: number;
  readonly p: number;
  readonly q: number;
}

export const angleCount = ({ m, p, q }: Partition): number => Math.min(p, m - p, q, m - q);

/** The middle factor of the CS decomposition: cosines, sines and ones, with the minus signs in the upper right block. */
export function cosineSine({ m, p, q }: Partition, theta: readonly number[]): Matrix {
  const r = theta.length;
  const [k11, k12, k21, k22] = [Math.min(p, q), Math.min(p, m - q), Math.min(m - p, q), Math.min(m - p, m - q)].map(
    (count) => count - r,
  );
  const result = Matrix.zeros(m, m);
  const place = (top: number, left: number, values: readonly number[]): void => {
    for (const [i, value] of values.entries()) result.set(top + i, left + i, value);
  };
  const ones = (count: number): number[] => new Array(count).fill(1);
  const [cosines, sines] = [theta.map(Math.cos), theta.map(Math.sin)];
  place(0, 0, [...ones(k11), ...cosines]);
  place(
    k11,
    q + k22,
    [...sines, ...ones(k12)].map((value) => -value),
  );
  place(p + k22, k11, [...sines, ...ones(k21)]);
  place(p, q, [...ones(k22), ...cosines]);
  return result;
}

function withAngles(shape: Partition, theta: readonly number[], random: Random): Matrix {
  const { m, p, q } = shape;
  const x = cosineSine(shape, theta).copy(random.precision.complex);
  x.setBlock(0, 0, laror('L', x.block(0, 0, p, m), random));
  x.setBlock(p, 0, laror('L', x.block(p, 0, m - p, m), random));
  x.setBlock(0, 0, laror('R', x.columns(0, q), random));
  x.setBlock(0, q, laror('R', x.columns(q), random));
  return x;
}

const drawn = (count: number, draw: () => number): number[] => Array.from({ length: count }, draw);

type CsdType = MatrixType<Partition, Matrix>;

const type = (name: string, words: string, make: CsdType['make']): CsdType => ({
  name,
  words,
  make: (shape, random) => make(shape, random).rounded(random.precision),
});

export const csdTypes: readonly CsdType[] = [
  type('random', 'a random unitary matrix', ({ m }, random) => laror('L', Matrix.identity(m), random)),
  type('nearly-unitary', 'random angles, and noise of 1e-12 (1e-4 in single precision)', (shape, random) => {
    const theta = drawn(angleCount(shape), () => (Math.PI / 2) * random.uniform());
    const x = withAngles(shape, theta, random);
    const noise = Matrix.build(shape.m, shape.m, false, () => random.real()).op('T');
    return x.plus(noise, random.precision.single ? 1e-4 : 1e-12);
  }),
  type('clustered', 'clustered angles', (shape, random) => {
    let sum = 0;
    const sums = drawn(angleCount(shape) + 1, () => {
      sum += 10 ** (-random.uniform() * (random.precision.single ? 10 : 18));
      return sum;
    });
    const theta = sums.slice(0, -1).map((value) => (Math.PI / 2) * (value / sum));
    return withAngles(shape, theta, random);
  }),
  type('permutation', 'a permutation with signs', ({ m }, random) => {
    const x = Matrix.identity(m, m, random.precision.complex);
    for (let i = 0; i < m; i++) {
      const j = random.integer(0, m - 1);
      if (j === i) continue;
      const turned = x.columns(i, i + 1).scaled(-1);
      x.setBlock(0, i, x.columns(j, j + 1));
      x.setBlock(0, j, turned);
    }
    return x;
  }),
  ...fromLevel('stress', [
    type('extreme-angles', 'angles at 0 or π/2, or within √ulp of them', (shape, random) => {
      const near = (): number => random.integer(0, 1) * random.precision.ulp ** (0.5 + random.uniform());
      const theta = drawn(angleCount(shape), () => (random.integer(0, 1) ? near() : Math.PI / 2 - near()));
      return withAngles(shape, theta, random);
    }),
    type('equal-angles', 'every angle π/4', (shape, random) =>
      withAngles(shape, new Array(angleCount(shape)).fill(Math.PI / 4), random),
    ),
  ]),
];
