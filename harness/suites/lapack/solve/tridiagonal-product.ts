/** LAGTM: B := α op(T) X + β B, for a tridiagonal T. */
import { relative } from '../../../../checks/common/measure.ts';
import { sweep, type Test } from '../../../kit/index.ts';
import { lagtm } from './lu.signatures.ts';
import { linearOrders } from './problems.ts';

/** The documentation takes any other α for 0, and any other β for 1. */
const OTHER = 0.5;
const scalars = [0, 1, -1, OTHER];

export const tridiagonalProductTest: Test = sweep({ n: linearOrders })
  .generate(({ n, random }) => ({ t: random.matrix(n, n).band(1, 1) }), 'tridiagonal, with random entries')
  .each({ trans: ['N', 'T', 'C'], nrhs: [1, 3], alpha: scalars, beta: scalars })
  .limit(({ nrhs }, { level }) => nrhs > 1 || level !== 'quick')
  .test(lagtm, ({ t, n, trans, nrhs, alpha, beta, random, call }) => {
    const [x, b] = [random.matrix(n, nrhs), random.matrix(n, nrhs)];
    const result = call(lagtm, { trans, alpha, dl: t.diagonal(-1), d: t.diagonal(), du: t.diagonal(1), x, beta, b });
    const [product, kept] = [t.op(trans).scaled(alpha === OTHER ? 0 : alpha), b.scaled(beta === OTHER ? 1 : beta)];
    const error = kept.plus(product.times(x)).minus(result.b).normMax();
    const size = product.normInf() * x.normMax() + kept.normMax();
    result.expect.ratio('|α op(T) X + β B − result| / ((|α T| |X| + |β B|) ulp)', relative(error, size));
  });
