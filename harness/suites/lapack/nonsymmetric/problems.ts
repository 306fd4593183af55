/** The matrices that these suites share. */

import { reflectorProduct } from '../../../../checks/qr/reflectors.ts';
import { hessenbergFactors } from '../../../../checks/reference/schur.ts';
import { lazy } from '../../../../matgen/matrix/arena.ts';
import { confined } from '../../../../matgen/matrix/arrange.ts';
import { span } from '../../../../matgen/matrix/lists.ts';
import { ALL, Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import type { Random } from '../../../../matgen/matrix/random.ts';
import type { Rows } from '../../../../matgen/types/nonsymmetric/examples.ts';
import {
  driverTypes,
  type GeneralType,
  hessenbergTypes,
  schurTypes,
} from '../../../../matgen/types/nonsymmetric/matrices.ts';
import {
  examplesFrom,
  needs,
  orders,
  type PerLevel,
  type Problems,
  type Settings,
  sweep,
  type Tuning,
  tuning,
  tunings,
  typesOf,
} from '../../../kit/index.ts';

export const sizes: PerLevel<number> = {
  quick: [0, 1, 2, 5, 17],
  standard: [0, 1, 2, 3, 5, 10, 20, 33, 67, 131],
  stress: [0, 1, 2, 3, 4, 5, 6, 7, 10, 20, 33, 67, 131, 163],
};

/** Brings the blocked reduction and the multishift QR algorithm down to small orders. */
const eager = tuning({ nb: 3, nbmin: 2, nx: 1, nmin: 11, nwin: 4, nibble: 8, nshifts: 4, acc22: 1 });

const tuningsFor = ({ n }: { n: number }, settings: Settings): readonly Tuning[] =>
  tunings({ quick: n > 11 && n <= 20 ? [eager] : [''], stress: n > 5 && n <= 33 ? ['', eager] : [''] })(n, settings);

/** The types that still run as the order grows, with the highest order of each at the standard level. */
const reach: Readonly<Record<string, number>> = {
  dense: Infinity,
  reducible: 67,
  cyclic: 33,
  'ill-conditioned-random': 33,
  'schur-random': Infinity,
  'schur-pairs': 33,
  'schur-defective': 33,
};

function isWorthRunning(name: string, n: number, { level, types, sizes }: Settings): boolean {
  if (types || (sizes && n <= 50)) return true;
  if (level === 'quick') return n === 2 || name in reach;
  return n <= (reach[name] ?? 20) * (level === 'stress' ? 2 : 1);
}

/** The least and the greatest power of two by which a matrix of entries near 1 may be scaled. */
export type Range = (precision: Precision) => readonly [number, number];

/** For routines that scale their input: from the subnormal numbers to where the norm would overflow. */
export const wholeRange: Range = ({ safeMin, overflow }) => [
  Math.log2(safeMin) - 8,
  Math.round(Math.log2(overflow)) - 4,
];

/** The others take what is below n safmin / ulp for zero, which must itself be below ulp |A|. */
export const safeRange: Range = ({ safeMin, ulp }) => [Math.log2(safeMin / ulp ** 2) + 6, Math.log2(ulp / safeMin) - 6];

/** 'Not scaled', and at the stress level exponents over the range: all near its ends, and some between. */
export function exponents(range: Range, { level, precision }: Settings): (number | '')[] {
  if (level !== 'stress') return [''];
  const [least, most] = range(precision);
  const all = span(least, most);
  return ['', ...all.filter((e) => e < least + 12 || e > most - 12 || e % (precision.single ? 3 : 13) === 0)];
}

export interface Posed {
  readonly n: number;
  readonly type: number;
  readonly scale: number | '';
  readonly tuning: Tuning;
}

/** Every order and type of a table, with what `derive` makes of each matrix. */
export function matricesOf<D extends object>(
  table: readonly GeneralType[],
  range: Range,
  derive: (a: Matrix, random: Random) => D,
): Problems<Posed, D> {
  const isScaled = (type: number, n: number): boolean =>
    ['dense', 'schur-random'].includes(table[type - 1].name) && (n === 2 || n === 5);
  // A table without it is one of Schur forms, for which a user's matrix will not do.
  const dense = table.findIndex(({ name }) => name === 'dense') + 1;
  return sweep({ n: orders('n', sizes), type: typesOf(table) })
    .limit(({ n, type }, settings) => isWorthRunning(table[type - 1].name, n, settings))
    .and({
      scale: ({ n, type }, settings) => (isScaled(type, n) ? exponents(range, settings) : ['' as const]),
      tuning: tuningsFor,
    })
    .adopting(dense > 0 ? [needs.square] : undefined, () => ({ type: dense, scale: '' }))
    .generate(({ n, type, scale, random, precision, adopted }) => {
      const a = adopted ?? table[type - 1].make({ n }, random);
      return derive(scale === '' ? a : a.scaled(2 ** scale).rounded(precision), random);
    });
}

export const general = matricesOf(driverTypes, wholeRange, (a) => ({ a }));

/** The unitary matrix of the reflectors that a reduction of rows and columns ILO to IHI leaves in A and TAU. */
export function hessenbergQ(a: Matrix, tau: Matrix, ilo: number, ihi: number): Matrix {
  const q = Matrix.identity(a.rows, a.rows, a.complex);
  const m = ihi - ilo;
  if (m > 0) q.setBlock(ilo, ilo, reflectorProduct('QR', a.block(ilo, ilo - 1, m, m), tau.block(ilo - 1, 0, m, 1)));
  return q;
}

/** A matrix that is triangular outside ILO:IHI, and our own reduction of it, rounded: A = Q H Qᴴ. */
export interface Reduction {
  readonly a: Matrix;
  readonly ilo: number;
  readonly ihi: number;
  readonly factors: { readonly a: Matrix; readonly tau: Matrix };
  readonly h: Matrix;
  readonly q: Matrix;
}

export function reduction(whole: Matrix, precision: Precision, ilo = 1, ihi = whole.rows): Reduction {
  const a = confined(whole, ilo, ihi);
  const exact = hessenbergFactors(a, ilo, ihi);
  const factors = { a: exact.a.rounded(precision), tau: exact.tau.rounded(precision) };
  return {
    a,
    ilo,
    ihi,
    factors,
    h: factors.a.band(1, ALL),
    q: hessenbergQ(factors.a, factors.tau, ilo, ihi).rounded(precision),
  };
}

export const reducible = matricesOf(hessenbergTypes, safeRange, (a, { precision }) => ({
  a,
  reduced: {
    whole: lazy(() => reduction(a, precision)),
    inner: lazy(() => reduction(a, precision, 2 + (a.rows >> 3), a.rows - 1 - (a.rows >> 2))),
  },
}));

/** With all rows active, as netlib has it, and with ILO > 1 and IHI < N. */
export const byActiveRows = reducible.each({
  active: ({ n }): ('whole' | 'inner')[] => (n < 3 ? ['whole'] : ['whole', 'inner']),
});

export const schurForms = matricesOf(schurTypes, safeRange, (t) => ({ t }));

export const toMatrix = (rows: Rows, precision: Precision): Matrix =>
  Matrix.fromRows(rows).copy(precision.complex).rounded(precision);

/** The input file's examples under this key of its data, else our own. */
export function examplesOf<E>(key: string, own: readonly E[]): Problems<{ example: number }, { given: E }> {
  const all = ({ data }: Settings): readonly E[] => (data as Record<string, E[]> | undefined)?.[key] ?? own;
  return examplesFrom(all, (given) => ({ given }));
}
