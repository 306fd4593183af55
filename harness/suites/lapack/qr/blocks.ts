/** QR and LQ in compact WY form: of a whole matrix, and of a triangle joined to a pentagon. */
import { byRows } from '../../../../checks/qr/reflectors.ts';
import { stack } from '../../../../matgen/matrix/arrange.ts';
import { ALL, Matrix } from '../../../../matgen/matrix/matrix.ts';
import { blockTypes } from '../../../../matgen/types/qr/factorizations.ts';
import { type Context, type Expect, listed, needs, type Settings, type Test } from '../../../kit/index.ts';
import * as wy from './blocks.signatures.ts';
import {
  blockProduct,
  blocksTimes,
  byColumns,
  judgeCompact,
  judgeFactors,
  judgeProduct,
  operands,
  upperFactor,
} from './judge.ts';
import { blockMatrices, type Drawn, isSparing, type Known, matrices, usualShapes, widths } from './problems.ts';

const families = {
  QR: { factor: wy.geqrt, apply: wy.gemqrt, single: [wy.geqrt2, wy.geqrt3], joined: [wy.tpqrt, wy.tpmqrt, wy.tpqrt2] },
  LQ: { factor: wy.gelqt, apply: wy.gemlqt, single: [wy.gelqt3], joined: [wy.tplqt, wy.tpmlqt, wy.tplqt2] },
} as const;

type Form = keyof typeof families;

/** The four products with the Q of the vectors V, which `stored` holds in GEQRT's or GELQT's format. */
export function judgeBlockProducts(form: Form, { call, random }: Context, v: Matrix, stored: Matrix, t: Matrix): void {
  for (const operand of operands(v.rows, byRows(form) ? stored.rows : stored.cols, random)) {
    const { c, expect } = call(families[form].apply, { ...operand, k: v.cols, nb: Math.max(1, t.rows), v: stored, t });
    judgeProduct(expect, operand.side, blocksTimes(form, v, t, operand), c);
  }
}

/** Judges a factorization in that format, and then the products with its Q. */
export function judgeWithProducts(
  form: Form,
  problem: Drawn & Context,
  result: { a: Matrix; t: Matrix; expect: Expect },
): void {
  const v = judgeCompact(form, problem, result);
  if (v && problem.has(families[form].apply)) judgeBlockProducts(form, problem, v, result.a, result.t);
}

function compactTest(form: Form): Test {
  const { factor, apply } = families[form];
  return blockMatrices[form]
    .each({ nb: (known, settings) => widths(Math.min(known.m, known.n), known, settings) })
    .test([factor, apply], (problem) =>
      judgeWithProducts(form, problem, problem.call(factor, { a: problem.a, nb: problem.nb })),
    );
}

export const compact = { QR: compactTest('QR'), LQ: compactTest('LQ') };

/** One block for all. An empty matrix has no factors to judge, and `contract` makes that call. */
export const singleBlock = (form: Form): Test[] =>
  families[form].single.map((routine) =>
    blockMatrices[form]
      .where(({ m, n }) => Math.min(m, n) > 0 && (byRows(form) ? m <= n : m >= n))
      .test(routine, (problem) => void judgeCompact(form, problem, problem.call(routine, { a: problem.a }))),
  );

const percentages = listed('trapezoid', { quick: [0, 100, 20, 50, 99] });

/** How much of the pentagon is a trapezoid. */
export const trapezoids = (known: Known, settings: Settings): number[] => [
  ...new Set(percentages(known, settings).map((share) => Math.floor((share * Math.min(known.m, known.n)) / 100))),
];

/** The four products with the Q of the vectors V, of which `stored` holds the pentagon. */
export function judgePentagonProducts(
  form: Form,
  { l, nb, call, random }: Context & { l: number; nb: number },
  v: Matrix,
  stored: Matrix,
  t: Matrix,
  edge = '',
): void {
  const k = v.cols;
  for (const operand of operands(v.rows, k, random)) {
    const { side, trans } = operand;
    const turn = (x: Matrix): Matrix => (side === 'L' ? x : x.op('T'));
    const c = turn(operand.c);
    const [a, b] = [c.block(0, 0, k, c.cols), c.block(k, 0, c.rows - k, c.cols)].map(turn);
    const result = call(families[form].joined[1], { side, trans, k, l, nb, v: stored, t, a, b });
    const product = turn(stack(turn(result.a), turn(result.b)));
    judgeProduct(result.expect, side, blocksTimes(form, v, t, operand), product, edge);
  }
}

export function joinedTests(form: Form): Test[] {
  const [factor, apply, single] = families[form].joined;
  // The type gives B. The columns of A follow its columns in size, but are smaller, so that a column near overflow stays below it.
  const problems = matrices(
    form,
    blockTypes,
    usualShapes,
    ({ a, random, precision }) => {
      const b = byColumns(form, a);
      const sizes = Array.from({ length: b.cols }, (_, j) => (b.rows ? b.columns(j, j + 1).normMax() / 8 : 1));
      return { top: random.matrix(b.cols, b.cols).triangle('U').scaleColumns(sizes).rounded(precision), bottom: b };
    },
    [needs.squareFactors],
  )
    .each({ l: trapezoids })
    .limit((known) => !isSparing(known) || known.l === Math.min(known.m, known.n) >> 1);

  type Problem = Drawn & Context & { top: Matrix; bottom: Matrix; l: number };
  function factorize(problem: Problem, routine: typeof factor | typeof single, nb: number) {
    const { top, bottom, l, call } = problem;
    const pentagon = bottom.band(bottom.rows - l, ALL);
    const given = { l, nb, a: byColumns(form, top), b: byColumns(form, pentagon) };
    const { a, b, t: written, expect } = call(routine, given);
    // Without rows in B the routines return at once, and T is left as it was.
    const t = bottom.rows > 0 ? written : Matrix.zeros(written.rows, written.cols);
    const v = stack(Matrix.identity(top.cols), byColumns(form, b));
    const r = upperFactor(byColumns(form, a));
    return judgeFactors(expect, problem, stack(top, pentagon), blockProduct(v, t), r) ? { v, b, t } : undefined;
  }

  return [
    problems
      .each({ nb: (known, settings) => widths(byRows(form) ? known.m : known.n, known, settings) })
      .each({ beside: ({ l }) => (l > 1 ? ['', 'ones'] : ['']) })
      .test([factor, apply], (problem) => {
        const { l, nb, beside } = problem;
        const factors = factorize(problem, factor, nb);
        if (!factors) return;
        const { v, t } = factors;
        const k = v.cols;
        const ones = Matrix.build(v.rows - k, k, false, (i, j) => Number(i - j > v.rows - k - l));
        const stored = beside ? factors.b.plus(byColumns(form, ones)) : factors.b;
        judgePentagonProducts(form, problem, v, stored, t, beside && ', V not zero beside its trapezoid');
      }),
    problems.test(single, (problem) => void factorize(problem, single, 0)),
  ];
}
