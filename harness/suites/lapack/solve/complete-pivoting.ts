/** LU with complete pivoting, which replaces small pivots, and its solve, which scales against overflow. */

import { completeLu } from '../../../../checks/reference/complete-pivoting.ts';
import {
  completeLuResidual,
  pivotExcess,
  scaledSolveResidual,
  smallestPivot,
} from '../../../../checks/solve/complete-pivoting.ts';
import { arePivots } from '../../../../checks/solve/factors.ts';
import { lazy } from '../../../../matgen/matrix/arena.ts';
import { largestPart } from '../../../../matgen/matrix/entries.ts';
import type { Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import { completePivotingTypes, growingSolution } from '../../../../matgen/types/solve/complete-pivoting.ts';
import { byLevel, orders, qualified, type Suite, sweep, typesOf } from '../../../kit/index.ts';
import { gesc2, getc2 } from './lu.signatures.ts';

/** The documentation gives SMIN no value. This is the one of reference LAPACK. */
const usualSmin = (a: Matrix, { ulp, safeMin }: Precision): number => Math.max(ulp * a.normMax(), safeMin / ulp);

/** Room for an SMIN that counts in eps, or measures complex entries in another way. */
const SMIN_SLACK = 4;

const problems = sweep({
  n: orders('n', { quick: [0, 1, 2, 5], standard: [0, 1, 2, 3, 5, 10, 33], stress: [0, 1, 2, 3, 4, 5, 10, 33, 67] }),
  type: typesOf(completePivotingTypes),
})
  .where(({ n, type }) => type === 1 || n >= (completePivotingTypes[type - 1].leastOrder ?? 1))
  .generate(({ n, type, random, precision }) => {
    const kind = completePivotingTypes[type - 1];
    const width = Math.max(0, n - 1);
    const a = kind.make({ m: n, n, kl: width, ku: width }, random);
    const ownFactors = lazy(() => {
      const lu = completeLu(a, usualSmin(a, precision));
      return { ...lu, a: lu.a.rounded(precision) };
    });
    return { kind, a, ownFactors };
  });

const factorization = problems.test(getc2, ({ a, n, kind, call, precision }) => {
  const lu = call(getc2, { a, info: (value) => value <= n });
  const { a: factors, info, expect } = lu;
  if (!expect.that('IPIV(k) and JPIV(k) are from k to N', arePivots(lu.ipiv, n) && arePivots(lu.jpiv, n)) || n === 0)
    return;
  const [least, usual] = [smallestPivot(factors), usualSmin(a, precision)];
  const seen = (): string => `INFO = ${info}, and the smallest pivot is ${least}`;
  const smin = info > 0 ? factors.abs(info - 1, info - 1) : 0;
  if (kind.badPivot) expect.that('INFO > 0 where a pivot is exactly zero', info > 0, seen);
  if (info > 0) {
    const isSmin = factors.re(info - 1, info - 1) === least && smin === least;
    expect.that('U(INFO, INFO) is SMIN: positive, and no pivot is smaller', isSmin, seen);
    expect.ratio('SMIN / max(ulp max |A|, safe minimum / ulp)', smin / usual);
  }
  if (expect.that('no pivot is below the safe minimum', least >= precision.safeMin, seen))
    expect.usually('no pivot is far below max(ulp max |A|, safe minimum / ulp)', least * SMIN_SLACK >= usual, seen);
  expect.ratio('|A − P L U Q| / (|A| n eps), but for replaced pivots', completeLuResidual(a, lu, smin));
  expect.ratio('excess of a remaining entry over its pivot / (|pivot| n eps)', pivotExcess(factors, smin));
});

/** The largest entry of B. A large one makes the solution overflow wherever a pivot is small. */
const rightSizes = {
  moderate: (): number => 1,
  large: ({ ulp, safeMin }: Precision): number => ulp / safeMin / 4,
  brink: ({ overflow }: Precision): number => 0.9 * overflow,
};

const solution = problems
  .each({ rhs: byLevel({ quick: ['moderate', 'large'], stress: ['moderate', 'large', 'brink'] }) })
  .where(({ n, rhs }) => n > 0 || rhs === 'moderate')
  .test(gesc2, ({ ownFactors, n, kind, rhs, call, random, precision }) => {
    const lu = ownFactors();
    const drawn = random.matrix(n, 1);
    const size = rightSizes[rhs](precision);
    const b = drawn
      .scaled(1 / (drawn.normMax() || 1))
      .scaled(size)
      .rounded(precision);
    const { rhs: x, scale, expect } = call(gesc2, { ...lu, rhs: b });
    const seen = (): string => `SCALE = ${scale}`;
    if (!expect.that('0 ≤ SCALE ≤ 1', scale >= 0 && scale <= 1, seen) || n === 0) return;
    const hardship =
      rhs === 'brink' ? 'with B at the brink of overflow' : kind === growingSolution && 'where substitution grows';
    const range = qualified(expect, hardship);
    if (!range.that('SCALE keeps X finite', largestPart(x) < Infinity, seen)) return;
    if (!range.that('SCALE and X are not both 0', scale > 0 || x.normMax() > 0)) return;
    expect.ratio('|SCALE B − P L U Q X| / (|L U| |X| n eps)', scaledSolveResidual(lu, b, x, scale));
    if (Math.max(size, x.normMax() / scale) < Math.sqrt(precision.overflow))
      expect.usually('SCALE = 1 where B and X are far from overflow', scale === 1, seen);
  });

export const completePivoting: Suite = {
  name: 'getc2',
  title: 'General matrices: LU with complete pivoting, and its scaled solve',
  threshold: 30,
  tests: [factorization, solution],
};
