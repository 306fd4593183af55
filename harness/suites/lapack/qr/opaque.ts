/** GEQR and GELQ, whose Q only the library can apply. */
import { difference } from '../../../../checks/common/measure.ts';
import { gramResidual } from '../../../../checks/qr/qr.ts';
import { byRows } from '../../../../checks/qr/reflectors.ts';
import { MAX_ELEMENTS } from '../../../../matgen/matrix/arena.ts';
import { Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { CallOptions } from '../../../call/call-options.ts';
import { type Expect, type Settings, type Test, type Tuning, tuning } from '../../../kit/index.ts';
import { byColumns, judgeFactors, judgeProduct, MOST_FREE, upperFactor } from './judge.ts';
import { blockMatrices, heights, isSparing, type Known, widths } from './problems.ts';
import { gelq, gemlq, gemqr, geqr } from './tall.signatures.ts';

/** The two block sizes that GEQR or GELQ asks ILAENV for: along the long side, and along the short one. */
export function twoBlockings(wide: boolean, known: Known, settings: Settings): Tuning[] {
  const [long, short] = wide ? [known.n, known.m] : [known.m, known.n];
  const pairs = heights(long, short, known, settings).flatMap((height) =>
    widths(Math.min(long, short), known, settings, true).map((width) =>
      tuning(wide ? { nb: width, nb2: height } : { nb: height, nb2: width }),
    ),
  );
  return ['', ...pairs];
}

/** One in this many of those tunings is enough. */
export const blockingsApart = (known: Known & { tuning: Tuning }): number =>
  !known.tuning ? 1 : isSparing(known) ? 4 : 3;

/** The lengths that the query with LWORK = −1 gives, or the one with −2. */
export const queries = ['', 'least'] as const;
export const LEAST_QUERY: CallOptions = { override: { lwork: -2 } };

/** Judges the answers to that query, and tells whether a call can be made with them. */
export const areLengths = (expect: Expect, lengths: readonly number[]): boolean =>
  expect.that(
    'the query with LWORK = −2 answers with lengths',
    lengths.every((length) => Number.isInteger(length) && length >= 0 && length <= MAX_ELEMENTS),
    () => lengths.join(', '),
  );

export const opaqueTests: readonly Test[] = (
  [
    ['QR', geqr, gemqr],
    ['LQ', gelq, gemlq],
  ] as const
).map(([form, factor, apply]) =>
  blockMatrices[form]
    // A user's matrix may lie the other way, and its Gram matrix then be too large to hold.
    .where(({ m, n }, { matrix }) => !matrix || (byRows(form) ? m : n) ** 2 <= MAX_ELEMENTS)
    .each({ tuning: (known, settings) => twoBlockings(byRows(form), known, settings) })
    .oneIn(blockingsApart)
    .each({ query: queries })
    .test([factor, apply], (problem) => {
      const { a, m, n, edge, query, random, call } = problem;
      const least = query && call(factor, { a }, LEAST_QUERY);
      if (least && !areLengths(least.expect, [least.t.re(0), least.work[0]])) return;
      const result = call(
        factor,
        { a },
        least ? { override: { tsize: least.t.re(0), lwork: least.work[0] } } : undefined,
      );
      const [given, r] = [byColumns(form, a), upperFactor(byColumns(form, result.a))];
      const [order, k] = [given.rows, Math.min(m, n)];
      if (!result.expect.ratio(`|Aᴴ A − Rᴴ R| / (|A|² m eps)${edge}`, gramResidual(given, r))) return;

      /** Q C, or Qᴴ C with `back`, for the Q of the columns. From the right it is the adjoint that is asked for. */
      function times(side: 'L' | 'R', back: boolean, c: Matrix) {
        const trans = (back !== byRows(form)) === (side === 'L') ? 'C' : 'N';
        const turn = (x: Matrix): Matrix => (side === 'L' ? x : x.adjoint());
        const product = call(apply, { side, trans, k, a: result.a, t: result.t, c: turn(c) });
        return { c: turn(product.c), expect: product.expect };
      }

      const q = times('L', false, Matrix.identity(order, k)).c;
      if (!judgeFactors(result.expect, problem, given, q, r)) return;
      // C has the shape of A, as in netlib, or any width from 1 to well past a small order.
      const asA = random.uniform() < 0.5;
      const c = random.matrix(
        order,
        asA ? Math.min(given.cols, MOST_FREE) : random.integer(1, 13 + Math.min(2 * order, 50)),
      );
      const { c: image, expect } = times('L', false, c);
      const top = q.adjoint().times(image);
      const whole = c.copy();
      whole.setBlock(0, 0, top);
      if (!expect.ratio('|Q₁ᴴ (Q C) − C₁| / (|C| m eps)', difference(c, whole, order / 2))) return;
      judgeProduct(expect, 'L', c, times('L', true, image).c);
      judgeProduct(expect, 'L', image, times('R', false, c).c);
      judgeProduct(expect, 'L', c, times('R', true, image).c);
    }),
);
