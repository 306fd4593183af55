/** The QR, QL, LQ and RQ factorizations. */
import { info, integer, matrix, routine, size, vector, work } from '../signature/index.ts';
import { adjoint, nq, nw, side } from './parts/common.ts';

const applyColumnReflectors = {
  side,
  trans: adjoint,
  m: size(),
  n: size(),
  k: integer(0, nq),
  a: matrix(nq, 'k'),
  tau: vector('k'),
  c: matrix('m', 'n').inout(),
  work: work(nw),
  info: info(),
};

export const orm2r = routine('orm2r unm2r', applyColumnReflectors);
export const orm2l = routine('orm2l unm2l', applyColumnReflectors);
