/** Every norm of a matrix in every storage, against the norm of the dense matrix that the storage stands for. */
import { representable, scalarError, sumOfSquaresError } from '../../../../checks/auxiliary/scalars.ts';
import { scoped } from '../../../../matgen/matrix/arena.ts';
import { indices } from '../../../../matgen/matrix/lists.ts';
import { ALL, type Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { Random } from '../../../../matgen/matrix/random.ts';
import { realAt } from '../../../../matgen/types/auxiliary/exponents.ts';
import type { Context, Expect, Problems, Result, Test } from '../../../kit/index.ts';
import type { Signature } from '../../../signature/index.ts';
import * as routines from './norms.signatures.ts';
import { partners, rectangles, squares, vectors, zone } from './problems.ts';

type Norm = 'M' | '1' | 'O' | 'I' | 'F' | 'E';

const definitions: Readonly<Record<Norm, (a: Matrix) => number>> = {
  M: (a) => a.normMax(),
  1: (a) => a.norm1(),
  O: (a) => a.norm1(),
  I: (a) => a.normInf(),
  F: (a) => a.normFrobenius(),
  E: (a) => a.normFrobenius(),
};

type Scaled = { readonly exponent: number; readonly n: number };
const norm = ({ exponent }: Scaled): readonly Norm[] =>
  exponent === 0 ? ['M', '1', 'O', 'I', 'F', 'E'] : ['M', '1', 'I', 'F'];
const widths = ({ exponent, n }: Scaled): number[] => (exponent === 0 ? [...new Set([0, 1, n >> 1, n + 1])] : [2]);
const uplo = ['U', 'L'] as const;
const diag = ['N', 'U'] as const;

/** The entries that a loop is likeliest to miss: those of a small matrix, else the ends of some columns and rows. */
function edges({ rows, cols }: Matrix, dense: Matrix, random: Random): [number, number][] {
  if (rows * cols <= 16) return indices(rows * cols).map((k) => [k % rows, Math.floor(k / rows)]);
  const ends = (count: number, stored: (k: number) => boolean): number[] => {
    const places = indices(count).filter(stored);
    return [...places.slice(0, 1), ...places.slice(-2)];
  };
  const [row, column] = [random.integer(0, rows - 1), random.integer(0, cols - 1)];
  return [
    ...[0, column, cols - 1].flatMap((j) =>
      ends(rows, (i) => dense.abs(i, j) > 0).map((i): [number, number] => [i, j]),
    ),
    ...ends(cols, (j) => dense.abs(row, j) > 0).map((j): [number, number] => [row, j]),
  ];
}

function judgeNorm(
  { a, norm, type, exponent, precision, random }: { a: Matrix } & Options & Context,
  meant: (a: Matrix) => Matrix,
  compute: (a: Matrix) => { returns: number; expect: Expect },
): void {
  const order = norm === 'M' ? 1 : Math.max(1, a.rows, a.cols);
  const frobenius = norm === 'F' || norm === 'E';
  const formula = `|result − ${frobenius ? '|A|_F' : '|A|'}| / (|A| n ulp)${zone(precision, exponent)}`;
  const check = (given: Matrix): void => {
    const exact = definitions[norm](meant(given));
    const { returns, expect } = compute(given);
    if (Number.isNaN(exact)) expect.usually('the norm of a matrix with a NaN is NaN', Number.isNaN(returns));
    else if (representable(exact, precision, order)) {
      // One running sum of all the squares may lose an ulp on each.
      expect.ratio(formula, scalarError(exact, returns, order), () =>
        scalarError(exact, returns, frobenius ? a.size : order),
      );
    }
  };
  check(a);
  if (type !== 1 || exponent !== 0 || norm === 'O' || norm === 'E') return;
  // Among many entries a lost one may not show, unless it outweighs the rest.
  for (const [k, [i, j]] of edges(a, meant(a), random).entries()) {
    for (const value of k % 2 === 0 || a.size <= 16 ? [-8 * a.size, Number.NaN] : [8 * a.size]) {
      scoped(() => {
        const changed = a.copy();
        changed.set(i, j, value, a.im(i, j));
        check(changed);
      });
    }
  }
}

type Options = { norm: Norm; type: number; exponent: number } & Partial<
  Record<'uplo' | 'diag' | 'k' | 'kl' | 'ku', unknown>
>;

/** `meant` gives the dense matrix that the routine is to see in A, and `store` the arguments that hold A. */
const normTest = <P extends Options>(
  routine: Signature,
  problems: Problems<P, { a: Matrix }>,
  meant: (a: Matrix, options: P) => Matrix,
  store = (a: Matrix): object => ({ a }),
): Test =>
  problems.test(routine, (context) => {
    const { norm, uplo, diag, k, kl, ku, call } = context;
    const options: Record<string, unknown> = { norm, uplo, diag, k, kl, ku };
    const compute = (a: Matrix) => call(routine, { ...options, ...store(a) }) as Result<typeof lange>;
    judgeNorm(context, (a) => meant(a, context), compute);
  });

const { lange, langb, langt, lanhs, lanst, lantr, lantp, lantb, lassq } = routines;

export const generalNorms: readonly Test[] = [
  normTest(lange, rectangles.each({ norm }), (a) => a),
  normTest(langb, squares.each({ norm, kl: widths, ku: widths }), (a, { kl, ku }) => a.band(kl, ku)),
  normTest(
    langt,
    squares.each({ norm }),
    (a) => a.band(1, 1),
    (a) => ({ dl: a.diagonal(-1), d: a.diagonal(), du: a.diagonal(1) }),
  ),
  normTest(lanhs, squares.each({ norm }), (a) => a.band(1, ALL)),
];

/** The Hermitian routines must ignore the imaginary parts that the diagonal has here. */
const mirroredNorms = (trans: 'T' | 'C', full: Signature, packed: Signature, band: Signature): Test[] => [
  ...[full, packed].map((routine) =>
    normTest(routine, squares.each({ norm, uplo }), (a, { uplo }) => a.mirrored(uplo, trans)),
  ),
  normTest(band, squares.each({ norm, uplo, k: widths }), (a, { k, uplo }) => a.band(k, k).mirrored(uplo, trans)),
];

export const symmetricNorms = mirroredNorms('T', routines.lansy, routines.lansp, routines.lansb);
export const hermitianNorms = mirroredNorms('C', routines.lanhe, routines.lanhp, routines.lanhb);

export const tridiagonalNorm = normTest(
  lanst,
  squares.each({ norm }),
  (a) => a.band(1, 0).mirrored('L'),
  (a) => ({ d: a.diagonal().toArray(), e: a.diagonal(-1) }),
);

const trapezoids = rectangles.each({ norm, uplo, diag }).where(({ m, n, uplo }) => (uplo === 'U' ? m <= n : n <= m));
const triangles = squares.each({ norm, uplo, diag });

export const triangularNorms: readonly Test[] = [
  normTest(lantr, trapezoids, (a, { uplo, diag }) => a.triangle(uplo, diag)),
  normTest(lantp, triangles, (a, { uplo, diag }) => a.triangle(uplo, diag)),
  normTest(lantb, triangles.each({ k: widths }), (a, { k, uplo, diag }) => a.band(k, k).triangle(uplo, diag)),
];

const SUM = '|scale √sumsq − |x|| / (|x| n ulp)';

export const sumsOfSquares: readonly Test[] = [
  // Callers begin with either form of an empty sum, and hand each result to the next call.
  vectors
    .each({ incx: [1, 3, -1, -2], scale: [0, 1] })
    .test(lassq, ({ a: x, n, incx, scale, exponent, precision, call, since }) => {
      const empty = { scale, sumsq: 1 - scale };
      // INCX had to be positive, and the complex routines took SUMSQ to be at least 1.
      if (!since('3.10.0') && (incx < 0 || (precision.complex && empty.sumsq < 1))) return;
      const once = call(lassq, { x, incx, ...empty });
      once.expect.ratio(SUM + zone(precision, exponent), sumOfSquaresError(empty, x, once));
      const twice = call(lassq, { x, incx, scale: once.scale, sumsq: once.sumsq });
      twice.expect.ratio(
        `${SUM}, going on from its own sum${zone(precision, exponent)}`,
        sumOfSquaresError(empty, x.pickColumns([0, 0]), twice),
      );
      if (n === 0) return;
      const spoiled = x.copy();
      spoiled.set(n >> 1, 0, Number.NaN);
      const { expect, ...sum } = call(lassq, { x: spoiled, incx, ...empty });
      expect.usually('a sum with a NaN is NaN', Number.isNaN(sum.scale * sum.sumsq));
    }),
  vectors.each({ other: partners }).test(lassq, ({ a: x, exponent, other, precision, random, call }) => {
    const before = { scale: Math.abs(realAt(other, random)), sumsq: Math.abs(realAt(random.integer(0, 6), random)) };
    const after = call(lassq, { x, incx: 1, ...before });
    after.expect.ratio(
      `${SUM}, going on from a given sum${zone(precision, exponent, other)}`,
      sumOfSquaresError(before, x, after),
    );
  }),
];
