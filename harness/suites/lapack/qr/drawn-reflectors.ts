/** Every routine that forms or applies reflectors, on ones that no factorization of a dense matrix gives. */
import { blockFactor } from '../../../../checks/auxiliary/transforms.ts';
import { applyReflectors, byRows, type Form, tallProduct } from '../../../../checks/qr/reflectors.ts';
import { stack } from '../../../../matgen/matrix/arrange.ts';
import { ALL, type Matrix } from '../../../../matgen/matrix/matrix.ts';
import { drawReflectors, reflectorWords } from '../../../../matgen/types/qr/reflectors.ts';
import { type Draw, named, sweep, type Test } from '../../../kit/index.ts';
import { gemlqt, gemqrt, tpmlqt, tpmqrt } from './blocks.signatures.ts';
import { judgeBlockProducts, judgePentagonProducts, trapezoids } from './blocks.ts';
import { productsOf, productTests } from './classic.ts';
import { byColumns, judgeProduct, operands } from './judge.ts';
import { ormr3, ormrz } from './least-squares.signatures.ts';
import { blockings, type Shapes, shapeAxes, widths } from './problems.ts';
import { orgtsqr, orgtsqrRow } from './tall.signatures.ts';
import { heightsAboveWidth, judgeTallQ } from './tall.ts';

// biome-ignore format: rows of shapes
const usual = [[1, 1], [2, 1], [2, 2], [5, 3], [10, 10], [20, 13], [67, 40]] as const;
// biome-ignore format: rows of shapes
const shapes: Required<Shapes> = { quick: [[2, 2], [9, 6]], standard: usual, stress: [...usual, [3, 3], [140, 131]] };

const kinds = Object.keys(reflectorWords) as (keyof typeof reflectorWords)[];
const drawn = (test: Test): Test => named('drawn-reflectors', test);

/** The factorization of an m×n matrix would leave these reflectors. `unreferenced` is what lies beside them. */
const problems = (form: Form) =>
  sweep(shapeAxes(shapes, byRows(form)))
    .where(({ m, n }) => m * n > 0)
    .and({ reflectors: kinds, unreferenced: ['zero', 'random'] });

type Problem = { m: number; n: number; reflectors: (typeof kinds)[number]; unreferenced: string } & Draw;

const describe = ({ reflectors }: Pick<Problem, 'reflectors'>): string => reflectorWords[reflectors];

const unreferencedEntries = (rows: number, cols: number, { unreferenced, random }: Problem): Matrix =>
  random.matrix(rows, cols).scaled(Number(unreferenced !== 'zero'));

/** V with its ones and zeros, and the array in which a QR factorization of `cols` columns would store it. */
function asFactored(rows: number, cols: number, problem: Problem): { v: Matrix; tau: Matrix; a: Matrix } {
  const { v, tau } = drawReflectors(rows, Math.min(rows, cols), problem.reflectors, problem.random);
  const a = unreferencedEntries(rows, cols, problem).triangle('U');
  a.setBlock(0, 0, a.columns(0, v.cols).plus(v.band(ALL, -1)));
  return { v, tau, a };
}

/** The triangular factors of blocks of nb reflectors, side by side. */
function triangularFactors({ v, tau }: { v: Matrix; tau: Matrix }, nb: number, problem: Problem): Matrix {
  const t = unreferencedEntries(nb, v.cols, problem);
  for (let first = 0; first < v.cols; first += nb) {
    const width = Math.min(nb, v.cols - first);
    const factor = blockFactor(v.columns(first, first + width), tau.block(first, 0, width, 1));
    t.setBlock(0, first, factor.plus(t.block(0, first, width, width).band(ALL, -1)));
  }
  return t.rounded(problem.precision);
}

const sides = (form: Form, { m, n }: { m: number; n: number }): [long: number, short: number] =>
  byRows(form) ? [n, m] : [m, n];

export const classicOnDrawn = (form: Form): Test[] =>
  productTests(
    form,
    problems(form).generate((problem) => {
      const factors = asFactored(...sides(form, problem), problem);
      return productsOf(form, problem, () => factors, problem.unreferenced === 'zero' ? 0 : undefined);
    }, describe),
  ).map(drawn);

const byForm = {
  QR: problems('QR').described(describe),
  LQ: problems('LQ').described(describe),
};

export const compactOnDrawn = (form: 'QR' | 'LQ'): Test =>
  drawn(
    byForm[form]
      .each({ nb: (known, settings) => widths(Math.min(known.m, known.n), known, settings) })
      .test(form === 'QR' ? gemqrt : gemlqt, (problem) => {
        const factors = asFactored(...sides(form, problem), problem);
        const t = triangularFactors(factors, problem.nb, problem);
        judgeBlockProducts(form, problem, factors.v, byColumns(form, factors.a), t);
      }),
  );

export const pentagonOnDrawn = (form: 'QR' | 'LQ'): Test =>
  drawn(
    byForm[form]
      .sample({ l: trapezoids, nb: (known, settings) => widths(sides(form, known)[1], known, settings) }, 3)
      .test(form === 'QR' ? tpmqrt : tpmlqt, (problem) => {
        const { l, nb, reflectors, random } = problem;
        const [rows, k] = sides(form, problem);
        const factors = drawReflectors(k + rows, k, reflectors, random, (j) => [k, k + rows - l + Math.min(j + 1, l)]);
        const stored = byColumns(form, factors.v.block(k, 0, rows, k));
        judgePentagonProducts(form, problem, factors.v, stored, triangularFactors(factors, nb, problem));
      }),
  );

/** The vectors of an RZ factorization have their tails in the last l rows, which need not be all below the triangle. */
export const trapezoidOnDrawn: readonly Test[] = ([ormrz, ormr3] as const).map((routine) =>
  drawn(
    byForm.LQ.where(({ m, n }) => m <= n)
      .each({
        l: ({ m, n }) => [...new Set([n - m, (n - m) >> 1])],
        tuning: (known, settings) => (routine === ormrz ? blockings(known, settings) : ['']),
      })
      // TZRZF has nothing to reflect without tails, and returns τ = 0.
      .where(({ l, reflectors }) => l > 0 || reflectors === 'identity')
      .test(routine, (problem) => {
        const { m, n, l, reflectors, random, call } = problem;
        const { v, tau } = drawReflectors(n, m, reflectors, random, () => [n - l, n]);
        const a = unreferencedEntries(m, n, problem);
        a.setBlock(0, n - l, v.block(n - l, 0, l, m).op('T'));
        for (const { side, trans, c } of operands(n, m, random)) {
          const result = call(routine, { side, trans, l, a, tau, c });
          judgeProduct(result.expect, side, applyReflectors('QR', v, tau, side, trans, c), result.c);
        }
      }),
  ),
);

export const tallOnDrawn: Test = drawn(
  byForm.QR.where(({ m, n }) => m >= n)
    .sample({ mb: heightsAboveWidth, nb: (known, settings) => widths(known.n, known, settings) }, 3)
    .test([orgtsqr, orgtsqrRow], (problem) => {
      const { m, n, mb, nb, reflectors, random } = problem;
      const first = asFactored(Math.min(m, mb), n, problem);
      let [a, tByRows] = [first.a, triangularFactors(first, nb, problem).op('T')];
      while (a.rows < m) {
        const rows = Math.min(mb - n, m - a.rows);
        const next = drawReflectors(n + rows, n, reflectors, random, () => [n, n + rows]);
        a = stack(a, next.v.block(n, 0, rows, n));
        tByRows = stack(tByRows, triangularFactors(next, nb, problem).op('T'));
      }
      const t = tByRows.op('T');
      judgeTallQ(problem, a, t, tallProduct(a, t, mb));
    }),
);
