/** QR with column pivoting that stops early, and the CX factorization on top of it. All came after LAPACK 3.11. */
import { unlessEmpty } from '../../../signature/common.ts';
import {
  bound,
  boundButNaN,
  info,
  integer,
  integers,
  integerWork,
  logical,
  matrix,
  option,
  real,
  reals,
  realWork,
  routine,
  size,
  vector,
  work,
} from '../../../signature/index.ts';

const tolerances = { abstol: boundButNaN('abstol').or(-1), reltol: boundButNaN('reltol').or(-1) };
const lengths = { maxc2nrmk: real().out(), relmaxc2nrmk: real().out() };

/** B stands to the right of A in one array, so N and NRHS must be given. */
const shape = { m: size(), n: size(), nrhs: size() };
const a = matrix('m', 'n + nrhs').inout();

export const geqp3rk = routine('geqp3rk', {
  ...shape,
  kmax: integer(0),
  ...tolerances,
  a,
  k: integer(0, 'min(m, n, kmax)').out(),
  ...lengths,
  jpiv: integers('n').within(1, 'n').out(),
  tau: vector('min(m, n)').out(),
  work: work(unlessEmpty('3.12.1', '(complex ? n : 3*n) + nrhs - 1')).queried(),
  rwork: realWork('2*n').complexOnly(),
  iwork: integerWork('n - 1'),
  info: info(),
});

const block = { ...shape, ioffset: integer(0, 'm') };
const criteria = { abstol: bound().or(-1), reltol: bound().or(-1), kp1: integer(1, 'max(1, n)'), maxc2nrm: real(), a };

/** JPIV is documented as an output, but these two only interchange its entries, as LAQP2 does. */
const state = (count: string) => ({
  jpiv: integers('n').within(1, 'n').inout(),
  tau: vector('min(m - ioffset, n)').out().written(count),
  vn1: reals('n').inout(),
  vn2: reals('n').inout(),
});

export const laqp2rk = routine('laqp2rk', {
  ...block,
  kmax: integer(0),
  ...criteria,
  k: integer(0, 'min(m - ioffset, n, kmax)').out(),
  ...lengths,
  ...state('k'),
  work: work('n - 1'),
  info: info().unchecked(),
});

export const laqp3rk = routine('laqp3rk', {
  ...block,
  nb: integer(0),
  ...criteria,
  done: logical().out(),
  kb: integer(0, 'min(m - ioffset, n, nb)').out(),
  // They tell where the factorization stopped, so only with DONE.
  maxc2nrmk: real().out().gaps(),
  relmaxc2nrmk: real().out().gaps(),
  ...state('kb'),
  auxv: work('nb'),
  f: matrix('n + nrhs', 'nb').out().destroyed(),
  iwork: integerWork('n - 1'),
  info: info().unchecked(),
});

const BY_ROWS = "usesd == 'R' || usesd == 'A'";
const BY_COLUMNS = "usesd == 'C' || usesd == 'A'";

/** Where columns are flagged, the exact lengths depend on the flags. These are the ones said to do for any flags. */
export const gecxx = routine('gecxx', {
  fact: option('PCX'),
  usesd: option('NRCA'),
  m: size(),
  n: size(),
  desel_rows: integers('m').or(0).inout().if(BY_ROWS),
  sel_desel_cols: integers('n').or(0).inout().if(BY_COLUMNS),
  kmaxfree: integer(0),
  ...tolerances,
  a: matrix('m', 'n').inout(),
  k: integer(0, 'min(m, n)').out(),
  ...lengths,
  fnrmk: real().out(),
  ipiv: integers('m').within(1, 'm').out(),
  jpiv: integers('n').within(1, 'n').out(),
  // Rows and columns that are left out make it shorter.
  tau: vector('min(m, n)').out().gaps(),
  c: matrix('m', 'n').out().if("fact != 'P'").written('m', "fact == 'C' ? n : k"),
  qrc: matrix('m', 'min(m, n)').out().if("fact == 'X'").written('m', 'k'),
  x: matrix('m', 'n').out().if("fact == 'X'"),
  work: work(`!complex ? 3*n - 1 : fact == 'X' || ${BY_COLUMNS} ? min(m, n) + n : n - 1`).queried(),
  rwork: realWork('2*n').queried().complexOnly(),
  iwork: integerWork(`fact == 'P' && !(${BY_COLUMNS}) ? n - 1 : 2*n`).queried(),
  info: info(),
});
