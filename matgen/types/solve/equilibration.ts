/** Matrices whose rows and columns differ widely in size. The first three are those of netlib's EQ path. */
import { Matrix } from '../../matrix/matrix.ts';
import type { Random } from '../../matrix/random.ts';
import type { Dimensions, MatrixType } from '../matrix-type.ts';

/** (−10)^(i + j), counted from 1. Past order 5 the exponents start again, to stay in range. */
const powers = ({ m, n }: Dimensions, { precision }: Random): Matrix =>
  Matrix.build(m, n, precision.complex, (i, j) => (-10) ** ((i % 5) + (j % 5) + 2)).rounded(precision);

function withZeroLine(line: 'row' | 'column'): MatrixType<Dimensions, Matrix> {
  return {
    name: `zero-${line}`,
    words: `powers of ten, with the last ${line} but one zero`,
    make({ m, n }, random) {
      const a = powers({ m, n }, random);
      if (line === 'row') a.setBlock(Math.max(0, m - 2), 0, Matrix.zeros(1, n));
      else a.setBlock(0, Math.max(0, n - 2), Matrix.zeros(m, 1));
      return a;
    },
  };
}

/** Random entries, with rows and columns scaled at random about safeMin^centre, each by up to safeMin^±spread. */
function scattered(name: string, words: string, centre: number, spread: number): MatrixType<Dimensions, Matrix> {
  return {
    name,
    words: `random, ${words}`,
    from: centre === 0 ? 'quick' : 'standard',
    make({ m, n }, random) {
      const { precision } = random;
      const factors = (count: number): number[] =>
        Array.from({ length: count }, () => precision.safeMin ** (centre / 2 + spread * random.real()));
      const away = (x: number): number => x + Math.sign(x) / 2;
      const entries = Matrix.build(m, n, precision.complex, () => ({ re: away(random.real()), im: random.real() }));
      return entries.scaleRows(factors(m)).scaleColumns(factors(n)).rounded(precision);
    },
  };
}

export const equilibrationTypes: readonly MatrixType<Dimensions, Matrix>[] = [
  { name: 'powers', words: 'powers of ten', make: powers },
  withZeroLine('row'),
  withZeroLine('column'),
  scattered('scattered', 'with rows and columns of widely different sizes', 0, 0.2),
  scattered('scattered-small', 'near underflow', 0.94, 0.02),
  scattered('scattered-large', 'near overflow', -0.94, 0.02),
];
