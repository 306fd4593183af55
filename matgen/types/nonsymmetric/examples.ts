/** Small matrices whose condition numbers are known: the form that netlib's files give them in, and our own. */
import { type Complex, complex, polar } from '../../matrix/complex.ts';

export type Rows = readonly (readonly (number | Complex)[])[];

/** Reciprocal condition numbers: S of an eigenvalue or of the mean of several, SEP of their invariant subspace. */
interface Known {
  readonly s: number;
  readonly sep: number;
}

interface Ordered {
  readonly a: Rows;
  /** The eigenvalues are counted by ascending real part, or by imaginary part if this is set. */
  readonly byImaginary?: boolean;
  /** The relative accuracy of its numbers, unless they are exact. */
  readonly accuracy?: number;
}

export interface EigenvalueExample extends Ordered {
  readonly values: readonly (Known & { readonly w: Complex })[];
}

export interface ClusterExample extends Ordered, Known {
  /** The places of the chosen eigenvalues, from 1. */
  readonly select: readonly number[];
}

const rowsOf = (n: number, entry: (i: number, j: number) => number): Rows =>
  Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => entry(i, j)));

const gap = (x: readonly Complex[], y: readonly Complex[]): number =>
  Math.min(...x.flatMap((p) => y.map((q) => Math.hypot(p.re - q.re, p.im - q.im))));

/** The eigenvalues of a normal matrix have S = 1, and SEP is their distance from the others. */
function normal(a: Rows, eigenvalue: (k: number) => Complex): EigenvalueExample {
  const all = a.map((_, k) => eigenvalue(k)).sort((x, y) => x.re - y.re);
  return { a, values: all.map((w, k) => ({ w, s: 1, sep: gap([w], all.toSpliced(k, 1)) })) };
}

/** At order 2, SEP = |λ₁ − λ₂| and S = SEP / √(SEP² + t²), where t² = ‖A‖²_F − |λ₁|² − |λ₂|². */
function orderTwo(a: number, b: number, c: number, d: number): EigenvalueExample {
  const square = (a - d) ** 2 + 4 * b * c;
  const sep = Math.sqrt(Math.abs(square));
  const s = sep / Math.hypot(sep, square > 0 ? b - c : Math.hypot(a - d, b + c));
  const eigenvalue = (half: number): Complex => (square > 0 ? complex((a + d) / 2 + half) : complex((a + d) / 2, half));
  return {
    a: rowsOf(2, (i, j) => [a, b, c, d][2 * i + j]),
    values: [-sep / 2, sep / 2].map((half) => ({ w: eigenvalue(half), s, sep })),
  };
}

const secondDifference = (n: number): EigenvalueExample =>
  normal(
    rowsOf(n, (i, j) => [2, -1][Math.abs(i - j)] ?? 0),
    (k) => complex(2 - 2 * Math.cos(((k + 1) * Math.PI) / (n + 1))),
  );

const cyclicShift = (n: number): EigenvalueExample =>
  normal(
    rowsOf(n, (i, j) => Number(i === (j + 1) % n)),
    (k) => polar(1, (2 * k * Math.PI) / n),
  );

const jordan: EigenvalueExample = {
  a: rowsOf(4, (i, j) => [3, 1][j - i] ?? 0),
  values: Array(4).fill({ w: complex(3), s: 0, sep: 0 }),
};

export const eigenvalueExamples: readonly EigenvalueExample[] = [
  orderTwo(1, 100, 0, 2),
  orderTwo(3, 40, 0.25, -2),
  orderTwo(1, 64, -0.0625, 1),
  orderTwo(2, -9, 4, -1),
  secondDifference(4),
  secondDifference(9),
  cyclicShift(5),
  cyclicShift(8),
  jordan,
];

/** The first m eigenvalues of an example that is normal or of order 2. */
function leading({ a, values }: EigenvalueExample, m: number): ClusterExample {
  const all = values.map(({ w }) => w);
  const select = all.slice(0, m).map((_, k) => k + 1);
  return { a, select, s: values[0].s, sep: gap(all.slice(0, m), all.slice(m)) };
}

export const clusterExamples: readonly ClusterExample[] = [
  leading(orderTwo(1, 100, 0, 2), 1),
  leading(orderTwo(3, 40, 0.25, -2), 1),
  leading(secondDifference(4), 2),
  leading(secondDifference(9), 3),
  leading(cyclicShift(5), 2),
  leading(cyclicShift(8), 5),
];
