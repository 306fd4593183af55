/** TRSYL and TRSYL3: op(A) X ± X op(B) = SCALE C for two Schur forms. */
import { isNearlySingular } from '../../../../checks/nonsymmetric/solves.ts';
import { Matrix, type Trans } from '../../../../matgen/matrix/matrix.ts';
import { schurTypes } from '../../../../matgen/types/nonsymmetric/matrices.ts';
import { type Context, named, orders, type Settings, sweep, type Test, tuning } from '../../../kit/index.ts';
import type { ExpectedInfo } from '../../../signature/signature.ts';
import type { SylvesterExample } from './examples.ts';
import { forGrid, magnitudes, type OnGrid, parts } from './grid.ts';
import { blocksLike, judgeScaledSolution, PERTURBED } from './judge.ts';
import { examplesOf, toMatrix } from './problems.ts';
import { trsyl, trsyl3 } from './schur.signatures.ts';

type Matrices = Readonly<Record<'a' | 'b' | 'c', Matrix>>;

/** For real matrices 'C' is a second spelling of 'T', which the smallest orders try. */
const transposes = ({ m }: { m?: number; example?: number; n1?: number }, { precision, level }: Settings): Trans[] =>
  precision.complex ? ['N', 'C'] : level === 'stress' || m === 2 ? ['N', 'T', 'C'] : ['N', 'T'];
const options = { trana: transposes, tranb: transposes, isgn: [1, -1] };

type Posed = Context & { trana: Trans; tranb: Trans; isgn: number };

/** INFO = 1 says that A and ∓B have eigenvalues so close that one was moved. */
function solve(
  routine: typeof trsyl,
  { a, b, c }: Matrices,
  { trana, tranb, isgn, call, precision }: Posed,
  info: ExpectedInfo = (value) => value <= 1,
): void {
  const result = call(routine, { trana, tranb, isgn, a, b, c, info });
  const equation = { a: a.op(trana), b: b.op(tranb).scaled(isgn), c };
  judgeScaledSolution('|op(A) X ± X op(B) − SCALE C| / ((|A| + |B|) |X| ulp)', equation, result.c, result, precision);
  if (result.info > 0 && typeof info !== 'number')
    result.expect.that(
      PERTURBED,
      isNearlySingular(equation, blocksLike(a, equation.a), blocksLike(b, equation.b), precision),
    );
}

const scaleDiagonal = (t: Matrix, factor: number): Matrix => t.plus(Matrix.diagonal(t.diagonal()), factor - 1);

/** The three matrices scaled independently, and the diagonal of A nudged. */
function solveScaled({ a, b, c }: Matrices, context: Posed & OnGrid, large?: number): void {
  const { precision, settings } = context;
  const [tiny, , huge] = magnitudes(precision);
  const sizes = [tiny, 1, large ?? huge];
  const limit = settings.level === 'stress' && !large ? [precision.overflow * precision.ulp] : [];
  forGrid(
    [sizes, sizes, [...sizes, ...limit], [1, 1 + 2 * precision.ulp, 2]],
    context,
    ([sizeA, sizeB, sizeC, nudge]) => {
      const [x, y, z] = [scaleDiagonal(a, nudge).scaled(sizeA), b.scaled(sizeB), c.scaled(sizeC)].map((each) =>
        each.rounded(precision),
      );
      solve(trsyl, { a: x, b: y, c: z }, context);
    },
  );
}

const kinds = {
  apart: 'Schur forms whose spectra are far apart',
  random: 'random Schur forms',
  overflowing: 'small Schur forms and a graded, huge C, so that X would overflow',
  common: 'Schur forms with an eigenvalue in common',
  spike: 'small Schur forms and one huge entry amid C, so that SCALE falls when part of X is done',
};
type Kind = keyof typeof kinds;

const shapes = {
  quick: [0, 1, 19],
  standard: [0, 1, 2, 5, 20, 51, 103],
  stress: [0, 1, 2, 3, 5, 8, 9, 20, 51, 103, 174],
};

const equations = sweep({ m: orders('m', shapes) })
  .and({
    n: ({ m }) => (m > 100 ? [m - 5 * (m >> 4)] : [...new Set([m < 3 ? 2 - m : 1, m + 2 * Math.ceil(m / 4)])]),
    kind: Object.keys(kinds) as Kind[],
    tuning: ({ m }) => (m > 8 ? [tuning({ nb: 8 }), ...(m > 50 ? [''] : [])] : ['']),
  })
  .where(({ m, n, kind }) => kind !== 'spike' || m * n > 0)
  .limit(({ m, kind }) => m <= 100 || kind !== 'common')
  .limit(({ m, kind }) => m <= 20 || kind !== 'spike')
  .generate(
    ({ m, n, kind, random, precision }) => {
      const [a, b] = [m, n].map((order, k) => {
        const drawn = schurTypes[0].make({ n: order }, random);
        // With entries near 1 throughout, X would grow exponentially, past what any SCALE can express.
        const t = drawn.band(1, 1).plus(drawn.band(-2, order), 1 / Math.sqrt(order + 1));
        const apart = t.plus(Matrix.identity(order), (k === 0 ? 3 : 1) * (m + n));
        if (kind === 'apart') return apart;
        if (kind === 'overflowing' || kind === 'spike') return apart.scaled(precision.overflow ** -0.3);
        return kind === 'common'
          ? t.band(0, order).scaleColumns(Array.from({ length: order }, (_, j) => Number(j !== order >> 1)))
          : t;
      });
      const grades = (count: number): number[] =>
        Array.from({ length: count }, () =>
          kind === 'overflowing' ? precision.overflow ** (0.3 + 0.17 * random.uniform()) : 1,
        );
      const c = random.matrix(m, n).scaleRows(grades(m)).scaleColumns(grades(n));
      if (kind === 'spike') c.set(m >> 1, n >> 1, precision.overflow ** 0.9);
      return { a: a.rounded(precision), b: b.rounded(precision), c: c.rounded(precision) };
    },
    ({ kind }) => kinds[kind],
  )
  .each(options);

/** The real examples of netlib are built in, and ours are drawn. */
const smallEquations = sweep({ m: [1, 2, 3, 4, 6], n: [1, 2, 3, 4, 6] }).generate(({ m, n, random }) => {
  const a = schurTypes[0].make({ n: m }, random);
  return { a, b: m === n ? a : schurTypes[2].make({ n }, random), c: random.matrix(m, n) };
}, 'random Schur forms, scaled to be tiny, moderate and huge');

/** Each pair of block orders has a branch of its own. Two pairs are ±i, and a pair beside a zero is ±i ulp². */
const singularBlocks = sweep({ n1: [1, 2], n2: [1, 2] })
  .where(({ n1, n2 }, { precision }) => !precision.complex || n1 * n2 === 1)
  .generate(({ n1, n2, random, precision }) => {
    const [a, b] = [n1, n2].map((order, k) => {
      const t = Matrix.build(order + 1, order + 1, precision.complex, (i, j) => Number(j > i));
      t.set(order, order, 3 + 4 * k);
      if (order === 2) t.set(1, 0, n1 === n2 ? -1 : -(precision.ulp ** 4));
      return t;
    });
    return { a, b, c: random.matrix(n1 + 1, n2 + 1) };
  }, 'Schur forms whose first blocks have the same eigenvalues')
  .each(options);

/** The most by which netlib scales the examples of its complex files. */
const LARGE_EXAMPLE = 1e6;

/** SWORK's query answers with two numbers, in the shape of no other. */
const query: Test = sweep({ m: [3, 40] })
  .generate(({ m }) => ({ a: Matrix.identity(m) }), 'the identity')
  .test(trsyl3, ({ a, direct, precision }) => {
    const { caller, expect } = direct(trsyl3);
    const ask = (length: string) =>
      caller.run({ trana: 'N', tranb: 'N', isgn: 1, a, b: a, c: a }, { override: { [length]: -1 } });
    const { info, faults, outputs } = ask('ldswork');
    expect.that('a query for SWORK is accepted', info === 0);
    expect.verdict(faults.find(({ check }) => check.startsWith('no write')));
    const answers = [outputs.swork, precision.complex ? [] : ask('liwork').outputs.iwork].flat();
    expect.that(
      'a query answers with positive whole numbers',
      answers.every((answer) => Number.isInteger(answer) && Number(answer) > 0),
      () => answers.join(', '),
    );
  });

export const sylvesterEquations: readonly Test[] = [
  ...[trsyl, trsyl3 as typeof trsyl].map((routine) =>
    equations.test(routine, (context) => {
      const { kind, m, n } = context;
      const info = m * n === 0 ? 0 : { apart: 0, overflowing: 0, spike: 0, common: 1, random: undefined }[kind];
      solve(routine, context, context, info);
    }),
  ),
  named(
    'small equations',
    smallEquations
      .each(options)
      .sample(parts)
      .test(trsyl, (context) => solveScaled(context, context)),
  ),
  examplesOf<SylvesterExample>('equations', [])
    .each(options)
    .sample(parts)
    .test(trsyl, (context) => {
      const [a, b, c] = (['a', 'b', 'c'] as const).map((key) => toMatrix(context.given[key], context.precision));
      solveScaled({ a, b, c }, context, LARGE_EXAMPLE);
    }),
  ...[trsyl, trsyl3 as typeof trsyl].map((routine) =>
    named(
      'singular',
      singularBlocks.test(routine, (context) => solve(routine, context, context, 1)),
    ),
  ),
  named('query', query),
];
