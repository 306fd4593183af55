/** The QR, QL, LQ and RQ factorizations, and the routines that form or apply their Q: each blocked and unblocked. */

import { nq, nw, unitaryProduct, unlessEmpty } from '../../../signature/common.ts';
import type { Expression } from '../../../signature/expression.ts';
import { info, matrix, routine, size, vector, work } from '../../../signature/index.ts';

const unblocked = (least: Expression) => ({ work: work(least), info: info() });
const blocked = (least: Expression) => ({ work: work(least).queried(), info: info() });

const factor = { m: size(), n: size(), a: matrix('m', 'n').inout(), tau: vector('min(m, n)').out() };

export const geqrf = routine('geqrf', { ...factor, ...blocked(unlessEmpty('3.10.1', 'n')) });
export const geqrfp = routine('geqrfp', { ...factor, ...blocked(unlessEmpty('3.12.1', 'n')) });
export const geqlf = routine('geqlf', { ...factor, ...blocked(unlessEmpty('3.12.1', 'n')) });
export const gelqf = routine('gelqf', { ...factor, ...blocked(unlessEmpty('3.12.1', 'm')) });
export const gerqf = routine('gerqf', { ...factor, ...blocked(unlessEmpty('3.10.1', 'm')) });
export const geqr2 = routine('geqr2', { ...factor, ...unblocked('n') });
export const geqr2p = routine('geqr2p', { ...factor, ...unblocked('n') });
export const geql2 = routine('geql2', { ...factor, ...unblocked('n') });
export const gelq2 = routine('gelq2', { ...factor, ...unblocked('m') });
export const gerq2 = routine('gerq2', { ...factor, ...unblocked('m') });

/** K is the length of TAU unless it is given. A comes with the reflectors in it, and leaves as part of Q. */
const stored = { a: matrix('m', 'n').inout(), tau: vector('k') };
const formColumns = { m: size(), n: size().within(0, 'm'), k: size().within(0, 'n'), ...stored };
const formRows = { m: size(), n: size().within('m'), k: size().within(0, 'm'), ...stored };

export const orgqr = routine('orgqr ungqr', { ...formColumns, ...blocked('n') });
export const orgql = routine('orgql ungql', { ...formColumns, ...blocked('n') });
export const orglq = routine('orglq unglq', { ...formRows, ...blocked('m') });
export const orgrq = routine('orgrq ungrq', { ...formRows, ...blocked('m') });
export const org2r = routine('org2r ung2r', { ...formColumns, ...unblocked('n') });
export const org2l = routine('org2l ung2l', { ...formColumns, ...unblocked('n') });
export const orgl2 = routine('orgl2 ungl2', { ...formRows, ...unblocked('m') });
export const orgr2 = routine('orgr2 ungr2', { ...formRows, ...unblocked('m') });

const apply = (rows: Expression, cols: Expression) => ({
  ...unitaryProduct,
  k: size().within(0, nq),
  a: matrix(rows, cols),
  tau: vector('k'),
  c: matrix('m', 'n').inout(),
});

export const ormqr = routine('ormqr unmqr', { ...apply(nq, 'k'), ...blocked(nw) });
export const ormql = routine('ormql unmql', { ...apply(nq, 'k'), ...blocked(nw) });
export const ormlq = routine('ormlq unmlq', { ...apply('k', nq), ...blocked(nw) });
export const ormrq = routine('ormrq unmrq', { ...apply('k', nq), ...blocked(nw) });
export const orm2r = routine('orm2r unm2r', { ...apply(nq, 'k'), ...unblocked(nw) });
export const orm2l = routine('orm2l unm2l', { ...apply(nq, 'k'), ...unblocked(nw) });
export const orml2 = routine('orml2 unml2', { ...apply('k', nq), ...unblocked(nw) });
export const ormr2 = routine('ormr2 unmr2', { ...apply('k', nq), ...unblocked(nw) });
