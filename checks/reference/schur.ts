/** Our own Hessenberg and Schur forms and Sylvester equations, in double precision, for reference values. */
import { heap, scoped } from '../../matgen/matrix/arena.ts';
import { abs, add, type Complex, complex, div, hypot, mul, scale, sqrt, sub } from '../../matgen/matrix/complex.ts';
import { inverted, reflect, reflectorFor } from '../../matgen/matrix/householder.ts';
import { ALL, Matrix } from '../../matgen/matrix/matrix.ts';
import { inRange } from '../common/measure.ts';

/** The reduction of rows and columns ILO to IHI as GEHRD stores it: H, the reflectors below it, and their factors. */
export function hessenbergFactors(matrix: Matrix, ilo = 1, ihi = matrix.rows): { a: Matrix; tau: Matrix } {
  const a = matrix.copy();
  const tau = Matrix.zeros(Math.max(0, a.rows - 1), 1, a.complex);
  for (let k = ilo; k < ihi - 1; k++) {
    scoped(() => {
      const x = a.block(k, k - 1, ihi - k, 1);
      if (x.block(1, 0, x.rows - 1, 1).norm1() === 0) return;
      const h = reflectorFor(x);
      reflect(a, 'L', inverted(h), k, k);
      reflect(a, 'R', h, 0, k, ihi);
      a.setBlock(k, k - 1, h.v);
      a.set(k, k - 1, h.beta);
      tau.put(k - 1, 0, h.tau);
    });
  }
  return { a, tau };
}

/** (x, y) ← (c̄ x + s̄ y, c y − s x) along two lines of T, with `sign` −1 for c and s conjugated. */
function turn(
  t: Matrix,
  x: number,
  y: number,
  step: number,
  count: number,
  c: Complex,
  s: Complex,
  sign: number,
): void {
  const [re, im, cr, ci, sr, si] = [t.real, t.imag, c.re, sign * c.im, s.re, sign * s.im];
  for (let k = 0, i = x, j = y; k < count; k++, i += step, j += step) {
    const xr = heap[re + i];
    const xi = heap[im + i];
    const yr = heap[re + j];
    const yi = heap[im + j];
    heap[re + i] = cr * xr + ci * xi + sr * yr + si * yi;
    heap[im + i] = cr * xi - ci * xr + sr * yi - si * yr;
    heap[re + j] = cr * yr - ci * yi - sr * xr + si * xi;
    heap[im + j] = cr * yi + ci * yr - sr * xi - si * xr;
  }
}

/** T ← Gᴴ T G for a complex, nearly triangular T and the rotation in the plane (k, k + 1) with G e₁ along (f, g). */
function rotate(t: Matrix, k: number, f: Complex, g: Complex): void {
  const n = t.rows;
  const length = hypot(abs(f), abs(g));
  if (!(length > 1e-290)) return;
  const [c, s] = [scale(f, 1 / length), scale(g, 1 / length)];
  const left = Math.max(0, k - 1);
  turn(t, k + left * n, k + 1 + left * n, n, n - left, c, s, 1);
  turn(t, k * n, (k + 1) * n, 1, Math.min(n, k + 3), c, s, -1);
}

/** The eigenvalue of the 2×2 block that ends at row k which is nearer to its last entry. */
function wilkinsonShift(t: Matrix, k: number): Complex {
  const half = scale(sub(t.get(k - 1, k - 1), t.get(k, k)), 0.5);
  const product = mul(t.get(k - 1, k), t.get(k, k - 1));
  const root = sqrt(add(mul(half, half), product));
  const far = half.re * root.re + half.im * root.im < 0 ? sub(half, root) : add(half, root);
  return abs(far) === 0 ? t.get(k, k) : sub(t.get(k, k), div(product, far));
}

/** A complex triangular matrix that is unitarily similar to A. A quasi-triangular A keeps its blocks in their places. */
export function triangularForm(matrix: Matrix): Matrix {
  const { a, norm, unit } = inRange(matrix);
  const t = hessenbergFactors(a).a.band(1, ALL).copy(true);
  for (let high = t.rows - 1, steps = 0; high > 0; ) {
    let low = high;
    while (low > 0 && t.abs(low, low - 1) > norm * 2 ** -54) low--;
    if (low > 0) t.set(low, low - 1, 0);
    if (low === high) {
      high--;
      steps = 0;
      continue;
    }
    if (++steps > 1000) throw new Error('our own QR iteration does not converge');
    // Now and then a shift that breaks the symmetry on which Wilkinson's can stall.
    const nudge = steps % 10 === 0 ? t.abs(high, high - 1) : 0;
    const shift = add(wilkinsonShift(t, high), complex(0.6 * nudge, 0.4 * nudge));
    rotate(t, low, sub(t.get(low, low), shift), t.get(low + 1, low));
    for (let k = low + 1; k < high; k++) {
      rotate(t, k, t.get(k, k - 1), t.get(k + 1, k - 1));
      t.set(k + 1, k - 1, 0);
    }
  }
  return t.scaled(1 / unit);
}

/** A copy of a complex triangular T in which the eigenvalue at row j, from 0, has been swapped to the top. */
export function movedToTop(triangular: Matrix, j: number): Matrix {
  const t = triangular.copy();
  for (let k = j - 1; k >= 0; k--) {
    rotate(t, k, t.get(k, k + 1), sub(t.get(k + 1, k + 1), t.get(k, k)));
    t.set(k + 1, k, 0);
  }
  return t;
}

/** The X of A X − X B = C, for upper triangular A and B. Where there is none, it is not finite. */
export function sylvester(a: Matrix, b: Matrix, c: Matrix): Matrix {
  const x = c.copy(true);
  for (let j = 0; j < x.cols; j++) {
    scoped(() => {
      const column = x.columns(j, j + 1).addProduct(1, x.columns(0, j), b.block(0, j, j, 1));
      const { real, imag } = column;
      for (let i = x.rows - 1; i >= 0; i--) {
        if (column.abs(i) === 0) continue;
        const { re, im } = div(column.get(i), sub(a.get(i, i), b.get(j, j)));
        column.set(i, 0, re, im);
        for (let k = 0; k < i; k++) {
          heap[real + k] -= a.re(k, i) * re - a.im(k, i) * im;
          heap[imag + k] -= a.re(k, i) * im + a.im(k, i) * re;
        }
      }
    });
  }
  return x;
}

/**
 * sep(A, B), the least singular value of X ↦ A X − X B, for upper triangular A and B that are not empty and of
 * moderate size. Inverse iteration approaches it from above, and comes within a small factor in its first steps.
 */
export function separation(a: Matrix, b: Matrix, steps = 6): number {
  return scoped(() => {
    let x = Matrix.build(a.rows, b.rows, true, (i, j) => complex(Math.sin(1 + 7 * i + 3 * j), Math.cos(i * i + 5 * j)));
    let length = x.normFrobenius();
    for (let step = 0; step < steps; step++) {
      // The adjoint equation Aᴴ Y − Y Bᴴ = X is B Yᴴ − Yᴴ A = −Xᴴ.
      x = (step % 2 === 0 ? sylvester(a, b, x.scaled(1 / length)) : sylvester(b, a, x.scaled(1 / length))).adjoint();
      length = x.normFrobenius();
      if (!(length < 1e290)) return 0;
    }
    return 1 / length;
  });
}
