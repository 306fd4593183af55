// SIMD kernels on column-major planes of doubles, in AssemblyScript. Arguments that locate data are indices of
// doubles; an imaginary plane at index 0 is absent. kernels.ts says what each one computes.

function at(index: i32): usize {
  return (<usize>index) << 3;
}

function addTo(c: usize, sum: v128, alpha: v128): void {
  v128.store(c, f64x2.add(v128.load(c), f64x2.mul(sum, alpha)));
}

/** Four rows by four columns of a product. All strides are in bytes. */
function tile4x4(
  k: i32,
  alpha: v128,
  a: usize,
  lda: usize,
  b: usize,
  down: usize,
  across: usize,
  c: usize,
  ldc: usize,
): void {
  let s0 = f64x2.splat(0);
  let t0 = s0;
  let s1 = s0;
  let t1 = s0;
  let s2 = s0;
  let t2 = s0;
  let s3 = s0;
  let t3 = s0;
  for (let p = 0; p < k; p++, a += lda, b += down) {
    const upper = v128.load(a);
    const lower = v128.load(a, 16);
    let x = v128.load64_splat(b);
    s0 = f64x2.add(s0, f64x2.mul(upper, x));
    t0 = f64x2.add(t0, f64x2.mul(lower, x));
    x = v128.load64_splat(b + across);
    s1 = f64x2.add(s1, f64x2.mul(upper, x));
    t1 = f64x2.add(t1, f64x2.mul(lower, x));
    x = v128.load64_splat(b + 2 * across);
    s2 = f64x2.add(s2, f64x2.mul(upper, x));
    t2 = f64x2.add(t2, f64x2.mul(lower, x));
    x = v128.load64_splat(b + 3 * across);
    s3 = f64x2.add(s3, f64x2.mul(upper, x));
    t3 = f64x2.add(t3, f64x2.mul(lower, x));
  }
  addTo(c, s0, alpha);
  addTo(c + 16, t0, alpha);
  addTo(c + ldc, s1, alpha);
  addTo(c + ldc + 16, t1, alpha);
  addTo(c + 2 * ldc, s2, alpha);
  addTo(c + 2 * ldc + 16, t2, alpha);
  addTo(c + 3 * ldc, s3, alpha);
  addTo(c + 3 * ldc + 16, t3, alpha);
}

function tile4x1(k: i32, alpha: v128, a: usize, lda: usize, b: usize, down: usize, c: usize): void {
  let s = f64x2.splat(0);
  let t = s;
  for (let p = 0; p < k; p++, a += lda, b += down) {
    const x = v128.load64_splat(b);
    s = f64x2.add(s, f64x2.mul(v128.load(a), x));
    t = f64x2.add(t, f64x2.mul(v128.load(a, 16), x));
  }
  addTo(c, s, alpha);
  addTo(c + 16, t, alpha);
}

/** The last one to three rows of one column. The lanes that read past them are not stored. */
function tileEdge(rows: i32, k: i32, alpha: f64, a: usize, lda: usize, b: usize, down: usize, c: usize): void {
  let s = f64x2.splat(0);
  let t: f64 = 0;
  for (let p = 0; p < k; p++, a += lda, b += down) {
    s = f64x2.add(s, f64x2.mul(rows > 1 ? v128.load(a) : v128.load64_zero(a), v128.load64_splat(b)));
    if (rows > 2) t += load<f64>(a, 16) * load<f64>(b);
  }
  store<f64>(c, load<f64>(c) + alpha * f64x2.extract_lane(s, 0));
  if (rows > 1) store<f64>(c, load<f64>(c, 8) + alpha * f64x2.extract_lane(s, 1), 8);
  if (rows > 2) store<f64>(c, load<f64>(c, 16) + alpha * t, 16);
}

const PANELS: usize = 1024;
const PANEL_ROWS = 128;
const PANEL_DEPTH = 256;

function multiplyAdd(
  m: i32,
  n: i32,
  k: i32,
  alpha: f64,
  a: i32,
  lda: i32,
  b: i32,
  down: i32,
  across: i32,
  c: i32,
  ldc: i32,
): void {
  const factor = f64x2.splat(alpha);
  const whole = m & ~3;
  const packs = m > 96 && n > 8;
  for (let p = 0; p < k; p += PANEL_DEPTH) {
    const depth = min(PANEL_DEPTH, k - p);
    for (let first = 0; first < whole; first += PANEL_ROWS) {
      const rows = min(PANEL_ROWS, whole - first);
      let block = at(a + first + p * lda);
      let stride = at(lda);
      let nextTile: usize = 32;
      if (packs) {
        nextTile = at(4 * depth);
        for (let q = 0; q < depth; q++, block += stride) {
          let to = PANELS + at(4 * q);
          for (let i = 0; i < rows; i += 4, to += nextTile) {
            v128.store(to, v128.load(block + at(i)));
            v128.store(to, v128.load(block + at(i), 16), 16);
          }
        }
        block = PANELS;
        stride = 32;
      }
      for (let j = 0; j < n; j += j + 4 <= n ? 4 : 1) {
        const column = at(b + p * down + j * across);
        let tile = block;
        for (let i = 0; i < rows; i += 4, tile += nextTile) {
          const to = at(c + first + i + j * ldc);
          if (j + 4 <= n) tile4x4(depth, factor, tile, stride, column, at(down), at(across), to, at(ldc));
          else tile4x1(depth, factor, tile, stride, column, at(down), to);
        }
      }
    }
    if (whole == m) continue;
    for (let j = 0; j < n; j++) {
      const column = at(b + p * down + j * across);
      tileEdge(m - whole, depth, alpha, at(a + whole + p * lda), at(lda), column, at(down), at(c + whole + j * ldc));
    }
  }
}

export function fill(count: i32, value: f64, x: i32): void {
  const pair = f64x2.splat(value);
  let i = 0;
  for (; i + 2 <= count; i += 2) v128.store(at(x + i), pair);
  if (i < count) store<f64>(at(x + i), value);
}

export function scale(count: i32, alpha: f64, x: i32, to: i32): void {
  const factor = f64x2.splat(alpha);
  let i = 0;
  for (; i + 2 <= count; i += 2) v128.store(at(to + i), f64x2.mul(v128.load(at(x + i)), factor));
  if (i < count) store<f64>(at(to + i), load<f64>(at(x + i)) * alpha);
}

export function axpy(count: i32, alpha: f64, x: i32, y: i32, to: i32): void {
  const factor = f64x2.splat(alpha);
  let i = 0;
  for (; i + 2 <= count; i += 2) {
    v128.store(at(to + i), f64x2.add(v128.load(at(y + i)), f64x2.mul(v128.load(at(x + i)), factor)));
  }
  if (i < count) store<f64>(at(to + i), load<f64>(at(y + i)) + load<f64>(at(x + i)) * alpha);
}

function total(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

export function dot(count: i32, x: i32, y: i32): f64 {
  let s = f64x2.splat(0);
  let t = s;
  let i = 0;
  for (; i + 4 <= count; i += 4) {
    s = f64x2.add(s, f64x2.mul(v128.load(at(x + i)), v128.load(at(y + i))));
    t = f64x2.add(t, f64x2.mul(v128.load(at(x + i), 16), v128.load(at(y + i), 16)));
  }
  let sum = total(f64x2.add(s, t));
  for (; i < count; i++) sum += load<f64>(at(x + i)) * load<f64>(at(y + i));
  return sum;
}

export function copyBand(rows: i32, cols: i32, kl: i32, ku: i32, a: i32, lda: i32, to: i32, ldto: i32): void {
  for (let j = 0; j < cols; j++, a += lda, to += ldto) {
    const end = min(rows, j + kl + 1);
    let i = max(0, j - ku);
    for (; i + 2 <= end; i += 2) v128.store(at(to + i), v128.load(at(a + i)));
    if (i < end) store<f64>(at(to + i), load<f64>(at(a + i)));
  }
}

export function transpose(rows: i32, cols: i32, sign: f64, a: i32, to: i32): void {
  for (let first = 0; first < rows; first += 16) {
    const end = min(rows, first + 16);
    for (let j = 0; j < cols; j++) {
      for (let i = first; i < end; i++) store<f64>(at(to + j + i * cols), sign * load<f64>(at(a + i + j * rows)));
    }
  }
}

export function scaleRows(rows: i32, cols: i32, factors: i32, a: i32, to: i32): void {
  for (let j = 0; j < cols; j++, a += rows, to += rows) {
    let i = 0;
    for (; i + 2 <= rows; i += 2) v128.store(at(to + i), f64x2.mul(v128.load(at(a + i)), v128.load(at(factors + i))));
    if (i < rows) store<f64>(at(to + i), load<f64>(at(a + i)) * load<f64>(at(factors + i)));
  }
}

export function roundToSingle(count: i32, x: i32, to: i32): void {
  let i = 0;
  for (; i + 2 <= count; i += 2)
    v128.store(at(to + i), f64x2.promote_low_f32x4(f32x4.demote_f64x2_zero(v128.load(at(x + i)))));
  if (i < count) store<f64>(at(to + i), <f64>(<f32>load<f64>(at(x + i))));
}

export function drawSigned(count: i32, state: f64, single: bool, re: i32, im: i32): f64 {
  let x = <u64>state;
  const total = im ? 2 * count : count;
  for (let k = 0; k < total; ) {
    x = (x * 33952834046453) & ((1 << 48) - 1);
    let uniform = <f64>(<i64>x) * (1.0 / 281474976710656.0);
    if (single) uniform = <f64>(<f32>uniform);
    if (uniform == 1) continue;
    const value = 2 * uniform - 1;
    store<f64>(at(im ? (k & 1 ? im : re) + (k >> 1) : re + k), single ? <f64>(<f32>value) : value);
    k++;
  }
  return <f64>(<i64>x);
}

export function moduli(count: i32, re: i32, im: i32, to: i32): void {
  let i = 0;
  if (!im) for (; i + 2 <= count; i += 2) v128.store(at(to + i), f64x2.abs(v128.load(at(re + i))));
  for (; i < count; i++) {
    const x = abs(load<f64>(at(re + i)));
    const y = im ? abs(load<f64>(at(im + i))) : 0;
    const size = x + y;
    if (y == 0 || (size == Infinity && x == size)) store<f64>(at(to + i), size);
    else if (size > 1e-140 && size < 1e140) store<f64>(at(to + i), sqrt(x * x + y * y));
    else {
      const unit: f64 =
        size < 1 ? reinterpret<f64>((<u64>(1023 + 600)) << 52) : reinterpret<f64>((<u64>(1023 - 600)) << 52);
      store<f64>(at(to + i), sqrt(x * unit * (x * unit) + y * unit * (y * unit)) / unit);
    }
  }
}

export function largestColumnSum(rows: i32, cols: i32, re: i32, im: i32): f64 {
  let largest: f64 = 0;
  for (let j = 0; j < cols; j++) {
    const x = re + j * rows;
    const y = im + j * rows;
    let sums = f64x2.splat(0);
    for (let i = 0; i < rows; i += 2) {
      const last = i + 1 == rows;
      const u = last ? v128.load64_zero(at(x + i)) : v128.load(at(x + i));
      if (im) {
        const v = last ? v128.load64_zero(at(y + i)) : v128.load(at(y + i));
        sums = f64x2.add(sums, f64x2.sqrt(f64x2.add(f64x2.mul(u, u), f64x2.mul(v, v))));
      } else sums = f64x2.add(sums, f64x2.abs(u));
    }
    largest = max(largest, total(sums));
  }
  return largest;
}

export function largestMagnitude(count: i32, x: i32): f64 {
  // Magnitudes are ordered as their bit patterns are, with NaN on top.
  let largest: u64 = 0;
  for (let i = 0; i < count; i++) largest = max(largest, load<u64>(at(x + i)) << 1);
  return reinterpret<f64>(largest >> 1);
}

/** y += (re + i im) x. */
function complexAxpy(count: i32, re: f64, im: f64, x: i32, xi: i32, y: i32, yi: i32): void {
  const p = f64x2.splat(re);
  const q = f64x2.splat(im);
  let i = 0;
  for (; i + 2 <= count; i += 2) {
    const u = v128.load(at(x + i));
    const v = v128.load(at(xi + i));
    v128.store(at(y + i), f64x2.add(v128.load(at(y + i)), f64x2.sub(f64x2.mul(p, u), f64x2.mul(q, v))));
    v128.store(at(yi + i), f64x2.add(v128.load(at(yi + i)), f64x2.add(f64x2.mul(p, v), f64x2.mul(q, u))));
  }
  if (i == count) return;
  const u = load<f64>(at(x + i));
  const v = load<f64>(at(xi + i));
  store<f64>(at(y + i), load<f64>(at(y + i)) + (re * u - im * v));
  store<f64>(at(yi + i), load<f64>(at(yi + i)) + (re * v + im * u));
}

export function reflectLeft(
  rows: i32,
  cols: i32,
  tau: f64,
  taui: f64,
  v: i32,
  vi: i32,
  a: i32,
  ai: i32,
  lda: i32,
): void {
  for (let j = 0; j < cols; j++) {
    const x = a + j * lda;
    if (!ai) {
      axpy(rows, -tau * dot(rows, v, x), v, x, x);
      continue;
    }
    const y = ai + j * lda;
    const re = dot(rows, v, x) + dot(rows, vi, y);
    const im = dot(rows, v, y) - dot(rows, vi, x);
    complexAxpy(rows, taui * im - tau * re, -tau * im - taui * re, v, vi, x, y);
  }
}

export function reflectRight(
  rows: i32,
  cols: i32,
  tau: f64,
  taui: f64,
  v: i32,
  vi: i32,
  a: i32,
  ai: i32,
  lda: i32,
  w: i32,
): void {
  const wi = w + rows;
  fill(ai ? 2 * rows : rows, 0, w);
  for (let j = 0; j < cols; j++) {
    if (ai) complexAxpy(rows, load<f64>(at(v + j)), load<f64>(at(vi + j)), a + j * lda, ai + j * lda, w, wi);
    else axpy(rows, load<f64>(at(v + j)), a + j * lda, w, w);
  }
  for (let j = 0; j < cols; j++) {
    const re = load<f64>(at(v + j));
    const x = a + j * lda;
    if (ai) {
      const im = load<f64>(at(vi + j));
      complexAxpy(rows, -tau * re - taui * im, tau * im - taui * re, w, wi, x, ai + j * lda);
    } else axpy(rows, -tau * re, w, x, x);
  }
}

export function subtractOuter(
  rows: i32,
  cols: i32,
  x: i32,
  xi: i32,
  y: i32,
  yi: i32,
  step: i32,
  a: i32,
  ai: i32,
  lda: i32,
): void {
  for (let j = 0; j < cols; j++) {
    const re = load<f64>(at(y + j * step));
    if (ai) complexAxpy(rows, -re, -load<f64>(at(yi + j * step)), x, xi, a + j * lda, ai + j * lda);
    else axpy(rows, -re, x, a + j * lda, a + j * lda);
  }
}

export function rotate(count: i32, c: f64, ci: f64, s: f64, si: f64, x: i32, xi: i32, step: i32, gap: i32): void {
  const stride = at(step);
  const next = at(gap);
  let re = at(x);
  let im = at(xi);
  for (let i = 0; i < count; i++, re += stride, im += stride) {
    const u = load<f64>(re);
    const v = load<f64>(re + next);
    if (xi) {
      const ui = load<f64>(im);
      const vi = load<f64>(im + next);
      store<f64>(re, c * u - ci * ui + (s * v - si * vi));
      store<f64>(im, c * ui + ci * u + (s * vi + si * v));
      store<f64>(re + next, c * v + ci * vi - (s * u + si * ui));
      store<f64>(im + next, c * vi - ci * v - (s * ui - si * u));
    } else {
      store<f64>(re, c * u + s * v);
      store<f64>(re + next, c * v - s * u);
    }
  }
}

export function scaleColumns(rows: i32, cols: i32, factors: i32, a: i32, to: i32): void {
  for (let j = 0; j < cols; j++) scale(rows, load<f64>(at(factors + j)), a + j * rows, to + j * rows);
}

// biome-ignore format: one signature, and one call a line
export function addProduct(m: i32, n: i32, k: i32, alpha: f64, a: i32, ai: i32, b: i32, bi: i32, trans: i32, c: i32, ci: i32): void {
  const down = trans ? n : 1;
  const across = trans ? 1 : k;
  const turned = trans < 0 ? -alpha : alpha;
  multiplyAdd(m, n, k, alpha, a, m, b, down, across, c, m);
  if (ai) multiplyAdd(m, n, k, alpha, ai, m, b, down, across, ci, m);
  if (bi) multiplyAdd(m, n, k, turned, a, m, bi, down, across, ci, m);
  if (ai && bi) multiplyAdd(m, n, k, -turned, ai, m, bi, down, across, c, m);
}
