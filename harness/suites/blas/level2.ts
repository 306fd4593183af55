/** Level 2. Storage is the signature's business, so one test serves a full, a packed and a band matrix. */
import type { Update } from '../../../checks/blas/update.ts';
import { conj, scale } from '../../../matgen/matrix/complex.ts';
import { operandTypes, wellConditioned } from '../../../matgen/types/blas/operands.ts';
import { type Settings, sweep, type Test } from '../../kit/index.ts';
import { judgeRealDiagonal, judgeSolution, judgeUpdate, ONE, type Symmetry, symmetries, ZERO } from './judge.ts';
import * as routines from './level2.signatures.ts';
import {
  alpha,
  beta,
  hasOneLongSide,
  incrementPairs,
  incrementsOf,
  optionsPerProblem,
  range,
  type Shape,
  SMALL,
  scalarOf,
  scalars,
  shapesOf,
  sizesOf,
  TILES,
  transposes,
  type,
} from './problems.ts';

const { gemv, gbmv, symv, spmv, sbmv, skewsymv, trmv, tpmv, tbmv, trsv, tpsv, tbsv } = routines;
const { ger, geru, syr, spr, syr2, spr2, skewsyr2 } = routines;

const LARGE = { quick: [], standard: [131, 259, 701], stress: [131, 259, 701, 2051] };
const sides = {
  small: SMALL,
  tiles: { ...TILES, standard: [...range(1, 9), ...range(32, 63)] },
  thin: {
    quick: [],
    standard: [1, 2, 5, 8, 2500, 4099, 8192, 10_007],
    stress: [1, 2, 3, 5, 8, 17, 2500, 4099, 8192, 10_007, 70_001],
  },
  large: LARGE,
};
const orders = { small: SMALL, tiles: { ...TILES, standard: range(4, 70) }, large: LARGE };
const bandSides = {
  small: SMALL,
  tiles: { quick: [17], standard: [8, 17, 33, 67] },
  large: { quick: [], standard: [259] },
};

const uplo = ['U', 'L'] as const;
const nothing = (): object => ({});
const oneOfTiles = ({ shape }: { shape: Shape }): number => (shape === 'tiles' || shape === 'large' ? 1 : Infinity);

/** Netlib's rows for n columns are about half as many, and half as many more. */
const rowsFor =
  (lists: Parameters<typeof sizesOf>[0]) =>
  (known: { shape: Shape; n: number }, settings: Settings): readonly number[] =>
    settings.lists && !settings.sizes
      ? [Math.max(known.n - (known.n >> 1) - 1, 0), known.n + (known.n >> 1) + 1]
      : sizesOf(lists)(known, settings);

const bandwidths = ({ shape }: { shape: Shape }, { lists }: Settings): readonly number[] =>
  lists?.k ?? (shape === 'small' ? [0, 1, 2, 4] : [1, 7, 16, 37]);

/** Fast paths are for unit increments, so every problem gets them. It gets a sample of the other options and increments. */
const increments = ({ stride }: { stride: string }, settings: Settings): readonly string[] =>
  incrementPairs(undefined, settings).filter((pair) => (pair === '1,1') === (stride === 'unit'));
const strides = { stride: ['unit', 'other'] } as const;

const rectangles = sweep({ shape: shapesOf(sides) })
  .and({ n: sizesOf(sides) })
  .and({ m: rowsFor(sides) })
  .where(({ shape, m, n }) => hasOneLongSide(shape, m, n))
  .sample({ type }, oneOfTiles)
  .generate(nothing)
  .each(strides);

const bands = sweep({ shape: shapesOf(bandSides) })
  .and({ n: sizesOf(bandSides) })
  .and({ m: rowsFor(bandSides) })
  .sample({ kl: bandwidths, ku: bandwidths, type }, 6)
  .generate(nothing)
  .each(strides);

const generalProducts = [
  { routine: gemv, problems: rectangles },
  { routine: gbmv, problems: bands },
].map(({ routine, problems }) =>
  (problems as typeof bands)
    .sample({ alpha, beta, inc: increments, trans: transposes }, optionsPerProblem(3))
    .test(routine, ({ m, n, kl = m, ku = n, type, trans, inc, call, random, precision, ...given }) => {
      const [rows, cols] = trans === 'N' ? [m, n] : [n, m];
      const { first, second, exact } = operandTypes[type - 1].make({ terms: cols, entries: 1 }, random);
      const [a, x, y] = [first(m, n).band(kl, ku), second(cols), first(rows)];
      const [alpha, beta] = [scalarOf(given.alpha, precision), scalarOf(given.beta, precision)];
      const result = call(routine as typeof gbmv, { trans, m, n, kl, ku, alpha, a, x, beta, y, ...incrementsOf(inc) });
      judgeUpdate(
        result.expect,
        'Y',
        result.y,
        { terms: [[alpha, a.op(trans), x]], beta: cols === 0 ? ONE : beta, c: y },
        exact,
        random,
      );
    }),
);

const outerProducts = (
  [
    [ger, 'C'],
    [geru, 'T'],
  ] as const
).map(([routine, trans]) =>
  rectangles
    .sample({ alpha, inc: increments }, optionsPerProblem(1))
    .test(routine, ({ m, n, type, inc, call, random, precision, ...given }) => {
      const { first, second, exact } = operandTypes[type - 1].make({ terms: 1, entries: m * n }, random);
      const [a, x, y] = [first(m, n), first(m), second(n)];
      const alpha = scalarOf(given.alpha, precision);
      const result = call(routine, { m, n, alpha, x, y, a, ...incrementsOf(inc) });
      judgeUpdate(result.expect, 'A', result.a, { terms: [[alpha, x, y.op(trans)]], beta: ONE, c: a }, exact, random);
    }),
);

const squareSweep = sweep({ shape: shapesOf(orders) }).and({ n: sizesOf(orders) });
const squares = squareSweep
  .sample({ type }, ({ shape }) => (shape === 'large' ? 1 : Infinity))
  .generate(({ n }) => ({ k: n }))
  .each(strides);
const squareBands = squareSweep
  .sample({ k: bandwidths, type }, ({ shape }) => (shape === 'small' ? Infinity : 2))
  .generate(nothing)
  .each(strides);
const problemsFor = (routine: object) =>
  ([sbmv, tbmv, tbsv].some((banded) => banded === routine) ? squareBands : squares) as typeof squareBands;

const symmetricProduct = (routine: typeof symv | typeof sbmv, symmetry: Symmetry): Test =>
  problemsFor(routine)
    .sample({ alpha, beta, inc: increments, uplo }, optionsPerProblem(4))
    .test(routine, ({ n, k, type, uplo, inc, call, random, precision, ...given }) => {
      const { first, second, exact } = operandTypes[type - 1].make({ terms: n, entries: 1 }, random);
      const [a, x, y] = [symmetry.whole(first(n, n).band(k, k), uplo), second(n), first(n)];
      const [alpha, beta] = [scalarOf(given.alpha, precision), scalarOf(given.beta, precision)];
      const result = call(routine as typeof sbmv, { uplo, n, k, alpha, a, x, beta, y, ...incrementsOf(inc) });
      judgeUpdate(result.expect, 'Y', result.y, { terms: [[alpha, a, x]], beta, c: y }, exact, random);
    });

/** For the routines with one vector. */
const incx = ({ stride }: { stride: string }, { lists }: Settings): readonly number[] =>
  (lists?.inc ?? [1, -1, 2, -3]).filter((increment) => (increment === 1) === (stride === 'unit'));

const triangular = (routine: typeof trmv | typeof tbmv, solves: boolean): Test =>
  problemsFor(routine)
    .sample({ incx, diag: ['N', 'U'], trans: transposes, uplo }, optionsPerProblem(4))
    .test(routine, ({ n, k, type, uplo, trans, diag, incx, call, random }) => {
      const { first, second, exact } = operandTypes[type - 1].make({ terms: n, entries: 1 }, random);
      const a = (solves ? wellConditioned(n, random) : first(n, n)).band(k, k).triangle(uplo, diag);
      const x = second(n);
      const result = call(routine as typeof tbmv, { uplo, trans, diag, n, k, a, x, incx });
      if (solves) judgeSolution(result.expect, a.op(trans), result.x, x, random);
      else
        judgeUpdate(result.expect, 'X', result.x, { terms: [[ONE, a.op(trans), x]], beta: ZERO, c: x }, exact, random);
    });

/** A := α x xᴴ + A, or α x yᴴ + ᾱ y xᴴ + A, or the skew form of that. */
const rankUpdate = (routine: typeof syr | typeof syr2, symmetry: Symmetry, rank: 1 | 2): Test =>
  squares
    .sample({ alpha: scalars('alpha', rank === 1 ? 'real' : 'any'), inc: increments, uplo }, optionsPerProblem(2))
    .test(routine, ({ n, type, uplo, inc, call, random, precision, ...given }) => {
      const { first, second, both, exact } = operandTypes[type - 1].make({ terms: 2, entries: 1 }, random);
      const x = (rank === 1 ? both : first)(n);
      const y = rank === 1 ? x : second(n);
      const a = symmetry.whole(first(n, n), uplo);
      const alpha = scalarOf(given.alpha, precision);
      const result = call(routine as typeof syr2, { uplo, n, alpha, x, y, a, ...incrementsOf(inc) });
      const forward = [symmetry === symmetries.skew ? scale(alpha, -1) : alpha, x, y.adjoint()] as const;
      const terms: Update['terms'] = rank === 1 ? [forward] : [forward, [conj(alpha), y, x.adjoint()]];
      judgeUpdate(
        result.expect,
        'A',
        result.a,
        { terms, beta: ONE, c: a, part: (whole) => symmetry.stored(whole, uplo) },
        exact,
        random,
      );
      judgeRealDiagonal(result.expect, 'A', result.a);
    });

export const level2Tests: readonly Test[] = [
  ...generalProducts,
  ...[symv, spmv, sbmv].map((routine) => symmetricProduct(routine, symmetries.hermitian)),
  symmetricProduct(skewsymv, symmetries.skew),
  ...[trmv, tpmv, tbmv].map((routine) => triangular(routine, false)),
  ...[trsv, tpsv, tbsv].map((routine) => triangular(routine, true)),
  ...outerProducts,
  ...[syr, spr].map((routine) => rankUpdate(routine, symmetries.hermitian, 1)),
  ...[syr2, spr2].map((routine) => rankUpdate(routine, symmetries.hermitian, 2)),
  rankUpdate(skewsyr2, symmetries.skew, 2),
];
