/** Matrices from double precision to single, and back. */
import { precisions } from '../../../../matgen/matrix/precision.ts';
import type { Test } from '../../../kit/index.ts';
import { lag2d, lag2s, lat2s } from './arrays.signatures.ts';
import { isUnscaled, ofTypes, rectangles, squares } from './problems.ts';

const single = precisions.s;
const ROUNDED = 'SA is A, rounded';
const OVERFLOW = 'INFO is 1 if an entry is past the range, and else 0';

/** The corner that either triangle has: as drawn, at the end of the single range, and past it in either part. */
const corner = ['drawn', 'largest', 'above', 'below', 'imaginary'] as const;
const corners = {
  largest: [-single.overflow, single.overflow],
  above: [2 * single.overflow, 0],
  below: [-2 * single.overflow, 0],
  imaginary: [0, -2 * single.overflow],
};

const narrowing = (routine: typeof lag2s | typeof lat2s): Test =>
  ((routine === lag2s ? rectangles : squares) as typeof squares)
    .limit(ofTypes(1))
    .limit(isUnscaled)
    .each({ uplo: routine === lag2s ? ([''] as const) : (['U', 'L'] as const), corner })
    .where(({ corner }, { precision }) => precision.complex || corner !== 'imaginary')
    .test(routine, ({ a: drawn, uplo, corner, call }) => {
      const a = uplo ? drawn.triangle(uplo) : drawn.copy();
      const changed = corner !== 'drawn' && a.size > 0;
      if (changed) a.set(a.rows - 1, a.cols - 1, corners[corner][0], corners[corner][1]);
      const { sa, info, expect } = call(routine, { uplo: uplo || 'U', a, info: 'any' });
      const wanted = Number(changed && corner !== 'largest');
      if (expect.that(OVERFLOW, info === wanted, () => `INFO = ${info}`) && info === 0)
        expect.that(ROUNDED, sa.equals(a.rounded(single)));
    });

export const conversions: readonly Test[] = [
  narrowing(lag2s),
  narrowing(lat2s),
  rectangles
    .limit(ofTypes(1))
    .limit(isUnscaled)
    .test(lag2d, (problem) => {
      const sa = problem.a.rounded(single);
      const { a, expect } = problem.call(lag2d, { sa });
      expect.that('A = SA', a.equals(sa));
    }),
];
