/** Kernels on a few scalars, each of any exponent. */
import {
  complexError,
  largerPart,
  quotient,
  representable,
  scalarError,
} from '../../../../checks/auxiliary/scalars.ts';
import { cosineError, rotationResidual } from '../../../../checks/auxiliary/transforms.ts';
import { relative } from '../../../../checks/common/measure.ts';
import { abs, type Complex, complex, hypot } from '../../../../matgen/matrix/complex.ts';
import { complexAt, realAt, scalarAt } from '../../../../matgen/types/auxiliary/exponents.ts';
import type { Context, Expect, Test } from '../../../kit/index.ts';
import { ladiv, ladivParts, lapy2, lapy3 } from './arrays.signatures.ts';
import { exponentPairs, zone } from './problems.ts';
import { lartg } from './transforms.signatures.ts';

type Pair = { readonly exponent: number; readonly other: number } & Context;

/** Mantissas drawn for each pair of exponents. */
const DRAWS = 4;

function judgeLength(
  { exponent, other, precision, random }: Pair,
  count: number,
  compute: (parts: number[]) => { returns: number; expect: Expect },
): void {
  // The first exponent takes each place in turn, beside the other one and then beside zeros and a NaN.
  for (let place = 0; place < count; place++) {
    const beside = (rest: (k: number) => number): number[] =>
      Array.from({ length: count }, (_, k) => (k === place ? realAt(exponent, random) : rest(k)));
    const lists = [beside(() => realAt(other, random))];
    if (other === exponent)
      lists.push(
        beside(() => 0),
        beside(() => 0).fill(0),
        beside(() => 1).with(place, Number.NaN),
      );
    for (const parts of lists) {
      const exact = parts.reduce(hypot, 0);
      const { returns, expect } = compute(parts);
      if (Number.isNaN(exact)) expect.usually('the length of a vector with a NaN is NaN', Number.isNaN(returns));
      else if (representable(exact, precision))
        expect.ratio(`|result − |x|| / (|x| ulp)${zone(precision, exponent, other)}`, scalarError(exact, returns));
    }
  }
}

export const length2 = exponentPairs.test(lapy2, (c) => judgeLength(c, 2, ([x, y]) => c.call(lapy2, { x, y })));
export const length3 = exponentPairs.test(lapy3, (c) => judgeLength(c, 3, ([x, y, z]) => c.call(lapy3, { x, y, z })));

function judgeQuotient(
  { exponent, other, precision, random }: Pair,
  divide: (x: Complex, y: Complex) => { returns: Complex; expect: Expect },
): void {
  for (let k = 0; k < DRAWS; k++) {
    const pair = [complexAt(exponent, random), complexAt(other, random)];
    const [x, y] = k % 2 === 0 ? pair : pair.reverse();
    const exact = quotient(x, y);
    if (!representable(largerPart(exact), precision)) continue;
    const { returns, expect } = divide(x, y);
    expect.ratio(`|result − x/y| / (|x/y| ulp)${zone(precision, exponent, other)}`, complexError(exact, returns));
  }
}

export const divisions: readonly Test[] = [
  exponentPairs.test(ladivParts, (c) =>
    judgeQuotient(c, (x, y) => {
      const { p, q, expect } = c.call(ladivParts, { a: x.re, b: x.im, c: y.re, d: y.im });
      return { returns: complex(p, q), expect };
    }),
  ),
  exponentPairs.test(ladiv, (c) => judgeQuotient(c, (x, y) => c.call(ladiv, { x, y }))),
];

export const rotation = exponentPairs.test(lartg, ({ exponent, other, precision, random, call, since }) => {
  const where = zone(precision, exponent, other);
  const judge = (f: Complex, g: Complex): void => {
    if (!representable(hypot(abs(f), abs(g)), precision)) return;
    const { c, s, r, expect } = call(lartg, { f, g });
    expect.ratio(`|G (f, g) − (r, 0)| / (|r| ulp)${where}`, rotationResidual(f, g, { c, s, r }));
    expect.ratio(`|c² + |s|² − 1| / ulp${where}`, relative(Math.abs(c * c + abs(s) ** 2 - 1), 1));
    if (abs(g) === 0) expect.that('G = 0 gives C = 1 and S = 0', c === 1 && abs(s) === 0);
    else if (abs(f) === 0) expect.that('F = 0 gives C = 0 and a real R', c === 0 && r.im === 0);
    else {
      expect.ratio(`||c| − |f/r|| / (|c| ulp)${where}`, cosineError(f, g, Math.abs(c)));
      expect.ratio(`||s| − |g/r|| / (|s| ulp)${where}`, cosineError(g, f, abs(s)));
    }
    if (precision.complex || abs(f) > abs(g)) expect.that('C is not negative', !(c < 0));
    else if (since('3.10.0')) expect.that('C is not negative where |F| ≤ |G|', !(c < 0));
  };
  const zero = complex(0);
  for (let k = 0; k < DRAWS; k++) {
    const [x, y] = [scalarAt(exponent, random), scalarAt(other, random)];
    if (k % 2 === 0) judge(x, y);
    else judge(y, x);
    if (exponent !== other) continue;
    judge(zero, y);
    judge(k === 0 ? zero : x, zero);
  }
});
