/** The part of a vector that is orthogonal to some orthonormal columns, by which the CS decomposition completes its bases. */
import { relative } from '../../../../checks/common/measure.ts';
import { stack } from '../../../../matgen/matrix/arrange.ts';
import type { Matrix } from '../../../../matgen/matrix/matrix.ts';
import { projectionTypes } from '../../../../matgen/types/pairs/projections.ts';
import { type Expect, qualified, shapes, sweep, type Test, typesOf } from '../../../kit/index.ts';
import { orbdb5, orbdb6 } from './csd.signatures.ts';

// Q has m rows, the first `top` of them in Q1, and n columns.
// biome-ignore format: a table
const sizes = shapes(['m', 'top', 'n'], {
  quick: [[2, 1, 1], [7, 3, 4]],
  standard: [[0, 0, 0], [1, 0, 0], [1, 1, 1], [2, 1, 1], [3, 0, 2], [3, 3, 2], [4, 2, 4], [7, 3, 4], [9, 2, 8], [37, 20, 17]],
});

const problems = sweep({ ...sizes, type: typesOf(projectionTypes) })
  .where(({ m, top, n, type }) => top <= m && n <= m && projectionTypes[type - 1].fits({ m, n }))
  .generate(({ m, n, type, random }) => projectionTypes[type - 1].make({ m, n }, random))
  .each({ strides: ['1,1', '2,3'] });

/** A second pass is owed only once the first has shortened X by some factor, which is 100 in LAPACK 3.11. */
const LATE_SECOND_PASS = 16;

function judgeOrthogonal(expect: Expect, q: Matrix, y: Matrix): void {
  const overlap = relative(q.adjoint().times(y).normFrobenius(), y.normFrobenius(), q.rows);
  expect.ratio('|Qᴴ result| / (|result| m ulp)', overlap, () => ({ ...overlap, allowance: LATE_SECOND_PASS * q.rows }));
}

/** ORBDB5 may bring X to length 1 first. */
function judgeProjection(expect: Expect, q: Matrix, x: Matrix, y: Matrix): void {
  const length = x.normFrobenius();
  const exact = x.minusProduct(q, q.adjoint().times(x));
  const error = Math.min(...[1, length || 1].map((factor) => exact.minus(y.scaled(factor)).normFrobenius()));
  expect.ratio('|(I − Q Qᴴ) x − result| / (|x| m ulp)', relative(error, length, q.rows));
}

export const projections: readonly Test[] = [orbdb5, orbdb6].map((routine) =>
  problems
    .where(({ type }) => routine === orbdb5 || !projectionTypes[type - 1].length)
    .test(routine, ({ q, x, m, top, n, type, strides, call }) => {
      const { inRange, length } = projectionTypes[type - 1];
      const [incx1, incx2] = strides.split(',').map(Number);
      const [[x1, x2], [q1, q2]] = [x, q].map((a) => [a.block(0, 0, top, a.cols), a.block(top, 0, m - top, a.cols)]);
      const result = call(routine, { n, x1, incx1, x2, incx2, q1, q2 });
      const y = stack(result.x1, result.x2);
      const replaces = routine === orbdb5 && inRange !== undefined && n < m;
      const expect = qualified(
        result.expect,
        replaces ? incx1 > 1 && 'replaced, with strides' : length && `X is ${length}`,
      );
      judgeOrthogonal(expect, q, y);
      if (replaces) expect.that('another vector stands for a projection of zero', y.normMax() > 0);
      else judgeProjection(expect, q, x, y);
      if (!replaces && inRange === 'exactly') expect.that('a vector in the range of Q becomes zero', y.normMax() === 0);
    }),
);
