/** The plane rotations of the CS decomposition, whose R is never negative. */
import { representable } from '../../../../checks/auxiliary/scalars.ts';
import { cosineError, rotationResidual, shiftedRotationError } from '../../../../checks/auxiliary/transforms.ts';
import { relative } from '../../../../checks/common/measure.ts';
import { complex, hypot } from '../../../../matgen/matrix/complex.ts';
import { indices } from '../../../../matgen/matrix/lists.ts';
import { exponentRange } from '../../../../matgen/matrix/precision.ts';
import { realAt } from '../../../../matgen/types/auxiliary/exponents.ts';
import { type Expect, type Settings, sweep } from '../../../kit/index.ts';
import { exponentPairs, zone } from './problems.ts';
import { lartgp, lartgs } from './transforms.signatures.ts';

const judgeLength = ({ cs, sn, expect }: { cs: number; sn: number; expect: Expect }, where = ''): boolean =>
  expect.ratio(`|c² + s² − 1| / ulp${where}`, relative(Math.abs(cs * cs + sn * sn - 1), 1));

export const positiveRotation = exponentPairs.test(lartgp, ({ exponent, other, precision, random, call }) => {
  const where = zone(precision, exponent, other);
  const judge = (f: number, g: number): void => {
    if (!representable(hypot(f, g), precision)) return;
    const result = call(lartgp, { f, g });
    const { cs, sn, r, expect } = result;
    const [x, y, s] = [f, g, sn].map((value) => complex(value));
    expect.ratio(`|G (f, g) − (r, 0)| / (|r| ulp)${where}`, rotationResidual(x, y, { c: cs, s, r: complex(r) }));
    judgeLength(result, where);
    expect.that('R is not negative', !(r < 0));
    if (g === 0) expect.that('G = 0 gives CS = ±1 and SN = 0', Math.abs(cs) === 1 && sn === 0);
    else if (f === 0) expect.that('F = 0 gives CS = 0 and SN = ±1', cs === 0 && Math.abs(sn) === 1);
    else {
      expect.ratio(`||c| − |f/r|| / (|c| ulp)${where}`, cosineError(x, y, Math.abs(cs)));
      expect.ratio(`||s| − |g/r|| / (|s| ulp)${where}`, cosineError(y, x, Math.abs(sn)));
    }
  };
  const [x, y] = [realAt(exponent, random), realAt(other, random)];
  for (const f of exponent === other ? [x, -x, 0] : [x, -x]) {
    for (const g of exponent === other ? [y, -y, 0] : [y]) {
      judge(f, g);
      judge(g, f);
    }
  }
});

/** Up to where the squares of the definition are far inside the range. */
function scales(_: unknown, { precision }: Settings): number[] {
  const { digits } = exponentRange(precision);
  return [0, digits + 8, -(digits >> 1), -digits - 8];
}

/** Mantissas drawn for each scale and shift. */
const DRAWS = 8;

export const shiftedRotation = sweep({ exponent: scales })
  .described(({ exponent }) => `scalars near 2^${exponent}`)
  .each({ shift: ['zero', 'small', 'large', 'equal'] })
  .test(lartgs, ({ exponent, shift, precision, random, call }) => {
    const where = 2 ** exponent < precision.ulp ? ', X below ulp' : '';
    for (const draw of indices(DRAWS)) {
      const x = draw === 0 ? 0 : realAt(exponent, random);
      const y = draw === 1 ? 0 : realAt(exponent + random.integer(-3, 3), random);
      const size = Math.abs(realAt(exponent, random));
      const sigma = { zero: 0, small: size / 4, large: size * 4, equal: Math.abs(x) }[shift];
      const result = call(lartgs, { x, y, sigma });
      judgeLength(result);
      // The documentation subtracts SIGMA, and every known version its square.
      const [squared, plain] = [sigma * sigma, sigma].map((value) => shiftedRotationError(x, y, value, result));
      const error = plain.error * squared.scale < squared.error * plain.scale ? plain : squared;
      const formula = `|G (x² − σ², x y) − (r, 0)| / ((x² + σ² + |x y|) ulp)${where}`;
      result.expect.ratio(formula, error);
    }
    // Both readings agree on a shift of 0 or 1.
    const x = shift === 'zero' ? 0 : 1;
    const { cs, sn, expect } = call(lartgs, { x, y: x ? 0 : realAt(exponent, random), sigma: x });
    expect.that('a zero vector gives the rotation by π/2', cs === 0 && Math.abs(sn) === 1);
  });
