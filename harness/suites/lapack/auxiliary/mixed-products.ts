/** The product of a complex and a real matrix, in either order. */
import { relative } from '../../../../checks/common/measure.ts';
import type { Test } from '../../../kit/index.ts';
import { lacrm, larcm } from './arrays.signatures.ts';
import { isUnscaled, ofTypes, rectangles } from './problems.ts';

export const mixedProducts: readonly Test[] = [lacrm, larcm].map((routine) =>
  rectangles
    .limit(ofTypes(1))
    .limit(isUnscaled)
    .test(routine, ({ a: drawn, m, n, random, call }) => {
      const order = routine === lacrm ? n : m;
      const real = random.matrix(order, order).realPart();
      const [a, b] = routine === lacrm ? [drawn, real] : [real, drawn];
      const { c, expect } = call(routine, { a, b });
      const error = c.minusProduct(a, b).norm1();
      expect.ratio('|C − A B| / (||A| |B|| n ulp)', relative(error, a.absolute().times(b.absolute()).norm1(), order));
    }),
);
