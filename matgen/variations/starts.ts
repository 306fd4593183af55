/** Matrices for a search to start from: a pattern of zeros with a kind of entry, or a spectrum in clusters. */
import { Matrix } from '../matrix/matrix.ts';
import type { Random } from '../matrix/random.ts';
import { laror } from '../unitary.ts';
import { anySign, anySmall, chance, oneOf, smallWhole, tellingSmall } from './draws.ts';

/** Whether an entry may be other than zero. */
type Pattern = (i: number, j: number, random: Random) => boolean;

const tridiagonal: Pattern = (i, j) => Math.abs(i - j) <= 1;

/** Most algorithms iterate on a condensed form, which a matrix that has it reaches without rounding. */
const patterns: readonly Pattern[] = [
  () => true,
  tridiagonal,
  tridiagonal,
  (i, j) => j === i || j === i + 1,
  (i, j) => i === j || i === j + 1,
  (i, j) => i <= j + 1,
  (i, j) => i === j || i === 0 || j === 0,
  (_, __, random) => chance(0.3, random),
];

/** A few values, each met many times, exactly or nearly. */
function clustered(random: Random): () => number {
  const centres = Array.from({ length: random.integer(1, 4) }, () =>
    chance(1 / 2, random) ? smallWhole(random) : random.real() * anySmall(random, 1 / 2),
  );
  const [width, depth] = [tellingSmall(random), oneOf([0, 0, 1 / 4, 1], random)];
  return () => oneOf(centres, random) + width * random.real() * anySmall(random, depth);
}

/** Each gives the draw of one entry. */
const kinds: readonly ((random: Random) => () => number)[] = [
  (random) => () => random.real(),
  (random) => () => smallWhole(random),
  (random) => {
    const depth = 1.5 * random.uniform();
    return () => anySign(random) * anySmall(random, depth);
  },
  (random) => {
    const small = tellingSmall(random);
    return () => (chance(1 / 2, random) ? small : 1) * random.real();
  },
  clustered,
];

export function startingMatrix(rows: number, cols: number, random: Random): Matrix {
  const { complex } = random.precision;
  if (chance(0.15, random)) {
    const a = Matrix.diagonal(Array.from({ length: Math.min(rows, cols) }, clustered(random)), rows, cols);
    return laror(rows === cols ? 'C' : 'L', a.copy(complex), random);
  }
  const pattern = oneOf(patterns, random);
  const [on, off] = [oneOf(kinds, random)(random), oneOf(kinds, random)(random)];
  const weight = chance(0.3, random) ? tellingSmall(random) : 1;
  const isComplex = complex && chance(0.7, random);
  return Matrix.build(rows, cols, complex, (i, j) => {
    if (!pattern(i, j, random)) return 0;
    const part = (): number => (i === j ? on() : weight * off());
    return { re: part(), im: isComplex ? part() : 0 };
  });
}
