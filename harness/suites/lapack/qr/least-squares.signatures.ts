/** The least-squares drivers, and the factorizations that reveal rank. */
import { ALL } from '../../../../matgen/matrix/matrix.ts';
import { adjoint, nq, nw, unitaryProduct } from '../../../signature/common.ts';
import type { Expression } from '../../../signature/expression.ts';
import {
  bound,
  info,
  integer,
  integers,
  integerWork,
  matrix,
  reals,
  realWork,
  routine,
  size,
  vector,
  work,
} from '../../../signature/index.ts';

const mn = 'min(m, n)';
const a = matrix('m', 'n').inout();
const jpvt = integers('n').inout();

export const geqp3 = routine('geqp3', {
  m: size(),
  n: size(),
  a,
  jpvt,
  tau: vector(mn).out(),
  work: work('complex ? n + 1 : 3*n + 1').queried(),
  rwork: realWork('2*n').complexOnly(),
  info: info(),
});

/** Deprecated, and left out of many builds. */
export const geqpf = routine('geqpf', { ...geqp3.args, work: work('complex ? n : 3*n') }, { optional: true });

export const tzrzf = routine('tzrzf', {
  m: size(),
  n: size().within('m'),
  a: a.part(0, ALL),
  tau: vector('m').out(),
  work: work('m').queried(),
  info: info(),
});

const applyZ = {
  ...unitaryProduct,
  k: size().within(0, nq),
  l: integer(0, nq),
  a: matrix('k', nq),
  tau: vector('k'),
  c: matrix('m', 'n').inout(),
};

export const ormrz = routine('ormrz unmrz', { ...applyZ, work: work(nw).queried(), info: info() });
export const ormr3 = routine('ormr3 unmr3', { ...applyZ, work: work(nw), info: info() });

const shape = { m: size(), n: size(), nrhs: size() };
/** B has room for X. Suites give the right-hand sides alone, and the rest arrives as poison. */
const b = matrix('max(m, n)', 'nrhs').inout();

const fullRank = { trans: adjoint, ...shape, a, b };

export const gels = routine('gels', { ...fullRank, work: work(`${mn} + max(${mn}, nrhs)`).queried(), info: info() });
export const gelst = routine('gelst', gels.args);
/** WORK(1) is kept for the query with LWORK = −2, which leaves B unwritten. */
export const getsls = routine('getsls', { ...fullRank, b: b.gaps(), work: work().queried().keeps(1), info: info() });

const rank = { rcond: bound(), rank: integer(0, mn).out() };
const workspace = (real: Expression, complex: Expression, realLength: Expression) => ({
  work: work(`complex ? ${complex} : ${real}`).queried(),
  rwork: realWork(realLength).complexOnly(),
});

export const gelsy = routine('gelsy', {
  ...shape,
  a,
  b,
  jpvt,
  ...rank,
  ...workspace(`max(${mn} + 3*n + 1, 2*${mn} + nrhs)`, `${mn} + max(2*${mn}, n + 1, ${mn} + nrhs)`, '2*n'),
  info: info(),
});

export const gelss = routine('gelss', {
  ...shape,
  a,
  b,
  s: reals(mn).out(),
  ...rank,
  ...workspace(`3*${mn} + max(2*${mn}, m, n, nrhs)`, `2*${mn} + max(m, n, nrhs)`, `5*${mn}`),
  info: info(),
});

/** The depth of the tree of divide and conquer, whose leaves have the usual SMLSIZ = 25 rows. */
const levels = `(${mn} > 13 ? 1 + max(0, floor(log2(${mn} / 26))) : 0)`;

export const gelsd = routine('gelsd', {
  ...shape,
  a: a.destroyed(),
  b,
  s: reals(mn).out(),
  ...rank,
  work: work(`complex ? ${mn} * (2 + nrhs) : ${mn} * (62 + 8*${levels} + nrhs) + 26*26`).queried(),
  rwork: realWork(`${mn} * (60 + 8*${levels}) + 75*nrhs + max(26*26, n * (1 + nrhs) + 2*nrhs)`).complexOnly().keeps(1),
  iwork: integerWork(`max(1, ${mn} * (3*${levels} + 11))`).keeps(1),
  info: info(),
});
