/** Rectangular full packed storage. Suites see such an array as a column, and convert it with matgen/matrix/rfp.ts. */

import { adjoint, diag, nq, side, uplo } from '../../../signature/common.ts';
import {
  info,
  matrix,
  option,
  packed,
  real,
  realWork,
  routine,
  scalar,
  size,
  vector,
} from '../../../signature/index.ts';
import { solved } from '../solve/common.signatures.ts';

const n = size();
const transr = adjoint;
const rfp = vector('n*(n + 1)/2');
const full = matrix('n', 'n').triangle();
const form = { transr, uplo, n };

export const pftrf = routine('pftrf', { ...form, a: rfp.inout(), info: info() });
export const pftri = routine('pftri', pftrf.args);
export const pftrs = routine('pftrs', { ...form, nrhs: size(), a: rfp, ...solved });
export const tftri = routine('tftri', { transr, uplo, diag, n, a: rfp.inout(), info: info() });

export const tfsm = routine(
  'tfsm',
  {
    transr,
    side,
    uplo,
    trans: adjoint,
    diag,
    m: size(),
    n,
    alpha: scalar(),
    a: vector(`${nq}*(${nq} + 1)/2`).if('alpha != 0'),
    b: matrix('m', 'n').inout().readIf('alpha != 0'),
  },
  { xerbla: true },
);

export const sfrk = routine(
  'sfrk hfrk',
  {
    transr,
    uplo,
    trans: adjoint,
    n,
    k: size(),
    alpha: real(),
    a: matrix("trans == 'N' ? n : k", "trans == 'N' ? k : n"),
    beta: real(),
    c: rfp.inout().readIf('beta != 0'),
  },
  { xerbla: true },
);

export const lansf = routine('lansf lanhf', {
  norm: option('M1OIFE'),
  ...form,
  a: rfp,
  work: realWork('n').if("norm == '1' || norm == 'O' || norm == 'I'"),
  returns: real().out(),
});

export const trttf = routine('trttf', { ...form, a: full, arf: rfp.out(), info: info() });
export const tpttf = routine('tpttf', { ...form, a: packed('n'), arf: rfp.out(), info: info() });
export const tfttr = routine('tfttr', { ...form, arf: rfp, a: full.out(), info: info() });
export const tfttp = routine('tfttp', { ...form, arf: rfp, a: packed('n').out(), info: info() });
export const trttp = routine('trttp', { uplo, n, a: full, copy: packed('n').out().named('ap'), info: info() });
export const tpttr = routine('tpttr', { uplo, n, a: packed('n'), copy: full.out().named('a'), info: info() });
