/** Kernels on scalars, and those that copy, fill, scale, permute or convert an array. */
import { uplo } from '../../../signature/common.ts';
import {
  info,
  integer,
  integers,
  logical,
  matrix,
  option,
  real,
  reals,
  realWork,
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
const edges = ["uplo == 'U' ? 0 : m", "uplo == 'L' ? 0 : n"] as const;
const trapezoid = matrix('m', 'n').part(...edges);

export const lacpy = routine('lacpy', { uplo: part, m, n, a: trapezoid, b: trapezoid.out() });
export const lacp2 = routine('- lacp2', { ...lacpy.args, a: matrix('m', 'n', 'real').part(...edges) });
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

export const complexRscl = routine('- rscl', {
  n,
  a: scalar(),
  x: vector('n').stride('incx').inout(),
  incx: integer(1),
});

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

export const lasrt = routine('lasrt -', { id: option('ID'), n, d: reals('n').inout(), info: info() });

const permute = (count: string) => ({
  forwrd: logical(),
  m,
  n,
  x: matrix('m', 'n').inout(),
  k: integers(count).inout(),
});
export const lapmt = routine('lapmt', permute('n'));
export const lapmr = routine('lapmr', permute('m'));

const product = { c: matrix('m', 'n').out(), rwork: realWork('2*m*n') };
export const lacrm = routine('- lacrm', { m, n, a: matrix('m', 'n'), b: matrix('n', 'n', 'real'), ...product });
export const larcm = routine('- larcm', { m, n, a: matrix('m', 'm', 'real'), b: matrix('m', 'n'), ...product });

export const lag2s = routine(
  { d: 'dlag2s', z: 'zlag2c' },
  { m, n, a: matrix('m', 'n'), sa: matrix('m', 'n', 'lowScalar').out(), info: info().unchecked() },
);
export const lat2s = routine(
  { d: 'dlat2s', z: 'zlat2c' },
  {
    uplo,
    n,
    a: matrix('n', 'n').triangle(),
    sa: matrix('n', 'n', 'lowScalar').triangle().out(),
    info: info().unchecked(),
  },
);
export const lag2d = routine(
  { d: 'slag2d', z: 'clag2z' },
  { m, n, sa: matrix('m', 'n', 'lowScalar'), a: matrix('m', 'n').out(), info: info().unchecked() },
);

export const larnv = routine('larnv', {
  idist: integer(1, 'complex ? 5 : 3'),
  iseed: integers(4).inout().within(0, 4095),
  n,
  x: vector('n').out(),
});
