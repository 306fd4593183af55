/** Level 3. Each test says what its routine computes, and judge.ts holds the result to that. */
import type { Update } from '../../../checks/blas/update.ts';
import { conj, scale } from '../../../matgen/matrix/complex.ts';
import type { Matrix, Side } from '../../../matgen/matrix/matrix.ts';
import { operandTypes, wellConditioned } from '../../../matgen/types/blas/operands.ts';
import type { CallOptions } from '../../call/call-options.ts';
import { sweep, type Test } from '../../kit/index.ts';
import { inTriangle, judgeRealDiagonal, judgeSolution, judgeUpdate, type Symmetry, symmetries, ZERO } from './judge.ts';
import {
  gemm,
  gemmt,
  gemmtr,
  hemm,
  her2k,
  herk,
  skewsymm,
  skewsyr2k,
  symm,
  syr2k,
  syrk,
  trmm,
  trsm,
} from './level3.signatures.ts';
import {
  alpha,
  beta,
  hasOneLongSide,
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

const LARGE = { quick: [], standard: [259, 517], stress: [259, 517, 1031] };
const DEEP = {
  quick: [257],
  standard: [64, 127, 257, 385, 513, 1025, 2051],
  stress: [64, 127, 257, 385, 513, 769, 1025, 2051, 4099],
};
const THIN = { quick: [], standard: [1, 3, 10_007], stress: [1, 3, 8, 10_007, 70_001] };
const FEW = { quick: [13], standard: [4, 13, 50] };

/** Of a result's rows and columns, and of the sums that make it. */
const sides = { small: SMALL, tiles: TILES, deep: FEW, thin: THIN, large: LARGE };
const depths = { ...sides, tiles: { quick: [1, 4, 7], standard: [1, 2, 3, 4, 5, 7, 8, 9, 16, 17] }, deep: DEEP };
const squareSides = { small: SMALL, tiles: TILES, deep: FEW, large: LARGE };

const oneOfTiles = ({ shape }: { shape: Shape }): number => (shape === 'tiles' ? 1 : shape === 'large' ? 2 : Infinity);
const nothing = (): object => ({});
const byDepth = (k: number): CallOptions | undefined => (k === 0 ? { input: 'empty' } : undefined);

/** Multiplications in a large case: about a second of a kernel without blocking. */
const MOST_WORK = 3e8;
const isAffordable = ({ shape, n, m = n, k }: { shape: Shape; m?: number; n: number; k: number }): boolean =>
  shape !== 'large' || m * n * k <= MOST_WORK;

const products = sweep({ shape: shapesOf(sides) })
  .and({ m: sizesOf(sides), n: sizesOf(sides) })
  .sample({ k: sizesOf(depths), type }, oneOfTiles)
  .where(({ shape, m, n, k }) => hasOneLongSide(shape, m, n, k))
  .limit(isAffordable)
  .generate(nothing);

const general = products
  .sample({ alpha, beta, transa: transposes, transb: transposes }, optionsPerProblem(4))
  .test(gemm, ({ m, n, k, type, transa, transb, call, random, precision, ...given }) => {
    const { first, second, exact } = operandTypes[type - 1].make({ terms: k, entries: m * n }, random);
    const [a, b, c] = [first(m, k), second(k, n), first(m, n)];
    const [alpha, beta] = [scalarOf(given.alpha, precision), scalarOf(given.beta, precision)];
    const result = call(
      gemm,
      { transa, transb, m, n, k, alpha, a: a.op(transa), b: b.op(transb), beta, c },
      byDepth(k),
    );
    judgeUpdate(result.expect, 'C', result.c, { terms: [[alpha, a, b]], beta, c }, exact, random);
  });

const halves = sweep({ shape: shapesOf(squareSides) })
  .and({ n: sizesOf(squareSides) })
  .sample({ k: sizesOf(depths), type }, ({ shape }) => (shape === 'tiles' || shape === 'large' ? 2 : Infinity))
  .limit(isAffordable)
  .generate(nothing);
const uplo = ['U', 'L'] as const;

const halfProducts = [gemmtr, gemmt].map((routine) =>
  halves
    .sample({ alpha, beta, transa: transposes, transb: transposes, uplo }, optionsPerProblem(8))
    .test(routine, ({ n, k, type, uplo, transa, transb, call, random, precision, ...given }) => {
      const { first, second, exact } = operandTypes[type - 1].make({ terms: k, entries: 1 }, random);
      const [a, b, c] = [first(n, k), second(k, n), first(n, n)];
      const [alpha, beta] = [scalarOf(given.alpha, precision), scalarOf(given.beta, precision)];
      const result = call(
        routine,
        { uplo, transa, transb, n, k, alpha, a: a.op(transa), b: b.op(transb), beta, c },
        byDepth(k),
      );
      const update: Update = { terms: [[alpha, a, b]], beta, c, part: (whole) => whole.triangle(uplo) };
      judgeUpdate(result.expect, 'C', result.c, update, exact, random);
    }),
);

type RankUpdate = typeof syrk | typeof herk | typeof syr2k | typeof her2k | typeof skewsyr2k;

/** C := α A Aᴴ + β C, or α A Bᴴ + ᾱ B Aᴴ + β C, and their symmetric and skew kin. */
function rankUpdate(routine: RankUpdate, symmetry: Symmetry, rank: 1 | 2): Test {
  const isHermitian = symmetry === symmetries.hermitian;
  const field = isHermitian ? 'real' : 'any';
  return halves
    .sample(
      {
        alpha: scalars('alpha', rank === 1 ? field : 'any'),
        beta: scalars('beta', field),
        trans: (known, settings) =>
          settings.precision.complex ? (['N', symmetry.trans] as const) : transposes(known, settings),
        uplo,
      },
      optionsPerProblem(8),
    )
    .test(routine, ({ n, k, type, uplo, trans, call, random, precision, ...given }) => {
      const { first, second, both, exact } = operandTypes[type - 1].make({ terms: k, entries: 1 }, random);
      const a = (rank === 1 ? both : first)(n, k);
      const b = rank === 1 ? a : second(n, k);
      const c = symmetry.whole(first(n, n), uplo);
      const [alpha, beta] = [scalarOf(given.alpha, precision), scalarOf(given.beta, precision)];
      const args = { uplo, trans, n, k, alpha, a: a.op(trans), b: b.op(trans), beta, c };
      const result = call(routine as typeof syr2k, args, byDepth(k));
      const forward = [symmetry === symmetries.skew ? scale(alpha, -1) : alpha, a, b.op(symmetry.trans)] as const;
      const backward = [isHermitian ? conj(alpha) : alpha, b, a.op(symmetry.trans)] as const;
      const terms = rank === 1 ? [forward] : [forward, backward];
      judgeUpdate(result.expect, 'C', ...inTriangle(result.c, { terms, beta, c }, symmetry, uplo), exact, random);
      if (isHermitian) judgeRealDiagonal(result.expect, 'C', result.c);
    });
}

const DEEP_WIDTH = 13;

/** A is square, so it takes the short side of a thin matrix, and the long side of a deep one. */
const pairSides = {
  small: SMALL,
  tiles: { ...TILES, standard: [...range(1, 9), ...range(32, 63)] },
  deep: { quick: [], standard: [DEEP_WIDTH, 259], stress: [DEEP_WIDTH, 259, 1031] },
  thin: THIN,
  large: { quick: [], standard: LARGE.standard },
};
const fromSides = sweep({ shape: shapesOf(pairSides) })
  .and({ m: sizesOf(pairSides), n: sizesOf(pairSides) })
  .where(
    ({ shape, m, n }) => hasOneLongSide(shape, m, n) && (shape !== 'deep' || (m === DEEP_WIDTH) !== (n === DEEP_WIDTH)),
  )
  .sample({ type }, ({ shape }) => (shape === 'small' || shape === 'thin' || shape === 'given' ? Infinity : 1))
  .generate(nothing);
const side = ({ shape, m, n }: { shape: Shape; m: number; n: number }): Side[] =>
  shape === 'thin' ? [m < n ? 'L' : 'R'] : shape === 'deep' ? [m < n ? 'R' : 'L'] : ['L', 'R'];
const inOrder = (side: Side, a: Matrix, b: Matrix): [Matrix, Matrix] => (side === 'L' ? [a, b] : [b, a]);

const withSymmetric = (routine: typeof symm, symmetry: Symmetry): Test =>
  fromSides
    .sample({ alpha, beta, uplo, side }, optionsPerProblem(2))
    .test(routine, ({ m, n, type, side, uplo, call, random, precision, ...given }) => {
      const order = side === 'L' ? m : n;
      const { first, second, exact } = operandTypes[type - 1].make({ terms: order, entries: m * n }, random);
      const [a, b, c] = [symmetry.whole(first(order, order), uplo), second(m, n), first(m, n)];
      const [alpha, beta] = [scalarOf(given.alpha, precision), scalarOf(given.beta, precision)];
      const result = call(routine, { side, uplo, m, n, alpha, a, b, beta, c });
      judgeUpdate(result.expect, 'C', result.c, { terms: [[alpha, ...inOrder(side, a, b)]], beta, c }, exact, random);
    });

/** Each triangle, transpose and diagonal has a blocked loop of its own, and a deep problem gets them all. */
const VARIANTS = 12;
const triangles = fromSides.sample({ alpha, diag: ['N', 'U'], transa: transposes, uplo, side }, (known, settings) =>
  known.shape === 'deep' ? VARIANTS : optionsPerProblem(4)(known, settings),
);

const triangularProduct = triangles.test(
  trmm,
  ({ m, n, type, side, uplo, transa, diag, call, random, precision, ...given }) => {
    const order = side === 'L' ? m : n;
    const { first, second, exact } = operandTypes[type - 1].make({ terms: order, entries: m * n }, random);
    const [a, b] = [first(order, order).triangle(uplo, diag), second(m, n)];
    const alpha = scalarOf(given.alpha, precision);
    const result = call(trmm, { side, uplo, transa, diag, m, n, alpha, a, b });
    const update: Update = { terms: [[alpha, ...inOrder(side, a.op(transa), b)]], beta: ZERO, c: b };
    judgeUpdate(result.expect, 'B', result.b, update, exact, random);
  },
);

const triangularSolve = triangles.test(
  trsm,
  ({ m, n, type, side, uplo, transa, diag, call, random, precision, ...given }) => {
    const a = wellConditioned(side === 'L' ? m : n, random).triangle(uplo, diag);
    const b = operandTypes[type - 1].make({ terms: 1, entries: m * n }, random).second(m, n);
    const alpha = scalarOf(given.alpha, precision);
    const result = call(trsm, { side, uplo, transa, diag, m, n, alpha, a, b });
    judgeSolution(result.expect, ...inOrder(side, a.op(transa), result.b), b.scaled(alpha), random);
  },
);

export const level3Tests: readonly Test[] = [
  general,
  ...halfProducts,
  withSymmetric(symm, symmetries.symmetric),
  withSymmetric(hemm, symmetries.hermitian),
  withSymmetric(skewsymm, symmetries.skew),
  triangularProduct,
  triangularSolve,
  rankUpdate(syrk, symmetries.symmetric, 1),
  rankUpdate(herk, symmetries.hermitian, 1),
  rankUpdate(syr2k, symmetries.symmetric, 2),
  rankUpdate(her2k, symmetries.hermitian, 2),
  rankUpdate(skewsyr2k, symmetries.skew, 2),
];
