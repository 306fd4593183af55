/** The shifts of a QZ sweep show in the first column of its Q. */
import { abs } from '../../matgen/matrix/complex.ts';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import type { Pencil } from '../../matgen/matrix/pencil.ts';
import { type Measure, relative } from '../common/measure.ts';
import { normalized } from '../reference/qz.ts';
import { inverse } from '../reference/solve.ts';
import type { Quotients } from './vectors.ts';

/**
 * The sine of the angle between v and p = ∏ⱼ (βⱼ A − αⱼ B) B⁻¹ e₁, over κ k ulp for k shifts, where κ is how much
 * larger p would be if nothing cancelled. B must be invertible.
 */
export function shiftError(pencil: Pencil, shifts: Quotients, v: Matrix): Measure {
  const { a, b, aUnit, bUnit } = normalized(pencil);
  const [alpha, beta] = [shifts.alpha.scaled(aUnit), shifts.beta.scaled(bUnit)];
  const inverseB = inverse(b);
  if (!inverseB) throw new RangeError('shifts are defined only for an invertible B');
  let p = Matrix.identity(a.rows, 1);
  let bound = p;
  for (let j = 0; j < alpha.rows; j++) {
    const next = a
      .scaled(beta.get(j))
      .minus(b.scaled(alpha.get(j)))
      .times(inverseB.times(p));
    const moduli = a
      .absolute()
      .scaled(abs(beta.get(j)))
      .plus(b.absolute(), abs(alpha.get(j)));
    const shrink = 1 / next.normFrobenius();
    p = next.scaled(shrink);
    bound = moduli.times(inverseB.absolute().times(bound)).scaled(shrink);
  }
  const unit = v.scaled(1 / v.normFrobenius());
  const sine = unit.minusProduct(p, p.adjoint().times(unit)).normFrobenius();
  return relative(sine, bound.normFrobenius(), alpha.rows);
}
