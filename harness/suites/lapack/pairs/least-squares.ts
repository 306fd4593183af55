/** GGGLM: min ‖y‖ where d = A x + B y. GGLSE: min ‖c − A x‖ where B x = d. */
import { relative } from '../../../../checks/common/measure.ts';
import { stationarity } from '../../../../checks/pairs/pairs.ts';
import { triangularFactor } from '../../../../checks/qr/reflectors.ts';
import { equivalenceResidual } from '../../../../checks/svd/svd.ts';
import { sideBySide, stack } from '../../../../matgen/matrix/arrange.ts';
import { Matrix, unitScale } from '../../../../matgen/matrix/matrix.ts';
import { type Pair, pairTypes } from '../../../../matgen/types/pairs/pairs.ts';
import { type Expect, expectEqual, shapes, sweep, type Test, typesOf } from '../../../kit/index.ts';
import { ggglm, gglse } from './pairs.signatures.ts';
import { affordable, DENSE } from './problems.ts';

const norm = (x: Matrix): number => x.normFrobenius();

/** The triangles that are left in A and B have the singular values of the matrices that they came from. */
function judgeTriangles(expect: Expect, { a, b }: Pair, left: Pair): void {
  expect.ratio('|σ(triangle in A) − σ(A)| / (|A| n ulp)', equivalenceResidual(a, triangularFactor('QR', left.a)));
  expect.ratio('|σ(triangle in B) − σ(B)| / (|B| n ulp)', equivalenceResidual(b, triangularFactor('RQ', left.b)));
}

/** A zero matrix in place of one that must have full rank. */
function judgeSingular(expect: Expect, info: number, documented: number): void {
  if (expect.that('a singular factor gives INFO = 1 or 2', info === 1 || info === 2, () => `INFO = ${info}`))
    expectEqual(expect, 'INFO names the singular factor', 'INFO', info, documented);
}

// As (m, p, n) for GGGLM. For GGLSE, m and p change places.
// biome-ignore format: a table
const sizes = {
  quick: [[0, 3, 2], [1, 1, 1], [3, 0, 3], [3, 4, 6], [4, 9, 7]],
  standard: [[0, 0, 0], [0, 3, 0], [0, 9, 5], [1, 0, 1], [1, 1, 1], [1, 1, 2], [5, 0, 5], [5, 3, 5], [8, 15, 10], [15, 12, 25], [20, 15, 30], [40, 30, 40], [33, 67, 67], [131, 139, 150]],
};

const models = sweep({ ...shapes(['m', 'p', 'n'], sizes), type: typesOf(pairTypes) })
  .where(({ m, p, n }) => m <= n && n <= m + p)
  .limit(affordable)
  .generate(({ m, p, n, type, random }) => ({
    ...pairTypes[type - 1].make({ m, p, n, path: 'GLM' }, random),
    d: random.matrix(n, 1),
  }));

export const linearModels: readonly Test[] = [
  models.test(ggglm, ({ a, b, d, m, n, call }) => {
    const { x, y, expect, ...left } = call(ggglm, { a, b, d });
    const residual = norm(d.minusProduct(a, x).minusProduct(b, y));
    const size = norm(a) * norm(x) + norm(b) * norm(y);
    expect.ratio('‖d − A x − B y‖ / ((‖A‖ ‖x‖ + ‖B‖ ‖y‖) ulp)', relative(residual, size));
    // (0, y) = [A B]ᴴ λ, whichever way A and B are scaled.
    const w = sideBySide(a.scaled(unitScale(norm(a))), b.scaled(unitScale(norm(b))));
    const gradient = stack(Matrix.zeros(m, 1), y);
    expect.ratio('‖(0, y) − [A B]ᴴ λ‖ / ((‖y‖ + ‖[A B]‖ ‖λ‖) ulp)', stationarity(w, gradient, norm(y), 1));
    if (n > 0) judgeTriangles(expect, { a, b }, left);
  }),
  models
    .limit(({ type }) => type === DENSE)
    .each({ zero: ({ m, p, n }) => [...(m > 0 && p >= n ? ['A'] : []), ...(n > m ? ['B'] : [])] })
    .test(ggglm, ({ a, b, d, zero, call }) => {
      const pair = zero === 'A' ? { a: a.scaled(0), b } : { a, b: b.scaled(0) };
      const { info, expect } = call(ggglm, { ...pair, d, info: 'any' });
      judgeSingular(expect, info, zero === 'A' ? 1 : 2);
    }),
];

const turned = (tuples: readonly number[][]): number[][] => tuples.map(([m, p, n]) => [p, m, n]);

const constrained = sweep({
  ...shapes(['m', 'p', 'n'], { quick: turned(sizes.quick), standard: turned(sizes.standard) }),
  type: typesOf(pairTypes),
})
  .where(({ m, p, n }) => p <= n && n <= m + p)
  .limit(affordable)
  .generate(({ m, p, n, type, random, precision }) => {
    const { a, b } = pairTypes[type - 1].make({ m, p, n, path: 'LSE' }, random);
    const solution = random.matrix(n, 1);
    return { a, b, fitted: a.times(solution).rounded(precision), d: b.times(solution).rounded(precision) };
  });

export const constrainedFits: readonly Test[] = [
  constrained.each({ fit: ['exact', 'loose'] }).test(gglse, ({ a, b, fitted, d, m, p, n, fit, call, random }) => {
    const c = fit === 'exact' ? fitted : random.matrix(m, 1).scaled(1 / unitScale(norm(a)));
    const { x, expect, ...left } = call(gglse, { a, b, c, d });
    const residual = c.minusProduct(a, x);
    const size = norm(c) + norm(a) * norm(x);
    expect.ratio('‖d − B x‖ / (‖B‖ ‖x‖ ulp)', relative(norm(d.minusProduct(b, x)), norm(b) * norm(x)));
    const gradient = a.adjoint().times(residual);
    expect.ratio(
      '‖Aᴴ (c − A x) − Bᴴ λ‖ / ((‖A‖ (‖c‖ + ‖A‖ ‖x‖) + ‖B‖ ‖λ‖) ulp)',
      stationarity(b, gradient, norm(a) * size, 1),
    );
    const reported = norm(left.c.block(n - p, 0, m - n + p, 1));
    expect.ratio(
      '|‖c − A x‖ − ‖C(N−P+1:M)‖| / ((‖c‖ + ‖A‖ ‖x‖) ulp)',
      relative(Math.abs(norm(residual) - reported), size),
    );
    if (fit === 'exact') judgeTriangles(expect, { a, b }, left);
  }),
  constrained
    .limit(({ type }) => type === DENSE)
    .each({ zero: ({ p, n }) => [...(n > p ? ['A'] : []), ...(p > 0 ? ['B'] : [])] })
    .test(gglse, ({ a, b, fitted, d, zero, call }) => {
      const pair = zero === 'A' ? { a: a.scaled(0), b } : { a, b: b.scaled(0) };
      const { info, expect } = call(gglse, { ...pair, c: fitted, d, info: 'any' });
      judgeSingular(expect, info, zero === 'B' ? 1 : 2);
    }),
];
