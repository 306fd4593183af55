/** The triangular and block triangular matrices from which netlib builds its pencils, with the draws of LATM4. */

import { twoByTwo } from './matrix/arrange.ts';
import { abs, scale } from './matrix/complex.ts';
import { Matrix } from './matrix/matrix.ts';
import type { Distribution, Random } from './matrix/random.ts';

/** A diagonal of `count` entries at place k, counted from 0. `first` is what 'counting' starts with. */
const diagonals = {
  counting: (k: number, _count: number, _least: number, first: number): number => first + k,
  ones: (): number => 1,
  clustered: (k: number, _count: number, least: number): number => (k === 0 ? 1 : least),
  even: (k: number, count: number, least: number): number =>
    k === 0 ? 1 : ((count - 1 - k) * (1 - least)) / (count - 1) + least,
  geometric: (k: number, count: number, least: number): number => (k === 0 ? 1 : least ** (k / (count - 1))),
};

export interface Latm4 {
  /** 'jordan' has ones below the diagonal. 'singular' is a Jordan block and an identity, of odd order in all. */
  readonly form: 'zero' | 'identity' | 'jordan' | 'singular' | 'logarithmic' | keyof typeof diagonals;
  /** How many entries at the top and at the bottom of a diagonal are zero. */
  readonly zeros?: readonly [number, number];
  readonly reversed?: boolean;
  /** Random signs or phases. A real matrix also gets random 2×2 blocks with the same singular values. */
  readonly signs?: boolean;
  /** The distribution of the upper triangle, if that is not zero. */
  readonly upper?: Distribution;
}

function singular(n: number, reversed: boolean): Matrix {
  const k = (n - 1) >> 1;
  const turned = (list: number[]): number[] => (reversed ? list.reverse() : list);
  return Matrix.fromDiagonals(n, n, {
    0: turned(Array.from({ length: 2 * k + 1 }, (_, j) => Number(j > k))),
    [-1]: turned(Array.from({ length: 2 * k }, (_, j) => Number(j < k))),
  });
}

/** Multiplies a diagonal 2×2 block by a random rotation on each side. */
function mixBlock(a: Matrix, j: number, random: Random): void {
  const [left, right] = [0, 1].map(() => {
    const [c, s] = [random.real(), random.real()];
    return twoByTwo(c, s, -s, c).scaled(1 / Math.hypot(c, s));
  });
  a.setBlock(j, j, left.times(a.block(j, j, 2, 2)).times(right, 'T'));
}

/** A matrix of order n at unit scale, not rounded. */
export function latm4(
  n: number,
  { form, zeros = [0, 0], reversed = false, signs, upper }: Latm4,
  random: Random,
): Matrix {
  const { complex, ulp } = random.precision;
  if (n === 0 || form === 'zero') return Matrix.zeros(n, n);
  if (form === 'identity') return Matrix.identity(n);
  if (form === 'jordan') return Matrix.fromDiagonals(n, n, { [-1]: new Array(n).fill(1) });
  if (form === 'singular') return singular(n, reversed);

  const top = Math.min(n - 1, zeros[0]);
  const count = Math.max(1, n - zeros[1] - top);
  const sizes = Array.from({ length: count }, (_, k) =>
    form === 'logarithmic' ? ulp ** random.uniform() : diagonals[form](k, count, ulp, top + 1 - zeros[0]),
  );
  const entries = sizes.map((size) => {
    if (!signs || size === 0) return size;
    if (!complex) return random.uniform() > 0.5 ? -size : size;
    const phase = random.complex('N');
    return scale(phase, size / abs(phase));
  });
  if (reversed) entries.reverse();
  const a = Matrix.zeros(n, n, complex);
  for (const [k, entry] of entries.entries()) a.put(top + k, top + k, entry);

  const blocks = signs && !complex;
  if (blocks) for (let j = top; j + 1 < top + count; j += 2) if (random.uniform() > 0.5) mixBlock(a, j, random);
  if (!upper) return a;
  if (blocks) for (let j = 1; j < n; j++) if (a.re(j, j - 1) === 0) a.put(j - 1, j, random.scalar(upper));
  for (let j = 1; j < n; j++) for (let i = 0; i < (blocks ? j - 1 : j); i++) a.put(i, j, random.scalar(upper));
  return a;
}
