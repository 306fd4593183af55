/** Generalized similarity: (A, B) = Q (S, T) Zᴴ with unitary Q and Z. */
import type { Matrix } from '../../matgen/matrix/matrix.ts';
import type { Pencil } from '../../matgen/matrix/pencil.ts';
import { inRange, type Measure, relative, timesUnit } from '../common/measure.ts';

/**
 * What one factor alone shows, as |(Qᴴ A)(Qᴴ B)ᴴ − S Tᴴ| / (|A| |B| n ulp) for Q (side 'L') and
 * |(A Z)ᴴ (B Z) − Sᴴ T| / (|A| |B| n ulp) for Z: the other factor cancels. The same for A with A, and B with B.
 * Below `safeMin` S and T have fewer digits.
 */
export function oneSidedEquivalence(
  side: 'L' | 'R',
  pencil: Pencil,
  factor: Matrix,
  result: Pencil,
  safeMin: number,
): Measure {
  const turned = (m: Matrix): Matrix => (side === 'L' ? m : m.adjoint());
  const parts = (['a', 'b'] as const).map((key) => {
    const { a, unit } = inRange(turned(pencil[key]));
    return {
      mine: factor.adjoint().times(a),
      theirs: timesUnit(turned(result[key]), unit),
      norm: a.normFrobenius(),
      floor: safeMin * unit,
    };
  });
  const gaps = [parts, [parts[0], parts[0]], [parts[1], parts[1]]].map(([x, y]) => {
    const gap = x.mine.times(y.mine, 'C').minusProduct(x.theirs, y.theirs, 'C').normFrobenius();
    if (x.norm === 0 || y.norm === 0) return gap === 0 ? 0 : Infinity;
    return gap / x.norm / y.norm / (1 + x.floor / x.norm + y.floor / y.norm);
  });
  return relative(Math.max(...gaps), 1, 2 * factor.rows);
}

/** | ‖A‖_F − ‖S‖_F | / (‖A‖_F n ulp): what can be said without Q and Z. */
export function normChange(matrix: Matrix, s: Matrix): Measure {
  const { a, unit } = inRange(matrix);
  const norm = a.normFrobenius();
  return relative(Math.abs(norm - timesUnit(s, unit).normFrobenius()), norm, a.rows, unit);
}
