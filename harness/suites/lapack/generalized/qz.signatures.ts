/** From a pencil to its Schur form: balancing, the Hessenberg-triangular reduction, QZ and the kernels of QZ. */

import { side } from '../../../signature/common.ts';
import {
  eigenvalues,
  info,
  integer,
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
import { accumulated, active, balancing, quotients, square, transformed, updated } from './common.signatures.ts';

export const ggbal = routine('ggbal', {
  job: option('NPSB'),
  n: size(),
  ...transformed,
  ...balancing,
  work: realWork("job == 'S' || job == 'B' ? max(1, 6*n) : 1"),
  info: info(),
});

export const ggbak = routine('ggbak', {
  job: option('NPSB'),
  side,
  n: size(),
  ilo: integer(1).legal('n > 0 || ilo == 1'),
  ihi: integer('n == 0 ? 0 : ilo', 'n'),
  lscale: reals('n').holdsIndices(),
  rscale: reals('n').holdsIndices(),
  m: size(),
  v: matrix('n', 'm').inout(),
  info: info(),
});

const computes = { compq: option('NIV'), compz: option('NIV'), n: size(), ...active };
const reduction = { ...computes, a: square.inout(), b: square.inout().readsTriangle("'U'"), ...accumulated };

export const gghrd = routine('gghrd', { ...reduction, info: info() });
export const gghd3 = routine('gghd3', { ...reduction, work: work(1).queried(), info: info() });

const results = { ...quotients, ...accumulated, work: work('n').queried(), rwork: realWork('n').complexOnly() };

export const hgeqz = routine('hgeqz', {
  job: option('ES'),
  ...computes,
  a: transformed.a.named('h'),
  b: transformed.b.named('t'),
  ...results,
  info: info(),
});

/** The depth of the recursion, which a caller sets to 0. */
const rec = integer().or(0);

export const laqz0 = routine('laqz0', {
  job: option('ES').named('wants'),
  ...computes,
  compq: computes.compq.named('wantq'),
  compz: computes.compz.named('wantz'),
  ...transformed,
  ...results,
  rec,
  info: info(),
});

/** The first column of a double shift. From here on the complex kernels have numbers one lower than the real ones. */
export const shiftColumn = routine('laqz1 -', {
  a: matrix(3, 3),
  b: matrix(3, 3),
  sr1: real(),
  sr2: real(),
  si: real(),
  beta1: real(),
  beta2: real(),
  v: vector(3).out(),
});

const wants = { wantq: logical().named('ilq'), wantz: logical().named('ilz') };

/** Moves one bulge one step down. */
export const bulgeStep = routine('laqz2 laqz1', {
  ...wants,
  k: integer(1),
  istartm: integer(1, 'k'),
  istopm: integer(1),
  ihi: integer('k + (complex ? 1 : 2)', 'istopm'),
  a: matrix('istopm', 'istopm').inout(),
  b: matrix('istopm', 'istopm').inout(),
  nq: integer(1),
  qstart: integer(1, 'k'),
  q: matrix('nq', 'istopm - qstart + 1').inout().if('wantq'),
  nz: integer(1),
  zstart: integer(1, 'k'),
  z: matrix('nz', 'istopm - zstart + 1').inout().if('wantz'),
});

const window = { ilschur: logical(), ...wants, n: size().within(1), ilo: integer(1, 'n'), ihi: integer('ilo', 'n') };
const scratch = (order: string) => ({
  qc: matrix(order, order).out().destroyed(),
  zc: matrix(order, order).out().destroyed(),
  // The documented least length, N, is a slip: only a query tells it.
  work: work().queried(),
});

/** Aggressive early deflation. */
export const earlyDeflation = routine('laqz3 laqz2', {
  ...window,
  nw: integer(1, 'n'),
  ...transformed,
  ...updated,
  ns: integer(0, 'nw').out(),
  nd: integer(0, 'nw').out(),
  alpha: quotients.alpha.gaps(),
  beta: quotients.beta.gaps(),
  ...scratch('nw'),
  rwork: realWork('n').complexOnly(),
  rec,
  info: info().unchecked(),
});

/** One sweep with many shifts. */
export const multishiftSweep = routine('laqz4 laqz3', {
  ...window,
  nshifts: integer(1, 'ihi - ilo'),
  nblock: integer('nshifts + 1').named('nblock_desired'),
  alpha: eigenvalues('nshifts').destroyed(),
  beta: vector('nshifts').destroyed(),
  ...transformed,
  ...updated,
  ...scratch('nblock'),
  info: info().unchecked(),
});
