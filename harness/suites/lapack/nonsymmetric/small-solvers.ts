/** The real kernels for blocks of order 1 and 2, on grids of tiny, moderate and huge entries. */
import { relative } from '../../../../checks/common/measure.ts';
import { isNearlySingular } from '../../../../checks/nonsymmetric/solves.ts';
import { twoByTwo } from '../../../../matgen/matrix/arrange.ts';
import { complex } from '../../../../matgen/matrix/complex.ts';
import { determinantSize } from '../../../../matgen/matrix/entries.ts';
import { Matrix } from '../../../../matgen/matrix/matrix.ts';
import { schurTypes } from '../../../../matgen/types/nonsymmetric/matrices.ts';
import { type Context, type Expect, named, sweep, type Test } from '../../../kit/index.ts';
import type { ExpectedInfo } from '../../../signature/signature.ts';
import { forGrid, magnitudes, ON_GRID, PARTS, parts } from './grid.ts';
import { blocksLike, judgeScaledSolution, judgeSchurForm, judgeSimilarity, PERTURBED } from './judge.ts';
import { exponents, wholeRange } from './problems.ts';
import { laln2, lanv2, laqtr, lasy2 } from './schur.signatures.ts';

const perturbed = (info: number): boolean => info <= 1;

/** The leading part of a 2×2 matrix given by columns, times a size. */
function small(rows: number, cols: number, entries: readonly number[], size: number, { precision }: Context): Matrix {
  const result = Matrix.blank(rows, cols);
  for (let j = 0; j < cols; j++)
    for (let i = 0; i < rows; i++) result.set(i, j, precision.round(entries[i + 2 * j] * size));
  return result;
}

function judgeXnorm({ x, xnorm, expect }: { x: Matrix; xnorm: number; expect: Expect }): void {
  const norm = x.op('T').norm1();
  expect.ratio('|XNORM − |X|∞| / (|X|∞ ulp)', relative(Math.abs(xnorm - norm), norm));
}

/** Two real columns as one complex column. */
const joined = (x: Matrix): Matrix => (x.cols === 1 ? x : Matrix.fromParts(x.columns(0, 1), x.columns(1)));

/** |det C| / max |cᵢⱼ|, which is within a factor of 2 of the least singular value at these orders. */
function leastSingularValue(c: Matrix): number {
  const largest = c.normMax();
  if (c.rows === 1 || largest === 0) return largest;
  const unit = c.scaled(1 / largest);
  return determinantSize(unit) * largest;
}

/** One singular, and the others with the largest entry in each place. */
// biome-ignore format: a table
const SHAPES = [[1, 3, -2, -6], [9, 2, -4, 1], [-1, 7, 3, 2], [2, -1, 8, 5], [3, 5, -1, -7]];

const shifted: Test = sweep({ na: [1, 2], nw: [1, 2], ca: [0, 1, 2, 3, 4], smin: [0, 1, 2, 3] })
  .described(ON_GRID)
  .sample(parts)
  .test(laln2, (context) => {
    const { na, nw, call, precision, random } = context;
    const { ulp, safeMin, round } = precision;
    const sizes = magnitudes(precision);
    const ca = [0, sizes[0], ulp, 0.5, 1][context.ca];
    const smin = round([safeMin / ulp, ulp, 0.01, 1 / ulp][context.smin]);
    const second = <T>(list: T[]): T[] => (na === 2 ? list : list.slice(0, 1));
    const lists = [
      [2, ...sizes],
      second([2, ...sizes]),
      sizes,
      sizes,
      [0, 0.5, 1, 2],
      nw === 2 ? [safeMin / ulp, ulp, 1, 2] : [0],
    ];
    forGrid(lists, context, ([d1, d2, sizeA, sizeB, re, im]) => {
      const ltrans = random.uniform() < 0.5;
      const a = small(na, na, SHAPES[random.integer(0, SHAPES.length - 1)], sizeA, context);
      const b = small(na, nw, [1, -3, -0.5, 5], sizeB, context);
      // Where nothing else scales A, the shift follows it, and so meets its diagonal.
      const follow = d1 === 1 && ca === 1 && d2 <= 2 ? a.re(0) : 1;
      const [wr, wi] = [round(re * follow), round(im * follow)];
      const result = call(laln2, { ltrans, smin, ca, a, d1, d2, b, wr, wi, info: perturbed });
      const { x, info, expect } = result;
      const c = Matrix.build(na, na, nw === 2, (i, j) => {
        const d = i === j ? (i === 0 ? d1 : d2) : 0;
        return complex(ca * (ltrans ? a.re(j, i) : a.re(i, j)) - wr * d, -wi * d);
      });
      // Forming ca A − w D may cancel.
      const noise = ulp * Math.abs(wr) * (na === 2 ? Math.max(d1, d2) : d1);
      const equation = { a: c, c: joined(b), perturbation: noise + info * smin };
      const formula = '|(ca A − w D) X − SCALE B| / (|ca A − w D| |X| ulp)';
      judgeScaledSolution(formula, equation, joined(x), result, precision);
      judgeXnorm(result);
      const [least, doubt] = [leastSingularValue(c), 8 * (noise + ulp * c.norm1())];
      expect.that(
        'INFO tells whether a singular value is below SMIN',
        info === 1 ? least <= 8 * smin + doubt : least + doubt >= smin / 8,
      );
    });
  });

const tinyEquations = sweep({ n1: [1, 2], n2: [1, 2], ltranl: [false, true], ltranr: [false, true], isgn: [1, -1] });

function solveTiny(
  { tl, tr, b }: Record<'tl' | 'tr' | 'b', Matrix>,
  info: ExpectedInfo,
  { ltranl, ltranr, isgn, call, precision }: Context & { ltranl: boolean; ltranr: boolean; isgn: number },
): void {
  const result = call(lasy2, { ltranl, ltranr, isgn, tl, tr, b, info });
  const equation = { a: tl.op(ltranl ? 'T' : 'N'), b: tr.op(ltranr ? 'T' : 'N').scaled(isgn), c: b };
  const formula = '|op(TL) X ± X op(TR) − SCALE B| / ((|TL| + |TR|) |X| ulp)';
  judgeScaledSolution(formula, equation, result.x, result, precision);
  judgeXnorm(result);
  if (result.info > 0) result.expect.that(PERTURBED, isNearlySingular(equation, [equation.a], [equation.b], precision));
}

const tinySylvester: Test = tinyEquations
  .described(ON_GRID)
  .sample(parts)
  .test(lasy2, (context) => {
    const { n1, n2, precision, random } = context;
    const sizes = magnitudes(precision);
    const lists = [[...SHAPES.keys()], sizes, sizes, sizes, n1 * n2 > 1 ? sizes : [1], n1 * n2 > 2 ? sizes : [1]];
    forGrid(lists, context, ([left, sizeL, sizeR, first, second, third]) => {
      const right = random.integer(0, SHAPES.length - 1);
      const [tl, tr] = [small(n1, n1, SHAPES[left], sizeL, context), small(n2, n2, SHAPES[right], sizeR, context)];
      const entries = [first, -4 * second, -2 * (n1 === 2 ? third : second), 8 * Math.min(first, second, third)];
      solveTiny({ tl, tr, b: small(n1, n2, entries, 1, context) }, perturbed, context);
    });
  });

/** Without SCALE, X would overflow: in every entry or, with diagonal TL and TR, in any one alone. */
const overflowingSylvester: Test = tinyEquations
  .and({ solution: ['overflowing'] })
  .oneIn((_, { level }) => (level === 'quick' ? 3 : 1))
  .described('small coefficients, and a huge right-hand side')
  .test(lasy2, (context) => {
    const { n1, n2, precision } = context;
    const [tiny, , huge] = magnitudes(precision);
    for (const size of [tiny, precision.ulp ** 2]) {
      for (const large of [0, 1, 2, 3, 'all']) {
        const [left, right] =
          large === 'all'
            ? [SHAPES[1], SHAPES[2]]
            : [
                [1, 0, 0, 2],
                [4, 0, 0, 7],
              ];
        const [tl, tr] = [small(n1, n1, left, size, context), small(n2, n2, right, size, context)];
        const entries = [1, -4, -2, 8].map((x, k) => (large === 'all' || k === large ? x * huge * huge : x));
        solveTiny({ tl, tr, b: small(n1, n2, entries, 1, context) }, perturbed, context);
      }
    }
  });

/** Diagonal TL and TR, so that each eigenvalue in common makes one pivot exactly zero. */
const singularSylvester: Test = tinyEquations
  .and({ spectra: ['1,2:1,5', '1,2:5,1', '2,1:1,5', '1,2:1,2', '1,1:1,5', '1,1:1,1'] })
  .described('diagonal, with these entries')
  .test(lasy2, (context) => {
    const { n1, n2, isgn, spectra } = context;
    const [left, right] = spectra.split(':').map((list, k) => list.split(',').map(Number).slice(0, [n1, n2][k]));
    const [tl, tr] = [Matrix.diagonal(left), Matrix.diagonal(right).scaled(-isgn)];
    const info = Number(left.some((x) => right.includes(x)));
    solveTiny({ tl, tr, b: small(n1, n2, [1, 1, 1, 1], 1, context) }, info, context);
  });

function standardize(entries: readonly number[], context: Context): void {
  const given = small(2, 2, entries, 1, context);
  const { a, b, c, d, rt1r, rt1i, rt2r, rt2i, cs, sn, expect } = context.call(lanv2, {
    a: given.re(0, 0),
    b: given.re(0, 1),
    c: given.re(1, 0),
    d: given.re(1, 1),
  });
  const t = twoByTwo(a, b, c, d);
  judgeSimilarity(expect, given, twoByTwo(cs, -sn, sn, cs), t);
  const w = Matrix.fromParts(Matrix.column([rt1r, rt2r]), Matrix.column([rt1i, rt2i]));
  judgeSchurForm(expect, t, w, context.precision);
}

const standardForms: readonly Test[] = [
  sweep({ first: [0, 1, 2], last: [0, 1, 2] })
    .described(ON_GRID)
    .sample(parts)
    .test(lanv2, (context) => {
      const { ulp } = context.precision;
      const sizes = magnitudes(context.precision).map((size) => size * size);
      const close = [1, 1 + 2 * ulp, 2, 2 - 4 * ulp];
      forGrid([close, close, close, close, sizes, sizes], context, ([a, b, c, d, above, below]) =>
        standardize([a * sizes[context.first], -c * below, b * above, d * sizes[context.last]], context),
      );
    }),
  // Zeros, every sign, and double eigenvalues, at every scale.
  named(
    'whole numbers',
    sweep({ scale: (_, settings) => exponents(wholeRange, settings) })
      .described('a grid of small whole numbers')
      .test(lanv2, (context) => {
        const { scale, settings, precision } = context;
        const values = [-3, -1, 0, 1, 4];
        // A diagonal that is all but zero is where the rotation's formulas underflow.
        const diagonal = [...values, precision.safeMin * precision.ulp];
        const visit = (entries: readonly number[]): void =>
          standardize(
            entries.map((x) => x * 2 ** Number(scale)),
            context,
          );
        forGrid([diagonal, values, values, diagonal], { part: '', settings }, visit, scale === '' ? 1 : PARTS.standard);
      }),
  ),
];

/** INFO = 1 and 2 name the order of a block that was perturbed. */
function solveQuasiTriangular(
  { t, b, w, c }: { t: Matrix; b: Matrix; w: number; c: Matrix },
  info: ExpectedInfo,
  { ltran, lreal, call, precision }: Context & { ltran: boolean; lreal: boolean },
): void {
  const n = t.rows;
  const result = call(laqtr, { ltran, lreal, t, b, w, x: c.reshaped(c.size, 1), info });
  const beside = Matrix.identity(n).scaled(w);
  beside.setBlock(0, 0, b.reshaped(1, n));
  const a = (lreal ? t : Matrix.fromParts(t, beside)).op(ltran ? 'C' : 'N');
  const equation = { a, c: joined(c), perturbation: lreal ? 0 : precision.ulp * w };
  const x = joined(result.x.reshaped(n, c.cols));
  judgeScaledSolution('|op(T + i B) x − SCALE c| / (|T + i B| |x| ulp)', equation, x, result, precision);
  if (result.info === 0) return;
  const blocks = blocksLike(t, a).filter(({ rows }) => rows === result.info);
  // At order 1, W is in no entry of B, and may still count towards its size.
  const sized = { ...equation, b: Matrix.diagonal([lreal ? 0 : w]) };
  result.expect.that(PERTURBED, isNearlySingular(sized, blocks, [Matrix.zeros(1, 1)], precision));
}

/** The last block is 0, or [0 1; −1 0] + i I. A real 2×2 block in standard form is never singular. */
const singularQuasiTriangular: Test = sweep({ order: [1, 2], ltran: [false, true], lreal: [true, false] })
  .where(({ order, lreal }) => order === 1 || !lreal)
  .described('a Schur form with one singular block')
  .test(laqtr, (context) => {
    const { order, lreal, random } = context;
    const n = order + 1;
    const t = Matrix.build(n, n, false, (i, j) => (i === 0 ? 3 : j === 0 ? 0 : j - i));
    const given = { t, b: random.matrix(n, 1), w: order - 1, c: random.matrix(n, lreal ? 1 : 2) };
    solveQuasiTriangular(given, order, context);
  });

const quasiTriangular: Test = sweep({ n: [1, 4, 5, 7], draw: [1, 2] })
  .generate(({ n, random }) => {
    const t = schurTypes[0].make({ n }, random).copy();
    // The first block must be 1×1.
    if (n > 1) t.set(1, 0, 0);
    return { t, row: random.matrix(n, 1), right: random.matrix(n, 2) };
  }, ON_GRID)
  .each({ ltran: [false, true], lreal: [true, false] })
  .sample(parts)
  .test(laqtr, (context) => {
    const { n, lreal, precision } = context;
    const [tiny, , huge] = magnitudes(precision);
    const sizes = [1, tiny, Math.sqrt(tiny), huge, Math.sqrt(huge)];
    const imaginary = lreal ? [1] : sizes;
    forGrid(
      [sizes, imaginary, imaginary, sizes, [1, precision.ulp, tiny]],
      context,
      ([sizeT, shift, sizeB, sizeX, lower]) => {
        const t = context.t.band(-1, n).plus(context.t.band(1, 0), lower).scaled(sizeT).rounded(precision);
        const [b, w] = [context.row.scaled(sizeB).rounded(precision), precision.round(shift)];
        const c = context.right
          .columns(0, lreal ? 1 : 2)
          .scaled(sizeX)
          .rounded(precision);
        solveQuasiTriangular({ t, b, w, c }, (info) => info <= 2, context);
      },
    );
  });

export const smallSolvers: readonly Test[] = [
  shifted,
  tinySylvester,
  named('overflowing solution', overflowingSylvester),
  ...standardForms,
  quasiTriangular,
  ...[singularSylvester, singularQuasiTriangular].map((test) => named('singular', test)),
];
