/** The random matrices that the RFP kernels share. */
import { lazy } from '../../../../matgen/matrix/arena.ts';
import { scale } from '../../../../matgen/matrix/complex.ts';
import { type Matrix, unitScale } from '../../../../matgen/matrix/matrix.ts';
import { Random } from '../../../../matgen/matrix/random.ts';
import { type RfpForm, toRfp } from '../../../../matgen/matrix/rfp.ts';
import { phase } from '../../../../matgen/types/triangular/unit-triangular.ts';
import { type Expect, orders, qualified, type Settings, sweep } from '../../../kit/index.ts';

/** The layout differs between even and odd orders, so each range has both. */
export const rfpOrders = orders('n', {
  quick: [0, 1, 2, 5, 6],
  standard: [0, 1, 2, 3, 5, 6, 10, 11, 50, 67, 131],
  stress: [0, 1, 2, 3, 4, 5, 6, 7, 10, 11, 50, 67, 131, 262],
});

export const forms = { transr: ['N', 'C'], uplo: ['U', 'L'] } as const;

/** The other dimension of a rectangular operand. */
export const widths = ({ n }: { n: number }, { lists, sizes, level }: Settings): readonly number[] =>
  (lists?.n && (sizes ?? lists.n)) ?? (n > 20 ? [19] : level === 'quick' ? [3] : [0, 1, 4, 19]);

/** Each value is computed once, when it is first asked for. Ask before making other matrices, as for `lazy`. */
function remembered<T>(): (key: string, compute: () => T) => T {
  const known = new Map<string, () => T>();
  return (key, compute) => {
    if (!known.has(key)) known.set(key, lazy(compute));
    return (known.get(key) as () => T)();
  };
}

/** The parameter `diagonal`: whether a Hermitian input has imaginary parts there, which a routine should ignore. */
export const diagonals = ({ n }: { n: number }, { precision }: Settings): readonly ('' | 'complex')[] =>
  precision.complex && n > 0 ? ['', 'complex'] : [''];

/** A Hermitian matrix in RFP storage. Where `diagonal` says so, it gets imaginary parts there of the size of its entries. */
export function hermitianRfp(a: Matrix, form: RfpForm & { diagonal: string }): Matrix {
  const given = a.copy();
  const size = 1 / unitScale(a.normMax());
  if (form.diagonal) for (let i = 0; i < a.rows; i++) given.set(i, i, a.re(i, i), size);
  return toRfp(given, form);
}

export const withDiagonal = (expect: Expect, diagonal: string): Expect =>
  qualified(expect, diagonal && 'with imaginary parts on the diagonal');

export const randomMatrices = sweep({ n: rfpOrders })
  .generate(({ n, random, precision }) => {
    const square = random.matrix(n, n);
    // Its triangles have a moderate condition number at any order, with either kind of diagonal.
    const dominant = square.scaled(1 / Math.sqrt(Math.max(1, n)));
    for (let i = 0; i < n; i++) dominant.put(i, i, scale(phase(random), 1.5 + random.uniform()));
    const shared = remembered<Matrix>();
    const { iseed } = random;
    return {
      square,
      hermitian: square.mirrored('L'),
      dominant: dominant.rounded(precision),
      shared,
      operand: (rows: number, cols: number): Matrix =>
        shared(`${rows}×${cols}`, () => new Random(iseed, precision).matrix(rows, cols)),
    };
  }, 'with random entries')
  .each(forms);
