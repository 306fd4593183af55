/** Eigensolvers for a real symmetric tridiagonal matrix. */
import {
  info,
  integer,
  integers,
  integerWork,
  logical,
  matrix,
  option,
  reals,
  realWork,
  routine,
  size,
  work,
} from '../../../signature/index.ts';
import {
  abstol,
  allVectors,
  bounds,
  ifail,
  isuppz,
  jobz,
  most,
  range,
  selected,
} from '../../../signature/selection.ts';

const n = size();
const inPlace = { n, d: reals('n').inout(), e: reals('n - 1').destroyed() };
const consumed = { n, d: reals('n').destroyed(), e: reals('n - 1').destroyed() };

/** COMPZ = 'I' asks for the eigenvectors of T, and 'V' for Z times them. */
const accumulating = {
  compz: option('NVI'),
  ...inPlace,
  z: matrix('n', 'n').inout().if("compz != 'N'").readIf("compz == 'V'"),
};

export const sterf = routine('sterf =', { ...inPlace, info: info() });

export const steqr = routine('steqr', { ...accumulating, work: realWork('2*n - 2').if("compz != 'N'"), info: info() });

export const pteqr = routine('pteqr', { ...accumulating, work: realWork('4*n'), info: info() });

const byCompz = (updating: string, fresh: string): string =>
  `compz == 'N' || n <= 1 ? 1 : compz == 'V' ? ${updating} : ${fresh}`;
const nlgn = 'n * ceil(log2(n))';

export const stedc = routine('stedc', {
  ...accumulating,
  work: work(byCompz(`(complex ? n*n : 1 + 3*n + 2*${nlgn} + 4*n*n)`, '(complex ? 1 : 1 + 4*n + n*n)')).queried(),
  rwork: realWork(byCompz(`1 + 3*n + 2*${nlgn} + 4*n*n`, '1 + 4*n + 2*n*n'))
    .queried()
    .complexOnly(),
  iwork: integerWork(byCompz(`6 + 6*n + 5*${nlgn}`, '3 + 5*n')).queried(),
  info: info(),
});

export const stebz = routine('stebz =', {
  range,
  order: option('BE'),
  n,
  ...bounds,
  vu: bounds.vu.legal('vl < vu'),
  abstol,
  d: reals('n'),
  e: reals('n - 1'),
  m: selected.m,
  nsplit: integer(1, 'n').out().if('n > 0'),
  w: selected.w,
  iblock: integers('n').out().written('m').within(1, 'nsplit'),
  isplit: integers('n').out().written('nsplit').within(1, 'n'),
  work: realWork('4*n'),
  iwork: integerWork('3*n'),
  info: info(),
});

export const stein = routine('stein', {
  n,
  d: reals('n'),
  e: reals('n - 1'),
  m: integer(0, 'n'),
  w: reals('n'),
  iblock: integers('n'),
  isplit: integers('n'),
  z: matrix('n', 'm').out(),
  work: realWork('5*n'),
  iwork: integerWork('n'),
  ifail: integers('m').out().gaps('warning'),
  info: info(),
});

const representing = {
  ...consumed,
  e: reals('n').destroyed(),
  ...bounds,
  il: bounds.il.within(1, 'n'),
  iu: bounds.iu.within('il', 'n'),
};

export const stemr = routine('stemr', {
  jobz,
  range,
  ...representing,
  ...selected,
  z: selected.z.written('nzc == -1 ? 1 : n', 'nzc == -1 ? 1 : m'),
  nzc: integer().or(most),
  isuppz: isuppz.within(1, 'n'),
  tryrac: logical().inout(),
  work: realWork("jobz == 'V' ? 18*n : 12*n").queried(),
  iwork: integerWork("jobz == 'V' ? 10*n : 8*n").queried(),
  info: info(),
});

/** STEMR without NZC and TRYRAC, and with an ABSTOL that it ignores. */
export const stegr = routine('stegr', {
  jobz,
  range,
  ...representing,
  abstol,
  ...selected,
  isuppz: stemr.args.isuppz,
  work: stemr.args.work,
  iwork: stemr.args.iwork,
  info: info(),
});

export const stev = routine('stev -', {
  jobz,
  ...inPlace,
  z: allVectors,
  work: work('2*n - 2').if("jobz == 'V'"),
  info: info(),
});

export const stevd = routine('stevd -', {
  jobz,
  ...inPlace,
  z: allVectors,
  work: work("jobz == 'V' && n > 1 ? 1 + 4*n + n*n : 1").queried(),
  iwork: integerWork("jobz == 'V' && n > 1 ? 3 + 5*n : 1").queried(),
  info: info(),
});

const selecting = { jobz, range, ...consumed, ...bounds, abstol, ...selected };

export const stevx = routine('stevx -', {
  ...selecting,
  work: work('5*n'),
  iwork: integerWork('5*n'),
  ifail,
  info: info(),
});

export const stevr = routine('stevr -', {
  ...selecting,
  isuppz: isuppz.gaps(),
  work: work('20*n').queried(),
  iwork: integerWork('10*n').queried(),
  info: info(),
});
