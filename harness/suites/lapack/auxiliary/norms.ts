/** Every norm of a matrix in every storage, against the norm of the dense matrix that the storage stands for. */
import { representable, scalarError, sumOfSquaresError } from '../../../../checks/auxiliary/scalars.ts';
import { scoped } from '../../../../matgen/matrix/arena.ts';
import { indices } from '../../../../matgen/matrix/lists.ts';
import { ALL, type Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { Random } from '../../../../matgen/matrix/random.ts';
import { realAt } from '../../../../matgen/types/auxiliary/exponents.ts';
import type { Context, Expect, Test } from '../../../kit/index.ts';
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
  { a, norm, type, exponent, precision, random }: { a: Matrix; norm: Norm; type: number; exponent: number } & Context,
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

const { lange, langb, langt, lanhs, lanst, lantr, lantp, lantb, lassq } = routines;

export const generalNorms: readonly Test[] = [
  rectangles.each({ norm }).test(lange, (c) =>
    judgeNorm(
      c,
      (a) => a,
      (a) => c.call(lange, { norm: c.norm, a }),
    ),
  ),
  squares.each({ norm, kl: widths, ku: widths }).test(langb, (c) =>
    judgeNorm(
      c,
      (a) => a.band(c.kl, c.ku),
      (a) => c.call(langb, { norm: c.norm, kl: c.kl, ku: c.ku, a }),
    ),
  ),
  squares.each({ norm }).test(langt, (c) =>
    judgeNorm(
      c,
      (a) => a.band(1, 1),
      (a) => c.call(langt, { norm: c.norm, dl: a.diagonal(-1), d: a.diagonal(), du: a.diagonal(1) }),
    ),
  ),
  squares.each({ norm }).test(lanhs, (c) =>
    judgeNorm(
      c,
      (a) => a.band(1, ALL),
      (a) => c.call(lanhs, { norm: c.norm, a }),
    ),
  ),
];

/** The Hermitian routines must ignore the imaginary parts that the diagonal has here. */
const mirroredNorms = (
  trans: 'T' | 'C',
  full: typeof routines.lansy,
  packed: typeof routines.lansp,
  band: typeof routines.lansb,
): Test[] => [
  ...[full, packed].map((routine) =>
    squares.each({ norm, uplo }).test(routine, (c) =>
      judgeNorm(
        c,
        (a) => a.mirrored(c.uplo, trans),
        (a) => c.call(routine, { norm: c.norm, uplo: c.uplo, a }),
      ),
    ),
  ),
  squares.each({ norm, uplo, k: widths }).test(band, (c) =>
    judgeNorm(
      c,
      (a) => a.band(c.k, c.k).mirrored(c.uplo, trans),
      (a) => c.call(band, { norm: c.norm, uplo: c.uplo, k: c.k, a }),
    ),
  ),
];

export const symmetricNorms = mirroredNorms('T', routines.lansy, routines.lansp, routines.lansb);
export const hermitianNorms = mirroredNorms('C', routines.lanhe, routines.lanhp, routines.lanhb);

export const tridiagonalNorm = squares.each({ norm }).test(lanst, (c) =>
  judgeNorm(
    c,
    (a) => a.band(1, 0).mirrored('L'),
    (a) => c.call(lanst, { norm: c.norm, d: a.diagonal().toArray(), e: a.diagonal(-1) }),
  ),
);

export const triangularNorms: readonly Test[] = [
  rectangles
    .each({ norm, uplo, diag })
    .where(({ m, n, uplo }) => (uplo === 'U' ? m <= n : n <= m))
    .test(lantr, (c) =>
      judgeNorm(
        c,
        (a) => a.triangle(c.uplo, c.diag),
        (a) => c.call(lantr, { norm: c.norm, uplo: c.uplo, diag: c.diag, a }),
      ),
    ),
  squares.each({ norm, uplo, diag }).test(lantp, (c) =>
    judgeNorm(
      c,
      (a) => a.triangle(c.uplo, c.diag),
      (a) => c.call(lantp, { norm: c.norm, uplo: c.uplo, diag: c.diag, a }),
    ),
  ),
  squares.each({ norm, uplo, diag, k: widths }).test(lantb, (c) =>
    judgeNorm(
      c,
      (a) => a.band(c.k, c.k).triangle(c.uplo, c.diag),
      (a) => c.call(lantb, { norm: c.norm, uplo: c.uplo, diag: c.diag, k: c.k, a }),
    ),
  ),
];

const SUM = '|scale √sumsq − |x|| / (|x| n ulp)';

export const sumsOfSquares: readonly Test[] = [
  // Callers begin with either form of an empty sum, and hand each result to the next call.
  vectors
    .each({ incx: [1, 3, -1, -2], scale: [0, 1] })
    .test(lassq, ({ a: x, n, incx, scale, exponent, precision, call }) => {
      const empty = { scale, sumsq: 1 - scale };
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
