/** Factorizations of a pair of matrices, and the constrained least squares problems that they solve. */
import {
  bound,
  info,
  integer,
  integers,
  integerWork,
  matrix,
  option,
  reals,
  realWork,
  routine,
  size,
  vector,
  work,
} from '../../../signature/index.ts';

const [m, n, p] = [size(), size(), size()];
const sideBySide = { a: matrix('n', 'm').inout(), b: matrix('n', 'p').inout() };
const stacked = { a: matrix('m', 'n').inout(), b: matrix('p', 'n').inout() };
const factoring = { work: work('max(n, m, p)').queried(), info: info() };
const solving = { work: work('n == 0 ? 1 : m + n + p').queried(), info: info() };

export const ggqrf = routine('ggqrf', {
  n,
  m,
  p,
  a: sideBySide.a,
  taua: vector('min(n, m)').out(),
  b: sideBySide.b,
  taub: vector('min(n, p)').out(),
  ...factoring,
});

export const ggrqf = routine('ggrqf', {
  m,
  p,
  n,
  a: stacked.a,
  taua: vector('min(m, n)').out(),
  b: stacked.b,
  taub: vector('min(p, n)').out(),
  ...factoring,
});

export const ggglm = routine('ggglm', {
  n,
  m: m.within(0, 'n'),
  p: p.within('max(0, n - m)'),
  ...sideBySide,
  d: vector('n').destroyed(),
  x: vector('m').out(),
  y: vector('p').out(),
  ...solving,
});

export const gglse = routine('gglse', {
  m,
  n,
  p: p.within('max(0, n - m)', 'n'),
  ...stacked,
  c: vector('m').inout(),
  d: vector('p').destroyed(),
  x: vector('n').out(),
  ...solving,
});

const jobs = { jobu: option('UN'), jobv: option('VN'), jobq: option('QN') };
const ranks = { k: integer(0, 'min(m, n)').out(), l: integer(0, 'min(p, n - k)').out() };
const values = { alpha: reals('n').out(), beta: reals('n').out() };
const tolerances = { tola: bound(), tolb: bound() };
const u = matrix('m', 'm').if("jobu != 'N'");
const v = matrix('p', 'p').if("jobv != 'N'");
const q = matrix('n', 'n').if("jobq != 'N'");
const factors = { u: u.out(), v: v.out(), q: q.out() };
const rwork = realWork('2*n').complexOnly();

export const ggsvd3 = routine('ggsvd3', {
  ...jobs,
  m,
  n,
  p,
  ...ranks,
  ...stacked,
  ...values,
  ...factors,
  work: work().queried(),
  rwork,
  iwork: integers('n').out().written('min(m, k + l)').gaps(),
  info: info(),
});

export const ggsvp3 = routine('ggsvp3', {
  ...jobs,
  m,
  p,
  n,
  ...stacked,
  ...tolerances,
  ...ranks,
  ...factors,
  iwork: integerWork('n'),
  rwork,
  tau: work('n'),
  work: work().queried(),
  info: info(),
});

/** These two are deprecated, and left out of many builds. */
export const ggsvd = routine('ggsvd', { ...ggsvd3.args, work: work('max(3*n, m, p) + n') }, { optional: true });
export const ggsvp = routine('ggsvp', { ...ggsvp3.args, work: work('max(3*n, m, p)') }, { optional: true });

export const tgsja = routine('tgsja', {
  jobu: option('UIN'),
  jobv: option('VIN'),
  jobq: option('QIN'),
  m,
  p,
  n,
  k: integer(0, 'min(m, n)').unchecked(),
  l: integer(0, 'min(p, n - k)').unchecked(),
  ...stacked,
  ...tolerances,
  ...values,
  u: u.inout().readIf("jobu == 'U'"),
  v: v.inout().readIf("jobv == 'V'"),
  q: q.inout().readIf("jobq == 'Q'"),
  work: work('2*n'),
  ncycle: integer(0, 10000).out(),
  info: info(),
});
