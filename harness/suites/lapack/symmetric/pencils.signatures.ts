/** The problems A x = λ B x, A B x = λ x and B A x = λ x, with A Hermitian and B positive definite. */

import { uplo } from '../../../signature/common.ts';
import {
  bandTriangle,
  info,
  integer,
  matrix,
  option,
  packed,
  realWork,
  routine,
  size,
  work,
} from '../../../signature/index.ts';
import { allVectors, jobz, range } from '../../../signature/selection.ts';
import { bisecting, byJobz, dividing, iterating, sbevd, selection, spev, syev, syevd } from './drivers.signatures.ts';

const n = size();
const itype = integer(1, 3);
const triangle = matrix('n', 'n').triangle();
const hermitian = triangle.hermitian();
const widths = { n, ka: size(), kb: integer(0, 'ka') };

// The complex routines conjugate parts of B, and restore them.
export const sygst = routine('sygst hegst', { itype, uplo, n, a: hermitian.inout(), b: triangle, info: info() });
export const sygs2 = routine('sygs2 hegs2', sygst.args);
export const spgst = routine('spgst hpgst', {
  itype,
  uplo,
  n,
  a: packed('n').hermitian().inout(),
  b: packed('n'),
  info: info(),
});

export const pbstf = routine('pbstf', {
  uplo,
  n,
  kd: size(),
  a: bandTriangle('n', 'kd').hermitian().inout(),
  info: info(),
});

export const sbgst = routine('sbgst hbgst', {
  vect: jobz,
  uplo,
  ...widths,
  a: bandTriangle('n', 'ka').hermitian().inout(),
  b: bandTriangle('n', 'kb'),
  x: matrix('n', 'n').out().if("vect == 'V'"),
  work: work('complex ? n : 2*n'),
  rwork: realWork('n').complexOnly(),
  info: info(),
});

// Each driver leaves the factor of B in its place, and needs about the workspace of the standard driver that it calls.

const { w } = syev.args;
const full = { uplo, n, a: syev.args.a, b: hermitian.inout() };
const inPacked = { uplo, n, a: packed('n').hermitian().destroyed(), b: packed('n').hermitian().inout() };
const inBand = {
  uplo,
  ...widths,
  a: bandTriangle('n', 'ka').hermitian().destroyed(),
  b: bandTriangle('n', 'kb').hermitian().inout(),
};
const whole = { w, z: allVectors };

export const sygv = routine('sygv hegv', { itype, jobz, ...full, w, work: syev.args.work, ...iterating });
export const spgv = routine('spgv hpgv', { itype, jobz, ...inPacked, ...whole, work: spev.args.work, ...iterating });
export const sbgv = routine('sbgv hbgv', {
  jobz,
  ...inBand,
  ...whole,
  work: work('complex ? n : 3*n'),
  rwork: realWork('3*n').complexOnly(),
  info: info(),
});
export const sygv2stage = routine('sygv_2stage hegv_2stage', {
  ...sygv.args,
  jobz: option('N'),
  work: work().queried(),
});

export const sygvd = routine('sygvd hegvd', { itype, jobz, ...full, w, work: syevd.args.work, ...dividing });
export const spgvd = routine('spgvd hpgvd', {
  itype,
  jobz,
  ...inPacked,
  ...whole,
  work: work(byJobz('complex ? 2*n : 1 + 6*n + 2*n*n', 'complex ? n : 2*n')).queried(),
  ...dividing,
});
export const sbgvd = routine('sbgvd hbgvd', { jobz, ...inBand, ...whole, work: sbevd.args.work, ...dividing });

export const sygvx = routine('sygvx hegvx', {
  itype,
  jobz,
  range,
  ...full,
  a: hermitian.destroyed(),
  ...selection,
  work: work('complex ? 2*n : 8*n').queried(),
  ...bisecting,
});
export const spgvx = routine('spgvx hpgvx', {
  itype,
  jobz,
  range,
  ...inPacked,
  ...selection,
  work: work('complex ? 2*n : 8*n'),
  ...bisecting,
});
export const sbgvx = routine('sbgvx hbgvx', {
  jobz,
  range,
  ...inBand,
  q: allVectors,
  ...selection,
  z: allVectors.written('n', 'm'),
  work: work('complex ? n : 7*n'),
  ...bisecting,
});
