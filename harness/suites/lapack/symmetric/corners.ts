/**
 * Checks in a corner of a routine's domain get names of their own. A baseline lists checks by name, so this keeps a
 * known bug in the corner from excusing the same check everywhere.
 */

import { type Call, qualified, type Test } from '../../../kit/index.ts';
import type { Point } from '../../../kit/sweep.ts';
import type { Signature } from '../../../signature/index.ts';
import { sbgvd } from './pencils.signatures.ts';
import { stegr, stemr } from './tridiagonal.signatures.ts';

/** Orders that these routines treat apart. */
const specialOrders = new Map<Signature, number>([
  [stemr, 2],
  [stegr, 2],
  [sbgvd, 1],
]);

function cornerOf({ n, kd, exponent, scaling, rankOne }: Point, specialOrder?: number): string | undefined {
  if (n === specialOrder) return `at order ${n}`;
  if (typeof exponent === 'number') return exponent > 0 ? 'scaled up' : 'scaled down';
  if (rankOne) return 'at rank one';
  if (scaling) return 'with A and B scaled';
  return kd >= n && kd !== 0 ? 'with KD ≥ N' : undefined;
}

const inCorner =
  (call: Call, corner: string): Call =>
  (signature, args, options) => {
    const result = call(signature, args, options);
    return { ...result, expect: qualified(result.expect, corner) };
  };

export function namingCorners(test: Test): Test {
  const specialOrder = specialOrders.get(test.judges[0]);
  return {
    ...test,
    run(context) {
      const words = cornerOf(context, specialOrder);
      test.run(words ? Object.assign(Object.create(context), { call: inCorner(context.call, words) }) : context);
    },
  };
}
