/** The path EQ: scale factors for general and positive definite matrices. */

import { relative } from '../../../../checks/common/measure.ts';
import {
  entrySizes,
  equilibratedMaxima,
  evenness,
  firstZeroLine,
  isPowerOfTwo,
  octavesApart,
} from '../../../../checks/solve/equilibration.ts';
import { columnMaxima } from '../../../../matgen/matrix/entries.ts';
import { indices } from '../../../../matgen/matrix/lists.ts';
import type { Matrix } from '../../../../matgen/matrix/matrix.ts';
import { equilibrationTypes } from '../../../../matgen/types/solve/equilibration.ts';
import { type Expect, orders, type Problems, type Suite, sweep, type Test, typesOf } from '../../../kit/index.ts';
import { pbequ, poequ, poequb, ppequ } from './cholesky.signatures.ts';
import { gbequ, gbequb, geequ, geequb } from './lu.signatures.ts';
import { scalingTests } from './scaling.ts';
import type { Shape } from './variant.ts';

const sizes = orders('n', { quick: [0, 1, 4], standard: [0, 1, 2, 3, 5, 33, 67] });

const someWidths = (n: number): number[] => (n <= 5 ? indices(Math.max(1, n)) : [1, n >> 1]);

const matrices = sweep({ n: sizes, m: sizes, type: typesOf(equilibrationTypes) })
  .where(({ m, n, type }) => type === 1 || m * n > 0)
  .generate(({ m, n, type, random }) => ({ a: equilibrationTypes[type - 1].make({ m, n }, random) }));

/** With `radix` the values must only be within that many factors of two, as rounding to a power of two leaves them. */
function judgeClose(expect: Expect, name: string, octaves: number, radix: number): void {
  if (radix === 0) expect.ratio(`relative error of ${name} / ulp`, relative(octaves * Math.LN2, 1));
  else
    expect.that(
      `${name} is right but for rounding to powers of two`,
      octaves <= radix + 1e-3,
      () => `off by 2^${octaves}`,
    );
}

const POWERS = 'the scale factors are powers of two';

function generalTest(routine: typeof geequ | typeof gbequ, radix: number): Test {
  const problems: Problems<Shape, { a: Matrix }> =
    'kl' in routine.args ? matrices.each({ kl: ({ m }) => someWidths(m), ku: ({ n }) => someWidths(n) }) : matrices;
  return problems.test(routine, ({ a: whole, n, m = n, kl = m, ku = n, call }) => {
    const a = whole.band(kl, ku);
    const { r, c, rowcnd, colcnd, amax, info, expect } = call(routine, { a, kl, ku, info: firstZeroLine(a) });
    const best = (octaves: (sizes: typeof a) => number): number => Math.min(...entrySizes(a).map(octaves));
    const amaxError = best((each) => octavesApart([amax], [each.normMax()]));
    judgeClose(expect, 'AMAX', amaxError, 0);
    if (radix) judgeClose(expect, 'AMAX', amaxError, radix);
    if (info > m) {
      // The rows were scaled before a zero column was found.
      const ones = new Array(m).fill(1);
      judgeClose(expect, 'ROWCND', octavesApart([rowcnd], [evenness(r)]), 0);
      const error = best((each) => octavesApart(columnMaxima(each.scaleRows(r).op('T')), ones));
      judgeClose(expect, 'R', error, radix);
    }
    if (info > 0) return;
    judgeClose(expect, 'ROWCND and COLCND', octavesApart([rowcnd, colcnd], [evenness(r), evenness(c)]), 0);
    if (a.size === 0) return;
    const ones = new Array(m + n).fill(1);
    const error = best((each) => octavesApart(equilibratedMaxima(each, r, c), ones));
    judgeClose(expect, 'R and C', error, radix);
    if (radix) expect.that(POWERS, [...r, ...c].every(isPowerOfTwo));
  });
}

const squares = matrices.where(({ m, n }) => m === n);
const triangles = squares.each({ uplo: ['U', 'L'] });

/** The diagonal becomes that of the moduli. Where that is zero it is tried as it is, and as a negative number. */
function definiteTest(
  routine: typeof poequ | typeof ppequ | typeof pbequ,
  problems: Problems<Shape, { a: Matrix }>,
  radix = 0,
): Test {
  return problems
    .each({ bad: ['zero', 'negative'] })
    .where(({ type = 1, bad }) => bad === 'zero' || equilibrationTypes[type - 1].name.startsWith('zero'))
    .test(routine, ({ a: general, uplo = 'U', kd, bad, call, precision }) => {
      const d = general
        .diagonal()
        .absolute()
        .rounded(precision)
        .toArray()
        .map((x) => x || (bad === 'zero' ? 0 : -1));
      const a = general.copy();
      for (const [i, x] of d.entries()) a.set(i, i, x);
      const { s, scond, amax, info, expect } = call(routine, { uplo, kd, a, info: d.findIndex((x) => x <= 0) + 1 });
      if (info > 0) return void expect.verdict(undefined);
      const exact = d.map((x) => 1 / Math.sqrt(x));
      judgeClose(expect, 'AMAX', octavesApart([amax], [Math.max(0, ...d)]), 0);
      judgeClose(expect, 'SCOND', octavesApart([scond], [evenness(exact)]), 2 * radix);
      judgeClose(expect, 'S', octavesApart(s, exact), radix);
      if (radix) expect.that(POWERS, s.every(isPowerOfTwo));
    });
}

export const equilibration: Suite = {
  name: 'eq',
  title: 'Row and column scalings',
  threshold: 2,
  tests: [
    ...[geequ, gbequ].map((routine) => generalTest(routine, 0)),
    ...[geequb, gbequb].map((routine) => generalTest(routine, 1)),
    definiteTest(poequ, squares),
    definiteTest(poequb, squares, 1),
    definiteTest(ppequ, triangles),
    definiteTest(pbequ, triangles.each({ kd: ({ n }) => someWidths(n) })),
    ...scalingTests,
  ],
};
