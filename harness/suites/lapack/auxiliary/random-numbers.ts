/** LARNV against our own copy of the documented stream. */
import { relative } from '../../../../checks/common/measure.ts';
import { abs, sub } from '../../../../matgen/matrix/complex.ts';
import { precisions } from '../../../../matgen/matrix/precision.ts';
import { type Iseed, Random } from '../../../../matgen/matrix/random.ts';
import { sweep, type Test } from '../../../kit/index.ts';
import { larnv } from './arrays.signatures.ts';
import { lengths } from './problems.ts';

const DISTRIBUTIONS = ['U', 'S', 'N', 'D', 'circle'] as const;

const seeds = sweep({ n: lengths }).generate(({ random }) => ({ iseed: random.iseed }), 'a seed');

/** The seed from which the stream comes to the state `last` in this many steps. Its period is 2⁴⁶. */
export function seedBefore(last: bigint, steps: number): Iseed {
  let power = BigInt(new Random([0, 0, 0, 1], precisions.d).uniform() * 2 ** 48);
  let state = last;
  for (let rest = 2n ** 46n - BigInt(steps); rest > 0n; rest >>= 1n) {
    if (rest & 1n) state = BigInt.asUintN(48, state * power);
    power = BigInt.asUintN(48, power * power);
  }
  const digit = (k: bigint): number => Number((state >> (12n * k)) & 4095n);
  return [digit(3n), digit(2n), digit(1n), digit(0n)];
}

export const randomNumbers: readonly Test[] = [
  seeds
    .each({ idist: (_, { precision }) => (precision.complex ? [1, 2, 3, 4, 5] : [1, 2, 3]) })
    .test(larnv, ({ n, iseed, idist, precision, call }) => {
      const { x, iseed: next, expect } = call(larnv, { idist, iseed, n });
      const distribution = DISTRIBUTIONS[idist - 1];
      const [ours, unrounded] = [
        new Random(iseed, precision),
        new Random(iseed, precision.complex ? precisions.z : precisions.d),
      ];
      let worst = 0;
      for (let i = 0; i < n; i++) {
        const [exact] = [ours, unrounded].map((stream) =>
          distribution === 'circle' ? stream.complex(distribution) : stream.scalar(distribution),
        );
        // √(−2 log u) magnifies the rounding of u by its own reciprocal, and an angle carries 2π times that of u.
        const size = distribution === 'N' ? 1 / abs(exact) + 6 : 1;
        worst = Math.max(worst, abs(sub(exact, x.get(i))) / size);
      }
      // Versions differ in how they go on after a number that rounds to 1.
      if (ours.iseed.join() !== unrounded.iseed.join()) return;
      expect.ratio('|x − the documented stream| / ulp', relative(worst, 1, idist > 2 ? 2 : 1));
      expect.that(
        'ISEED is the state after the last number',
        next.join() === ours.iseed.join(),
        () => `${next} for ${ours.iseed}`,
      );
    }),
  seeds
    .where(({ n }) => n > 0)
    .each({ state: ['least', 'largest'] })
    .test(larnv, ({ n, state, precision, call }) => {
      const iseed = seedBefore(state === 'least' ? 1n : 2n ** 48n - 1n, n);
      const { x, expect } = call(larnv, { idist: 1, iseed, n });
      const parts = [...x.toArray(), ...(precision.complex ? x.imagPart().toArray() : [])];
      expect.that(
        'uniform numbers lie strictly between 0 and 1',
        parts.every((u) => u > 0 && u < 1),
      );
    }),
];
