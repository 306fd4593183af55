/** What balancing a pencil means: (A', B') = Dl Plᵀ (A, B) Pr Dr. Each side is stored as that of a single matrix. */

import { mapColumns } from '../../matgen/matrix/entries.ts';
import type { Matrix, Side } from '../../matgen/matrix/matrix.ts';
import { mapPencil, type Pencil, subPencil } from '../../matgen/matrix/pencil.ts';
import { type Balancing, balancedVectors } from '../common/balance.ts';

export interface PencilBalancing {
  readonly ilo: number;
  readonly ihi: number;
  readonly lscale: readonly number[];
  readonly rscale: readonly number[];
}

export const sideOf = ({ ilo, ihi, lscale, rscale }: PencilBalancing, side: Side): Balancing => ({
  ilo,
  ihi,
  scale: side === 'L' ? lscale : rscale,
});

export function balancedPencil(pencil: Pencil, balancing: PencilBalancing): Pencil {
  const onRows = (m: Matrix, side: Side): Matrix => balancedVectors('L', m, sideOf(balancing, side));
  return mapPencil(pencil, (m) => onRows(onRows(m, 'L').op('T'), 'R').op('T'));
}

/** The rows and then the columns of |A| + |B| between ILO and IHI. */
function lines(pencil: Pencil, { ilo, ihi }: PencilBalancing): Matrix[] {
  const { a, b } = subPencil(pencil, ilo - 1, ihi);
  const sizes = a.absolute().plus(b.absolute());
  return [sizes.op('T'), sizes].flatMap((m) => mapColumns(m, (line) => line));
}

/** Whether a row or column of the part that is left has one entry or none, so that an eigenvalue could be isolated. */
export const canIsolateEigenvalue = (balanced: Pencil, balancing: PencilBalancing): boolean =>
  balancing.ihi > balancing.ilo &&
  lines(balanced, balancing).some((line) => line.toArray().filter((entry) => entry !== 0).length < 2);

/** Whether a row or column of that part is zero, infinite or NaN. */
export const hasLostLine = (balanced: Pencil, balancing: PencilBalancing): boolean =>
  lines(balanced, balancing).some((line) => !(line.normMax() > 0 && line.normMax() < Infinity));

/** The largest row or column of that part over the smallest that is not zero, each measured by its largest entry. */
export function spread(balanced: Pencil, balancing: PencilBalancing): number {
  const sizes = lines(balanced, balancing)
    .map((line) => line.normMax())
    .filter((size) => size !== 0);
  return sizes.length === 0 ? 1 : Math.max(...sizes) / Math.min(...sizes);
}
