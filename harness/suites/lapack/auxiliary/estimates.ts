/** The estimate of a 1-norm from products with A and Aᴴ, which the caller supplies. */
import { relative } from '../../../../checks/common/measure.ts';
import { inverse } from '../../../../checks/reference/solve.ts';
import { Matrix } from '../../../../matgen/matrix/matrix.ts';
import { estimatorTypes } from '../../../../matgen/types/auxiliary/estimates.ts';
import { type Context, orders, type Result, sweep, typesOf } from '../../../kit/index.ts';
import { lacn2 } from './estimates.signatures.ts';

/** Higham's method asks for 11 at most. */
const MOST_PRODUCTS = 50;

/** What the first call finds in its arguments, as if another estimate had left it. */
const LEFT_OVER = { number: 1e6, sign: 1, step: 3 };

/** The last call's results, unless the routine goes on asking. */
function estimate(a: Matrix, { call, precision }: Context): Result<typeof lacn2> | undefined {
  const { number, sign, step } = LEFT_OVER;
  const filled = Matrix.build(a.rows, 1, a.complex, () => number);
  const [isgn, isave] = [Array(a.rows).fill(sign), Array(3).fill(step)];
  let state = call(lacn2, { v: filled, x: filled, isgn, est: number, kase: 0, isave });
  const { expect } = state;
  if (!expect.that('the first call asks for a product', state.kase !== 0)) return undefined;
  for (let products = 0; state.kase !== 0 && products < MOST_PRODUCTS; products++) {
    const x = a
      .op(state.kase === 1 ? 'N' : 'C')
      .times(state.x)
      .rounded(precision);
    state = call(lacn2, { v: state.v, x, isgn: state.isgn, est: state.est, kase: state.kase, isave: state.isave });
  }
  return expect.that(`KASE is 0 within ${MOST_PRODUCTS} products`, state.kase === 0) ? state : undefined;
}

export const normEstimate = sweep({
  n: orders('n', { quick: [1, 2, 19], standard: [1, 2, 3, 5, 19, 37], stress: [1, 2, 3, 4, 5, 10, 19, 37, 131] }),
  type: typesOf(estimatorTypes),
})
  .where(({ n }) => n > 0)
  .generate(({ n, type, random }) => ({ a: estimatorTypes[type - 1].make({ n }, random) }))
  .test(lacn2, (context) => {
    const { a, n, type } = context;
    const result = estimate(a, context);
    if (!result) return;
    const { v, est, expect } = result;
    const norm = a.norm1();
    expect.ratio('(EST − |A|) / (|A| n ulp)', relative(Math.max(0, est - norm), norm, n));
    if (!estimatorTypes[type - 1].misleading && norm > 0) expect.ratio('|A| / EST', norm / est);
    const inverted = inverse(a);
    if (!inverted)
      return void expect.that('EST and V are zero for a zero matrix', norm > 0 || (est === 0 && v.norm1() === 0));
    const quotient = v.norm1() / inverted.times(v).norm1();
    const condition = norm * inverted.norm1();
    expect.ratio('|EST − |V| / |A⁻¹ V|| / (EST κ n ulp)', relative(Math.abs(est - quotient), est, condition * n));
  });
