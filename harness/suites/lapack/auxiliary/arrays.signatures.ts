/** Kernels on scalars, and those that copy, fill, scale or permute an array. */
import {
  info,
  integer,
  integers,
  matrix,
  option,
  real,
  routine,
  scalar,
  size,
  vector,
} from '../../../signature/index.ts';

const m = size();
const n = size();

export const lapy2 = routine('lapy2 =', { x: real(), y: real(), returns: real().out() });
export const lapy3 = routine('lapy3 =', { x: real(), y: real(), z: real(), returns: real().out() });

/** p + i q = (a + i b) / (c + i d). */
export const ladivParts = routine('ladiv -', {
  a: real(),
  b: real(),
  c: real(),
  d: real(),
  p: real().out(),
  q: real().out(),
});
export const ladiv = routine('- ladiv', { x: scalar(), y: scalar(), returns: scalar().out() });

/** Any letter but U and L means the whole matrix. Callers write A, F or G. */
const part = option('ULAFG');
const trapezoid = matrix('m', 'n').part("uplo == 'U' ? 0 : m", "uplo == 'L' ? 0 : n");

export const lacpy = routine('lacpy', { uplo: part, m, n, a: trapezoid, b: trapezoid.out() });
export const laset = routine('laset', { uplo: part, m, n, alpha: scalar(), beta: scalar(), a: trapezoid.out() });
export const lacgv = routine('- lacgv', { n, x: vector('n').stride('incx').inout(), incx: integer() });

const halfBand = "(type == 'B' || type == 'Q')";
const banded = `${halfBand} || type == 'Z'`;

/** TYPE decides the storage, so here suites pass the array as it is stored. */
export const lascl = routine('lascl', {
  type: option('GLUHBQZ'),
  kl: integer(0, 'max(m - 1, 0)').if(banded),
  ku: integer(0, 'max(n - 1, 0)').legal(`!${halfBand} || kl == ku`).if(banded),
  cfrom: real().legal('cfrom != 0'),
  cto: real(),
  m,
  n: n.legal(`!${halfBand} || n == m`),
  a: matrix("type == 'B' ? kl + 1 : type == 'Q' ? ku + 1 : type == 'Z' ? 2*kl + ku + 1 : m", 'n').inout(),
  info: info(),
});

export const rscl = routine(
  { s: 'srscl', d: 'drscl', c: 'csrscl', z: 'zdrscl' },
  { n, sa: real(), sx: vector('n').stride('incx').inout(), incx: integer(1) },
);

/** No argument counts the rows, so A is all of its LDA × N elements. */
export const laswp = routine('laswp', {
  n,
  a: vector('lda * n').inout(),
  lda: integer('max(1, k2)'),
  k1: integer(1),
  k2: integer('k1 - 1'),
  ipiv: integers('k1 + max(0, k2 - k1) * max(incx, -incx)'),
  incx: integer(),
});

export const larnv = routine('larnv', {
  idist: integer(1, 'complex ? 5 : 3'),
  iseed: integers(4).inout().within(0, 4095),
  n,
  x: vector('n').out(),
});
