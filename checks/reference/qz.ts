/** Our own QZ algorithm, in double precision. It keeps no transformations: it is for reference values only. */
import { scoped } from '../../matgen/matrix/arena.ts';
import {
  abs,
  add,
  type Complex,
  complex,
  div,
  hypot,
  mul,
  polar,
  scale,
  sqrt,
  sub,
} from '../../matgen/matrix/complex.ts';
import { inverted, reflect, reflectorFor } from '../../matgen/matrix/householder.ts';
import { kernels } from '../../matgen/matrix/kernels.ts';
import { Matrix, unitScale } from '../../matgen/matrix/matrix.ts';
import type { Pencil } from '../../matgen/matrix/pencil.ts';

/** A pencil whose matrices have been multiplied by these powers of two, to bring each norm near 1. */
export interface Normalized extends Pencil {
  readonly aUnit: number;
  readonly bUnit: number;
}

const ULP = 2 ** -52;

export function normalized({ a, b }: Pencil, complexEntries = a.complex || b.complex): Normalized {
  const [aUnit, bUnit] = [unitScale(a.normFrobenius()), unitScale(b.normFrobenius())];
  return { a: a.scaled(aUnit).copy(complexEntries), b: b.scaled(bUnit).copy(complexEntries), aUnit, bUnit };
}

/** Applies the rotation that takes (f, g) to (r, 0) to two lines of both matrices. */
function rotate({ a, b }: Pencil, f: Complex, g: Complex, at: number, count: number, step: number, gap: number): void {
  const r = hypot(abs(f), abs(g));
  if (r < 1e-280) return;
  const [c, ci, s, si] = [f.re / r, -f.im / r, g.re / r, -g.im / r];
  kernels.rotate(count, c, ci, s, si, a.real + at, a.imag && a.imag + at, step, gap);
  kernels.rotate(count, c, ci, s, si, b.real + at, b.imag && b.imag + at, step, gap);
}

/** Rows i and i + 1, from column `from` on. */
const rotateRows = (p: Pencil, f: Complex, g: Complex, i: number, from: number): void =>
  rotate(p, f, g, i + from * p.a.rows, p.a.rows - from, p.a.rows, 1);

/** Columns j + 1 and j, in the first `rows` rows. */
const rotateColumns = (p: Pencil, f: Complex, g: Complex, j: number, rows: number): void =>
  rotate(p, f, g, (j + 1) * p.a.rows, Math.min(rows, p.a.rows), 1, -p.a.rows);

/** Zeroes entry (i + 1, j) of one of the two matrices against the entry above it. */
function zeroByRows(p: Pencil, m: Matrix, i: number, j: number): void {
  if (m.abs(i + 1, j) !== 0) rotateRows(p, m.get(i, j), m.get(i + 1, j), i, j);
  m.set(i + 1, j, 0);
}

/** Zeroes B(j + 1, j) against its right neighbour. */
function restoreTriangle(p: Pencil, j: number, rows: number): void {
  if (p.b.abs(j + 1, j) !== 0) rotateColumns(p, p.b.get(j + 1, j + 1), p.b.get(j + 1, j), j, rows);
  p.b.set(j + 1, j, 0);
}

function triangularizeB({ a, b }: Pencil): void {
  const n = a.rows;
  for (let k = 0; k < n - 1; k++) {
    scoped(() => {
      if (b.block(k + 1, k, n - k - 1, 1).normMax() === 0) return;
      const h = inverted(reflectorFor(b.block(k, k, n - k, 1)));
      reflect(a, 'L', h, k, 0);
      reflect(b, 'L', h, k, k);
      for (let i = k + 1; i < n; i++) b.set(i, k, 0);
    });
  }
}

function reduceA(p: Pencil): void {
  const n = p.a.rows;
  for (let j = 0; j < n - 2; j++) {
    for (let i = n - 2; i > j; i--) {
      zeroByRows(p, p.a, i, j);
      restoreTriangle(p, i, n);
    }
  }
}

/** Far below our rounding errors. Such dust would make an ordinary pencil look as if it were near underflow. */
const DUST = 2 ** -70;

function withoutDust(m: Matrix): Matrix {
  const kept = (x: number): number => (Math.abs(x) < DUST ? 0 : x);
  return Matrix.build(m.rows, m.cols, m.complex, (i, j) => complex(kept(m.re(i, j)), kept(m.im(i, j))));
}

function reduced(pencil: Pencil, steps: readonly ((p: Pencil) => void)[]): Pencil {
  const p = normalized(pencil);
  for (const step of steps) step(p);
  return { a: withoutDust(p.a).scaled(1 / p.aUnit), b: withoutDust(p.b).scaled(1 / p.bUnit) };
}

/** An equivalent pencil with a triangular B. */
export const withTriangularB = (pencil: Pencil): Pencil => reduced(pencil, [triangularizeB]);

/** An equivalent pencil with a Hessenberg A and a triangular B. */
export const hessenbergTriangular = (pencil: Pencil): Pencil => reduced(pencil, [triangularizeB, reduceA]);

/** The eigenvalue of the 2×2 block that ends at row k which is nearer to ρ = A(k, k) / B(k, k). */
function shiftAt({ a, b }: Pencil, k: number): Complex {
  const rho = div(a.get(k, k), b.get(k, k));
  const shifted = (j: number): Complex => sub(a.get(k - 1, j), mul(rho, b.get(k - 1, j)));
  // λ − ρ is the smaller root of p μ² − 2 h μ − r.
  const p = mul(b.get(k - 1, k - 1), b.get(k, k));
  const h = scale(sub(mul(shifted(k - 1), b.get(k, k)), mul(a.get(k, k - 1), b.get(k - 1, k))), 0.5);
  const r = mul(a.get(k, k - 1), shifted(k));
  const root = sqrt(add(mul(h, h), mul(p, r)));
  const larger = h.re * root.re + h.im * root.im < 0 ? sub(h, root) : add(h, root);
  return abs(larger) === 0 ? rho : sub(rho, div(r, larger));
}

function sweep(p: Pencil, shift: Complex, lo: number, hi: number): void {
  const { a, b } = p;
  rotateRows(p, sub(a.get(lo, lo), mul(shift, b.get(lo, lo))), a.get(lo + 1, lo), lo, lo);
  for (let j = lo; j < hi; j++) {
    restoreTriangle(p, j, j + 3);
    if (j + 1 < hi) zeroByRows(p, a, j + 1, j);
  }
}

/** The complex triangular form of a pencil with finite entries, normalized. It is exact for a pencil within a few ulp. */
export function triangularPencil(pencil: Pencil): Normalized {
  const p = normalized(pencil, true);
  const { a, b } = p;
  triangularizeB(p);
  reduceA(p);
  for (let hi = a.rows - 1, sweeps = 0; hi > 0; ) {
    let lo = hi;
    while (lo > 0 && a.abs(lo, lo - 1) > ULP / 2) lo--;
    if (lo > 0) a.set(lo, lo - 1, 0);
    if (lo === hi) {
      hi--;
      sweeps = 0;
      continue;
    }
    if (++sweeps > 300 + 30 * a.rows) throw new Error('our QZ iteration does not converge');
    // A change below the rounding errors makes an infinite eigenvalue a large one, which needs no care of its own.
    for (let k = lo; k <= hi; k++) if (b.abs(k, k) < ULP / 64) b.set(k, k, ULP / 64);
    const nudge = sweeps % 10 === 0 ? polar(a.abs(hi, hi - 1) / b.abs(hi - 1, hi - 1), sweeps) : complex(0);
    sweep(p, add(shiftAt(p, hi), nudge), lo, hi);
  }
  return p;
}

/** A copy of a normalized triangular pencil with eigenvalue k moved to the top. */
export function pencilMovedToTop(form: Pencil, k: number): Pencil {
  const p = { a: form.a.copy(), b: form.b.copy() };
  const { a, b } = p;
  for (let j = k - 1; j >= 0; j--) {
    const [alpha, beta] = [a.get(j + 1, j + 1), b.get(j + 1, j + 1)];
    const singular = (col: number): Complex => sub(mul(beta, a.get(j, col)), mul(alpha, b.get(j, col)));
    rotateColumns(p, singular(j + 1), singular(j), j, j + 2);
    const weight = (m: Matrix): number => m.abs(j, j) + m.abs(j + 1, j);
    const [larger, smaller] = weight(a) > weight(b) ? [a, b] : [b, a];
    zeroByRows(p, larger, j, j);
    smaller.set(j + 1, j, 0);
  }
  return p;
}
