/** Our own eigenvalues and singular values, in double precision, to hold a library's against. */
import { scoped } from '../../matgen/matrix/arena.ts';
import { hypot } from '../../matgen/matrix/complex.ts';
import { inverted, reflect, reflectorFor } from '../../matgen/matrix/householder.ts';
import { type Matrix, unitScale } from '../../matgen/matrix/matrix.ts';
import { inRange, largest } from '../common/measure.ts';
import type { Tridiagonal } from '../common/tridiagonal.ts';

/** One implicit QR step with Wilkinson's shift on rows `low` to `high`. */
function chase(d: number[], e: number[], low: number, high: number): void {
  const half = (d[high - 1] - d[high]) / 2;
  const shift = d[high] - e[high - 1] * (e[high - 1] / (half + (half < 0 ? -1 : 1) * hypot(half, e[high - 1])));
  let lead = d[low] - shift;
  let bulge = e[low];
  for (let k = low; k < high; k++) {
    const r = hypot(lead, bulge);
    const c = r === 0 ? 1 : lead / r;
    const s = r === 0 ? 0 : bulge / r;
    if (k > low) e[k - 1] = r;
    const turn = s * (d[k + 1] - d[k]) + 2 * c * e[k];
    d[k] += s * turn;
    d[k + 1] -= s * turn;
    e[k] = c * turn - e[k];
    lead = e[k];
    if (k + 1 === high) break;
    bulge = s * e[k + 1];
    e[k + 1] *= c;
  }
}

/** Ascending, each within a small multiple of ulp |T|. All NaN if an entry is not finite. */
export function tridiagonalEigenvalues(t: Tridiagonal): number[] {
  const beside = t.d.slice(1).map((_, i) => t.e?.[i] ?? 0);
  const size = Math.max(largest(t.d), largest(beside));
  if (!Number.isFinite(size)) return t.d.map(() => Number.NaN);
  const unit = unitScale(size);
  const [d, e] = [t.d, beside].map((list) => list.map((x) => x * unit));
  const negligible = size * unit * 2 ** -54;
  for (let high = d.length - 1, steps = 0; high > 0; ) {
    // A coupling of about one ulp between neighbouring numbers can survive every step, so patience wears off.
    const tolerance = steps < 8 ? negligible : negligible * (steps - 6);
    let low = high;
    while (low > 0 && Math.abs(e[low - 1]) > tolerance) low--;
    steps = low === high ? 0 : steps + 1;
    if (low === high) high--;
    else chase(d, e, low, high);
  }
  return d.map((x) => x / unit).sort((x, y) => x - y);
}

/** A real tridiagonal matrix that is unitarily similar to a Hermitian one. */
export function tridiagonalForm(matrix: Matrix): Required<Tridiagonal> {
  return scoped(() => {
    const { a: scaled, unit } = inRange(matrix);
    const a = scaled.copy();
    const e: number[] = [];
    for (let k = 1; k < a.rows; k++) {
      const coupling = scoped(() => {
        const x = a.block(k, k - 1, a.rows - k, 1);
        if (x.block(1, 0, x.rows - 1, 1).norm1() === 0) return x.im(0) === 0 ? x.re(0) : x.abs(0);
        const h = reflectorFor(x);
        reflect(a, 'L', inverted(h), k, k);
        reflect(a, 'R', h, k, k);
        return h.beta;
      });
      e.push(coupling / unit);
    }
    const diagonal = a.diagonal().scaled(1 / unit);
    return { d: diagonal.toArray(), e };
  });
}

/** The eigenvalues of a Hermitian matrix, ascending. */
export const hermitianEigenvalues = (a: Matrix): number[] => tridiagonalEigenvalues(tridiagonalForm(a));

/** The singular values of the bidiagonal matrix with diagonal d and off-diagonal e, descending, within ulp |B|. */
export function bidiagonalSingularValues(d: readonly number[], e: readonly number[]): number[] {
  // They are the upper half of the spectrum of the Golub–Kahan matrix: zero diagonal, d and e interleaved beside it.
  const interleaved = d.flatMap((value, i) => [value, e[i] ?? 0]);
  const spectrum = tridiagonalEigenvalues({ d: interleaved.map(() => 0), e: interleaved });
  return spectrum
    .slice(d.length)
    .map(Math.abs)
    .sort((x, y) => y - x);
}

/** The two diagonals of a real bidiagonal matrix with the singular values of A. */
export function bidiagonalForm(matrix: Matrix): { d: number[]; e: number[] } {
  return scoped(() => {
    const { a: scaled, unit } = inRange(matrix);
    const a = scaled.rows < scaled.cols ? scaled.adjoint() : scaled.copy();
    const d: number[] = [];
    const e: number[] = [];
    for (let k = 0; k < a.cols; k++) {
      scoped(() => {
        const left = reflectorFor(a.block(k, k, a.rows - k, 1));
        reflect(a, 'L', inverted(left), k, k + 1);
        d.push(left.beta / unit);
        if (k + 1 === a.cols) return;
        const right = reflectorFor(a.block(k, k + 1, 1, a.cols - k - 1).adjoint());
        reflect(a, 'R', right, k + 1, k + 1);
        e.push(right.beta / unit);
      });
    }
    return { d, e };
  });
}

/** The min(m, n) singular values, descending, each within a small multiple of ulp |A|. */
export function singularValues(matrix: Matrix): number[] {
  return scoped(() => {
    const { a, unit } = inRange(matrix);
    const { d, e } = bidiagonalForm(a);
    return bidiagonalSingularValues(d, e).map((value) => value / unit);
  });
}
