/** Balancing, the reduction to Hessenberg form, and the QR algorithm with its kernels. */

import { nq, nw, side, unitaryProduct } from '../../../signature/common.ts';
import {
  eigenvalues,
  info,
  integer,
  logical,
  matrix,
  option,
  real,
  reals,
  routine,
  scalar,
  since,
  size,
  vector,
  work,
} from '../../../signature/index.ts';
import { ihi, ilo, scratch } from './common.signatures.ts';

const n = size();
const square = matrix('n', 'n');
const job = option('NPSB');

export const gebal = routine('gebal', {
  job,
  n,
  a: square.inout(),
  ilo: ilo.out(),
  ihi: ihi.out(),
  scale: reals('n').out(),
  info: info(),
});

export const gebak = routine('gebak', {
  job,
  side,
  n,
  ilo,
  ihi,
  scale: reals('n').holdsIndices(),
  m: size(),
  v: matrix('n', 'm').inout(),
  info: info(),
});

const reduced = { n, ilo, ihi, a: square.inout() };
const tau = vector('n - 1');

export const gehrd = routine('gehrd', { ...reduced, tau: tau.out(), work: work('n').queried(), info: info() });
/** It sets only TAU(ILO:IHI−1). */
export const gehd2 = routine('gehd2', { ...reduced, tau: tau.out().gaps(), work: work('n'), info: info() });
export const orghr = routine('orghr unghr', { ...reduced, tau, work: work('ihi - ilo').queried(), info: info() });

export const ormhr = routine('ormhr unmhr', {
  ...unitaryProduct,
  ilo: integer(1, `max(1, ${nq})`),
  ihi: integer(`min(ilo, ${nq})`, nq),
  a: matrix(nq, nq),
  tau: vector(`${nq} - 1`),
  c: matrix('m', 'n').inout(),
  work: work(nw).queried(),
  info: info(),
});

export const lahr2 = routine('lahr2', {
  n,
  k: integer(1, 'n - 1'),
  nb: integer(1, 'n - k'),
  a: matrix('n', 'n - k + 1').inout(),
  tau: vector('nb').out(),
  t: matrix('nb', 'nb').out().triangle("'U'"),
  y: matrix('n', 'nb').out(),
});

export const hseqr = routine('hseqr', {
  job: option('ES'),
  compz: option('NIV'),
  n,
  ilo,
  ihi,
  h: square.inout().written("job == 'S' ? n : 0"),
  w: eigenvalues('n').out(),
  z: square.inout().readIf("compz == 'V'").if("compz != 'N'"),
  work: work('n').queried(),
  info: info(),
});

const wants = { wantt: logical(), wantz: logical() };
const h = square.inout();
const accumulated = { iloz: integer(1), ihiz: integer(0, 'n'), z: square.inout().if('wantz') };
/** Only W(ILO:IHI) is set. */
const iteration = { ...wants, n, ilo, ihi, h, w: eigenvalues('ihi').out().gaps(), ...accumulated };
const multishift = { ...iteration, work: work('n').queried({ onExit: false }), info: info().unchecked() };

export const lahqr = routine('lahqr', { ...iteration, info: info().unchecked() });
export const laqr0 = routine('laqr0', multishift);
export const laqr4 = routine('laqr4', multishift);

export const laqr1 = routine('laqr1', {
  n: size().within(2, 3),
  h: square,
  sr1: real().realOnly(),
  si1: real().realOnly(),
  sr2: real().realOnly(),
  si2: real().realOnly(),
  s1: scalar().complexOnly(),
  s2: scalar().complexOnly(),
  v: vector('n').out(),
});

const block = { n, ktop: integer(1, 'n'), kbot: integer('ktop', 'n') };

const earlyDeflation = {
  ...wants,
  ...block,
  nw: integer(1, 'kbot - ktop + 1'),
  h,
  ...accumulated,
  ns: integer(0, 'nw').out(),
  nd: integer(0, 'nw').out(),
  s: eigenvalues('kbot').out().gaps(),
  v: scratch('nw', 'nw'),
  nh: integer('nw'),
  t: scratch('nw', 'nh'),
  nv: integer('nw'),
  wv: scratch('nv', 'nw'),
  work: work('2*nw').queried(),
};

export const laqr2 = routine('laqr2', earlyDeflation);
export const laqr3 = routine('laqr3', earlyDeflation);

/** The order of the accumulated reflections. Two shifts need more by the later rule than by the earlier one. */
const slab = `max(2*nshfts, ${since('3.9.1')} ? 0 : 3*nshfts - 3)`;

export const laqr5 = routine('laqr5', {
  ...wants,
  kacc22: integer(0, 2),
  ...block,
  nshfts: size().within(2).legal('nshfts % 2 == 0'),
  s: eigenvalues('nshfts').inout(),
  h,
  ...accumulated,
  v: scratch(3, 'nshfts / 2'),
  u: scratch(slab, slab),
  nv: integer(1),
  wv: scratch('nv', slab),
  nh: integer(1),
  wh: scratch(slab, 'nh'),
});
