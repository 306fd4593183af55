/** Reduction to bidiagonal form, the unitary matrices of that reduction, and the SVD of a bidiagonal matrix. */

import { nq, nw, unitaryProduct, unlessEmpty, uplo } from '../../../signature/common.ts';
import {
  band,
  info,
  integer,
  integers,
  integerWork,
  matrix,
  option,
  real,
  reals,
  realWork,
  routine,
  since,
  size,
  vector,
  work,
} from '../../../signature/index.ts';
import { jobz, range } from '../../../signature/selection.ts';
import { least, singularBounds } from './common.signatures.ts';

const [m, n] = [size(), size()];
const bidiagonal = { d: reals(least).out(), e: reals(`${least} - 1`).out() };
const reduced = {
  m,
  n,
  a: matrix('m', 'n').inout(),
  ...bidiagonal,
  tauq: vector(least).out(),
  taup: vector(least).out(),
};

export const gebrd = routine('gebrd', {
  ...reduced,
  work: work(unlessEmpty('3.12.1', 'max(m, n)')).queried(),
  info: info(),
});
export const gebd2 = routine('gebd2', { ...reduced, work: work('max(m, n)'), info: info() });

/** GEBRD never asks for the last column, which has no second reflector. Only the rows of X and Y past NB are results. */
export const labrd = routine('labrd', {
  m,
  n,
  nb: integer(0, `max(0, ${least} - 1)`),
  a: matrix('m', 'n').inout(),
  d: reals('nb').out(),
  e: reals('nb').out(),
  tauq: vector('nb').out(),
  taup: vector('nb').out(),
  x: matrix('m', 'nb').out().gaps(),
  y: matrix('n', 'nb').out().gaps(),
});

const vect = option('QP');

export const orgbr = routine('orgbr ungbr', {
  vect,
  m,
  n: n.legal("vect == 'Q' ? m >= n && n >= min(m, k) : n >= m && m >= min(n, k)"),
  k: integer(0),
  a: matrix('m', 'n').inout(),
  tau: vector("min(vect == 'Q' ? m : n, k)"),
  work: work(least).queried(),
  info: info(),
});

export const ormbr = routine('ormbr unmbr', {
  vect,
  ...unitaryProduct,
  k: integer(0),
  a: matrix(`vect == 'Q' ? ${nq} : min(${nq}, k)`, `vect == 'Q' ? min(${nq}, k) : ${nq}`),
  tau: vector(`min(${nq}, k)`),
  c: matrix('m', 'n').inout(),
  work: work(nw).queried(),
  info: info(),
});

export const gbbrd = routine('gbbrd', {
  vect: option('NQPB'),
  m,
  n,
  ncc: size(),
  kl: size(),
  ku: size(),
  a: band('m', 'n', 'kl', 'ku').destroyed(),
  ...bidiagonal,
  q: matrix('m', 'm').out().if("vect == 'Q' || vect == 'B'"),
  pt: matrix('n', 'n').out().if("vect == 'P' || vect == 'B'"),
  c: matrix('m', 'ncc').inout().if('ncc > 0'),
  work: work('(complex ? 1 : 2) * max(m, n)'),
  rwork: realWork('max(m, n)').complexOnly(),
  info: info(),
});

const consumed = { d: reals('n').inout(), e: reals('n - 1').destroyed() };

export const bdsqr = routine('bdsqr', {
  uplo,
  n,
  ncvt: size().or(0),
  nru: size().or(0),
  ncc: size().or(0),
  ...consumed,
  vt: matrix('n', 'ncvt').inout().if('ncvt > 0'),
  u: matrix('nru', 'n').inout().if('nru > 0'),
  c: matrix('n', 'ncc').inout().if('ncc > 0'),
  // Without vectors 4 (N − 1) was documented for a time, and never enough.
  work: realWork(
    `ncvt + nru + ncc > 0 && (complex || single ? ${since('3.12.1')} : ${since('3.9.0')}) ? 4*(n - 1) : 4*n`,
  ),
  info: info(),
});

const singularVectors = matrix('n', 'n').out().if("compq == 'I'");

export const bdsdc = routine('bdsdc -', {
  uplo,
  compq: option('NPI'),
  n,
  ...consumed,
  u: singularVectors,
  vt: singularVectors,
  // The compact form is private to the library, and its size depends on SMLSIZ: this is ample for any up to 64.
  q: reals('n * (139 + 8*ceil(log2(n + 1)))').out().gaps().if("compq == 'P'"),
  iq: integers('n * (3 + 3*ceil(log2(n + 1)))').out().gaps().if("compq == 'P'"),
  work: work("compq == 'N' ? 4*n : compq == 'P' ? 6*n : 3*n*n + 4*n"),
  iwork: integerWork('8*n'),
  info: info(),
});

export const bdsvdx = routine('bdsvdx -', {
  uplo,
  jobz,
  range,
  n,
  d: reals('n'),
  e: reals('n - 1'),
  ...singularBounds('n'),
  s: reals('n').out().written('ns'),
  // NS + 1 columns are promised to be enough. N + 1 are given, as netlib does, and the suite sees which were written.
  z: matrix('2*n', 'n + 1').out().if("jobz == 'V'").gaps(),
  work: work('14*n'),
  iwork: integerWork('12*n').keeps("jobz == 'V' ? ns : 0").gaps(),
  info: info(),
});

const twoByTwo = { f: real(), g: real(), h: real(), ssmin: real().out(), ssmax: real().out() };
const entry = real().out();

export const las2 = routine('las2 -', twoByTwo);
export const lasv2 = routine('lasv2 -', { ...twoByTwo, snr: entry, csr: entry, snl: entry, csl: entry });

export const lasd4 = routine('lasd4 -', {
  n,
  i: integer(1, 'n'),
  d: reals('n'),
  z: reals('n'),
  delta: reals('n').out(),
  rho: real(),
  sigma: real().out(),
  sums: reals('n').out().named('work'),
  info: info().unchecked(),
});
