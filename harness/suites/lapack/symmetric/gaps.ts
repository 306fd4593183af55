/** The gaps between eigenvalues or singular values, which are the reciprocal condition numbers of their vectors. */
import { gapError } from '../../../../checks/symmetric/gaps.ts';
import { indices } from '../../../../matgen/matrix/lists.ts';
import type { Random } from '../../../../matgen/matrix/random.ts';
import { type Context, orders, sweep, type Test } from '../../../kit/index.ts';
import { disna } from './gaps.signatures.ts';

/** Values from −1 to 1. */
const spectra = {
  random: (random: Random) => random.real(),
  repeated: (random: Random) => random.integer(-2, 2) / 2,
  graded: (random: Random) => random.real() * random.precision.ulp ** (2 * random.uniform()),
  zero: () => 0,
};

const SCALE = 96;

/** The rules of D are about its entries, so the error exits that follow from the signature do not have them. */
function judgeRefusal(
  args: { job: string; m: number; n: number; d: number[] },
  check: string,
  { direct }: Context,
): void {
  const { caller, options, expect, intercepted } = direct(disna);
  if (!intercepted) return;
  const { info } = caller.run(args, { ...options, illegal: 4 });
  expect.that(check, info === -4, () => `INFO = ${info}`);
}

export const gaps: Test = sweep({
  n: orders('n', { quick: [0, 1, 5], standard: [0, 1, 2, 3, 19] }),
  spectrum: ['random', 'repeated', 'graded', 'zero'],
})
  .described(({ spectrum }) => `${spectrum} values`)
  .each({ job: ['E', 'L', 'R'], shape: ({ n }) => (n > 0 ? ['square', 'tall', 'wide'] : ['square']) })
  .where(({ job, shape }) => job !== 'E' || shape === 'square')
  .limit(({ spectrum, shape }, { level }) => level !== 'quick' || spectrum === 'random' || shape === 'square')
  .test(disna, (context) => {
    const { n: count, spectrum, job, shape, precision, random, call } = context;
    const drawn = indices(count).map(() => precision.round(SCALE * spectra[spectrum](random)));
    const rising = (job === 'E' ? drawn : drawn.map(Math.abs)).sort((x, y) => x - y);
    const [m, n] = [count + (shape === 'tall' ? 2 : 0), job === 'E' ? -1 : count + (shape === 'wide' ? 2 : 0)];
    // The vectors on the longer side have those of the value 0 beside them.
    const besideZero = job === 'L' ? m > n : job === 'R' && n > m;
    for (const d of [rising, rising.toReversed()]) {
      const { sep, expect } = call(disna, { job, m, n, d });
      expect.ratio('|SEP − max(gap, eps max |D|)| / (SEP ulp)', gapError(d, besideZero, sep, precision));
    }
    if (spectrum !== 'random' || count < 3) return;
    judgeRefusal({ job, m, n, d: [...rising.slice(1), rising[0]] }, 'a D that is not sorted is refused', context);
    if (job === 'E') return;
    for (const d of [rising.with(0, -1), rising.with(0, -1).reverse()])
      judgeRefusal({ job, m, n, d }, 'a negative singular value is refused', context);
  });
