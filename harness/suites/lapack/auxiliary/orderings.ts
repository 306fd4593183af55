/** Sorting a list, and permuting the rows or columns of a matrix. */
import type { Test } from '../../../kit/index.ts';
import { lapmr, lapmt, lasrt } from './arrays.signatures.ts';
import { isUnscaled, ofTypes, rectangles, vectors } from './problems.ts';

export const sorting = vectors
  .limit(ofTypes(1, 3, 4))
  .limit(isUnscaled)
  .each({ id: ['I', 'D'] })
  .test(lasrt, ({ a, id, call }) => {
    const drawn = a.toArray();
    const sorted = drawn.toSorted((x, y) => (id === 'I' ? x - y : y - x));
    for (const given of [drawn, sorted, sorted.toReversed()]) {
      const { d, expect } = call(lasrt, { id, d: given });
      expect.that(
        'D holds the same numbers, in order',
        d.every((x, i) => x === sorted[i]),
      );
    }
  });

export const permutations: readonly Test[] = [lapmt, lapmr].map((routine) =>
  rectangles
    .limit(ofTypes(1))
    .limit(isUnscaled)
    .each({ forward: [true, false] })
    .test(routine, ({ a, m, n, forward, random, call }) => {
      const order = random.permutation(routine === lapmt ? n : m);
      const given = order.map((i) => i + 1);
      const { x, k, expect } = call(routine, { forwrd: forward, x: a, k: given });
      const [from, to] = forward ? [a, x] : [x, a];
      expect.that(
        'X is permuted as K says',
        to.equals(routine === lapmt ? from.pickColumns(order) : from.pickRows(order)),
      );
      expect.that('K is as it came', k.join() === given.join());
    }),
);
