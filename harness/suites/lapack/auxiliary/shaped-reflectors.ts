/** Applying reflectors of special shapes: short ones, for which there is unrolled code, and those with a pentagon of tails. */
import { blockFactor } from '../../../../checks/auxiliary/transforms.ts';
import { applyBlocks } from '../../../../checks/qr/reflectors.ts';
import { sideBySide, stack } from '../../../../matgen/matrix/arrange.ts';
import { span } from '../../../../matgen/matrix/lists.ts';
import type { Matrix } from '../../../../matgen/matrix/matrix.ts';
import { drawReflectors } from '../../../../matgen/types/qr/reflectors.ts';
import { byLevel, orders, qualified, sweep } from '../../../kit/index.ts';
import { larfx, tprfb } from './transforms.signatures.ts';
import { directed, imageError, upsideDown } from './transforms.ts';

const IMAGE = '|result − H C| / (|C| n ulp)';
const side = ['L', 'R'] as const;

/** The other dimension of C. */
const breadth = byLevel({ quick: [3], standard: [0, 1, 9], stress: [0, 1, 2, 3, 9, 35] });

/** Each order up to 10 has code of its own, on each side. */
export const shortReflection = sweep({
  n: orders('n', { quick: span(0, 11), standard: [...span(0, 12), 33] }),
  breadth,
})
  .described('random entries')
  .each({ side })
  .test(larfx, ({ n, breadth, side, precision, random, call }) => {
    const given = side === 'L' ? random.matrix(n, breadth) : random.matrix(breadth, n);
    // Any v and τ are legal. With |τ| |v|² ≤ 2 the norm of H stays small.
    const v = random.matrix(n, 1);
    for (const size of [1.4 / Math.max(1, v.normFrobenius() ** 2), 0]) {
      const tau = random.matrix(1, 1).scaled(size).rounded(precision);
      const { c, expect } = call(larfx, { side, v, tau: tau.get(0), c: given });
      const apply = (x: Matrix): Matrix => applyBlocks(v, tau, side, 'N', x);
      expect.ratio(IMAGE, imageError(given, apply, c, n));
    }
  });

const distinct = (...sizes: number[]): number[] => [...new Set(sizes)];

/** k reflectors with tails of up to n entries, of which the last l are a trapezoid. */
const pentagons = sweep({
  n: orders('n', { quick: [1, 5], standard: [0, 1, 2, 5, 19], stress: [0, 1, 2, 3, 5, 19, 67] }),
  k: byLevel({ quick: [3], standard: [0, 1, 3, 7], stress: [0, 1, 2, 3, 7, 33] }),
})
  .and({ l: ({ n, k }) => distinct(0, Math.min(n, k, (k + 1) >> 1), Math.min(n, k)) })
  .generate(({ n, k, l, precision, random }) => {
    const tailOf = (j: number): [number, number] => [k, k + Math.min(n, n - l + j + 1)];
    // Reflectors without tails come from TPQRT alone, with τ = 0.
    const { v, tau } = drawReflectors(k + n, k, n === 0 ? 'identity' : 'dense', random, tailOf);
    return { v, t: blockFactor(v, tau).rounded(precision) };
  }, 'random reflectors');

export const pentagonReflection = pentagons
  .each({ side, direction: ['F', 'B'], storev: ['C', 'R'] })
  .sample({ breadth })
  .test(tprfb, ({ v, t, n, k, l, side, direction, storev, breadth, random, call }) => {
    const [a, b] = [k, n].map((order) => random.matrix(order, breadth).op(side === 'L' ? 'N' : 'T'));
    const join = side === 'L' ? stack : sideBySide;
    const whole = (x: Matrix, y: Matrix): Matrix => (direction === 'F' ? join(x, y) : join(y, x));
    const tails = directed(v.block(k, 0, n, k), direction).op(storev === 'C' ? 'N' : 'C');
    const block = { direct: direction, storev, k, l, v: tails, t: directed(t, direction) };
    const form = side + direction + storev === 'LFR' && l > 0 && 'a trapezoid by rows, forward from the left';
    for (const trans of ['N', 'C'] as const) {
      const result = call(tprfb, { side, trans, ...block, a, b });
      const apply = (x: Matrix): Matrix => applyBlocks(direction === 'F' ? v : upsideDown(v), t, side, trans, x);
      qualified(result.expect, form).ratio(IMAGE, imageError(whole(a, b), apply, whole(result.a, result.b), n + k));
    }
  });
