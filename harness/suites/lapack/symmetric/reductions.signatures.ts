/** Reduction of a Hermitian matrix to tridiagonal form, and the unitary matrix of that reduction. */

import { adjoint, nq, nw, side, uplo } from '../../../signature/common.ts';
import {
  bandTriangle,
  info,
  integer,
  matrix,
  option,
  packed,
  reals,
  routine,
  since,
  size,
  vector,
  work,
} from '../../../signature/index.ts';

const n = size();
const tridiagonal = { d: reals('n').out(), e: reals('n - 1').out() };

export const sytrd = routine('sytrd hetrd', {
  uplo,
  n,
  a: matrix('n', 'n').triangle().hermitian().inout(),
  ...tridiagonal,
  tau: vector('n - 1').out(),
  work: work(1).queried(),
  info: info(),
});

export const sytd2 = routine('sytd2 hetd2', {
  uplo,
  n,
  a: sytrd.args.a,
  ...tridiagonal,
  tau: sytrd.args.tau,
  info: info(),
});

/** E and TAU are set for the reduced columns only, and W in the rows that the update of each column reaches. */
export const latrd = routine('latrd', {
  uplo,
  n,
  nb: integer(0, 'n'),
  a: sytrd.args.a,
  e: tridiagonal.e.gaps(),
  tau: sytrd.args.tau.gaps(),
  w: matrix('n', 'nb').out().gaps(),
});

export const sbtrd = routine('sbtrd hbtrd', {
  vect: option('NVU'),
  uplo,
  n,
  kd: size(),
  a: bandTriangle('n', 'kd').hermitian().inout(),
  ...tridiagonal,
  q: matrix('n', 'n').inout().if("vect != 'N'").readIf("vect == 'U'"),
  work: work('n'),
  info: info(),
});

export const sptrd = routine('sptrd hptrd', {
  uplo,
  n,
  a: packed('n').hermitian().inout(),
  ...tridiagonal,
  tau: vector('n - 1').out(),
  info: info(),
});

export const orgtr = routine('orgtr ungtr', {
  uplo,
  n,
  q: matrix('n', 'n').readsTriangle().inout().named('a'),
  tau: vector('n - 1'),
  work: work('n - 1').queried(),
  info: info(),
});

export const opgtr = routine('opgtr upgtr', {
  uplo,
  n,
  a: packed('n'),
  tau: vector('n - 1'),
  q: matrix('n', 'n').out(),
  work: work('n - 1'),
  info: info(),
});

const applied = { side, uplo, trans: adjoint, m: size(), n };

export const ormtr = routine('ormtr unmtr', {
  ...applied,
  a: matrix(nq, nq).triangle(),
  tau: vector(`${nq} - 1`),
  c: matrix('m', 'n').inout(),
  work: work(nw).queried(),
  info: info(),
});

export const opmtr = routine('opmtr upmtr', {
  ...applied,
  a: packed(nq),
  tau: vector(`${nq} - 1`),
  c: matrix('m', 'n').inout(),
  work: work(nw),
  info: info(),
});

// The two-stage routines keep their reflectors in a form that no routine can use yet, so those count as workspace.
const reflectors = work().queried({ onExit: false });
const stageWork = work().queried({ onExit: since('3.12.1') });

export const sytrd2stage = routine('sytrd_2stage hetrd_2stage', {
  vect: option('N').or('N'),
  uplo,
  n,
  a: matrix('n', 'n').triangle().hermitian().destroyed(),
  ...tridiagonal,
  tau: work('n - 1'),
  hous2: reflectors,
  work: stageWork,
  info: info(),
});

export const sy2sb = routine('sytrd_sy2sb hetrd_he2hb', {
  uplo,
  n,
  kd: size(),
  a: matrix('n', 'n').triangle().hermitian().destroyed(),
  band: bandTriangle('n', 'kd').out().named('ab'),
  tau: work('n - kd'),
  work: work().queried(),
  info: info(),
});

export const sb2st = routine('sytrd_sb2st hetrd_hb2st', {
  stage1: option('NY').or('N'),
  vect: option('N').or('N'),
  uplo,
  n,
  kd: size(),
  a: bandTriangle('n', 'kd').hermitian().destroyed(),
  ...tridiagonal,
  hous: reflectors,
  work: stageWork,
  info: info(),
});
