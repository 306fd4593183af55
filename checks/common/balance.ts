/** What ILO, IHI and SCALE mean: B = D⁻¹ Pᵀ A P D. */
import { scoped } from '../../matgen/matrix/arena.ts';
import { swap } from '../../matgen/matrix/lists.ts';
import type { Matrix, Side } from '../../matgen/matrix/matrix.ts';
import type { Precision } from '../../matgen/matrix/precision.ts';

export interface Balancing {
  readonly ilo: number;
  readonly ihi: number;
  readonly scale: readonly number[];
}

const isInside = ({ ilo, ihi }: Balancing, k: number): boolean => k + 1 >= ilo && k < ihi;

/** Whether SCALE holds row numbers outside ILO:IHI and positive factors inside, and does no more than JOB allows. */
export function isBalancing(balancing: Balancing, job: string): boolean {
  const { ilo, ihi, scale } = balancing;
  if ('NS'.includes(job) && (ilo !== 1 || ihi !== scale.length)) return false;
  return scale.every((x, k) => {
    if (!isInside(balancing, k)) return Number.isInteger(x) && x >= 1 && x <= scale.length;
    return 'NP'.includes(job) ? x === 1 : x > 0 && x < Infinity;
  });
}

/** Row k of B is row `order[k]` of A over `d[k]`. */
function meaning(balancing: Balancing): { order: number[]; d: number[] } {
  const { ilo, ihi, scale } = balancing;
  const order = scale.map((_, k) => k);

  for (let k = scale.length - 1; k >= ihi; k--) swap(order, k, scale[k] - 1);
  for (let k = 0; k < ilo - 1; k++) swap(order, k, scale[k] - 1);
  return { order, d: scale.map((x, k) => (isInside(balancing, k) ? x : 1)) };
}

const reciprocals = (d: readonly number[]): number[] => d.map((x) => 1 / x);

export function balanced(a: Matrix, balancing: Balancing): Matrix {
  const { order, d } = meaning(balancing);
  const b = a.pickRows(order).pickColumns(order);
  // Entry by entry, since A D may overflow where D⁻¹ A D does not.
  for (let j = 0; j < b.cols && d.some((x) => x !== 1); j++) {
    for (let i = 0; i < b.rows; i++) {
      const half = Math.sqrt(d[j]) / Math.sqrt(d[i]);
      const [first, second] = Math.abs(Math.log2(half)) < 500 ? [d[j] / d[i], 1] : [half, half];
      b.set(i, j, b.re(i, j) * first * second, b.im(i, j) * first * second);
    }
  }
  return b;
}

/** The vectors of A from those of B: P D V on the right, and P D⁻¹ V on the left. */
export function unbalancedVectors(side: Side, v: Matrix, balancing: Balancing): Matrix {
  const { order, d } = meaning(balancing);
  // A block of order 1 has nothing to be balanced against, and its SCALE is no factor.
  const factors = balancing.ilo === balancing.ihi ? d.map(() => 1) : d;
  return v.scaleRows(side === 'R' ? factors : reciprocals(factors)).pickRows(order.map((_, k) => order.indexOf(k)));
}

/** The vectors of B from those of A. */
export function balancedVectors(side: Side, v: Matrix, balancing: Balancing): Matrix {
  const { order, d } = meaning(balancing);
  return v.pickRows(order).scaleRows(side === 'R' ? reciprocals(d) : d);
}

/** Whether B is zero below its diagonal in the columns before ILO and the rows after IHI. */
export function isIsolated(b: Matrix, { ilo, ihi }: Balancing): boolean {
  return scoped(() => {
    const below = b.band(b.rows, -1);
    return (
      below.columns(0, Math.min(ilo - 1, b.cols)).norm1() + below.block(ihi, 0, b.rows - ihi, b.cols).norm1() === 0
    );
  });
}

/** For each index from ILO to IHI, the 2-norms of that block's column and row without the diagonal, and that entry. */
function lines(b: Matrix, { ilo, ihi }: Balancing): { column: number; row: number; diagonal: number }[] {
  return scoped(() => {
    const m = ihi - ilo + 1;
    const inner = b.block(ilo - 1, ilo - 1, m, m);
    const diagonal = inner.diagonal();
    for (let k = 0; k < m; k++) inner.set(k, k, 0);
    const turned = inner.op('T');
    return Array.from({ length: m }, (_, k) => ({
      column: inner.columns(k, k + 1).normFrobenius(),
      row: turned.columns(k, k + 1).normFrobenius(),
      diagonal: diagonal.abs(k),
    }));
  });
}

/** Whether a permutation could isolate one more eigenvalue. */
export const canIsolateMore = (b: Matrix, balancing: Balancing): boolean =>
  balancing.ihi > balancing.ilo && lines(b, balancing).some(({ column, row }) => column === 0 || row === 0);

/**
 * The largest quotient of the norms of a row and its column, over √n since any norm may be the one that was balanced.
 * Lines are let off that no scaling can balance, or none that stays clear of the ends of the range.
 */
export function imbalance(b: Matrix, balancing: Balancing, { safeMin, ulp }: Precision): number {
  const isExtreme = (x: number): boolean => Math.min(x, 1 / x) < (64 * b.rows * safeMin) / ulp;
  const quotients = lines(b, balancing).map(({ column, row, diagonal }, k) => {
    if ([column, row, balancing.scale[balancing.ilo - 1 + k]].some(isExtreme)) return 0;
    return Math.hypot(Math.max(column, row), diagonal) / Math.hypot(Math.min(column, row), diagonal);
  });
  return Math.max(0, ...quotients) / Math.sqrt(Math.max(1, b.rows));
}
