/** The cosine-sine decomposition of a partitioned unitary matrix. */
import {
  info,
  integer,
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

// Any other letter stands for the second of each pair, so none is illegal.
const job = option('YN').unchecked();
const trans = option('TN').unchecked();
const signs = option('OD').unchecked();

const jobs = { jobu1: job, jobu2: job, jobv1t: job, jobv2t: job };
const partition = { m: integer(0), p: integer(0, 'm'), q: integer(0, 'm') };
const narrowPartition = { ...partition, q: integer(0, 'min(p, m - p, m - q)') };
const angles = 'min(p, m - p, q, m - q)';

/** With TRANS = 'T' every matrix is stored by rows, and suites pass its transpose. */
const block = (rows: string, cols: string) =>
  matrix(`trans == 'T' ? ${cols} : ${rows}`, `trans == 'T' ? ${rows} : ${cols}`);
const [x11, x12, x21, x22] = [block('p', 'q'), block('p', 'm - q'), block('m - p', 'q'), block('m - p', 'm - q')];

/** The leading dimension of a factor that is not wanted has no rule at all. */
const factor = (order: string, wanted: string) =>
  matrix(order, order).if(`${wanted} == 'Y'`).ld(`${wanted} == 'Y' ? max(1, ${order}) : 0`);
const [u1, u2] = [factor('p', 'jobu1'), factor('m - p', 'jobu2')];
const [v1t, v2t] = [factor('q', 'jobv1t'), factor('m - q', 'jobv2t')];

const workspace = {
  work: work().queried(),
  rwork: realWork().queried().complexOnly(),
  iwork: integerWork(`m - ${angles}`),
  info: info(),
};

export const orcsd = routine('orcsd uncsd', {
  ...jobs,
  trans,
  signs,
  ...partition,
  x11: x11.destroyed(),
  x12: x12.destroyed(),
  x21: x21.destroyed(),
  x22: x22.destroyed(),
  theta: reals(angles).out(),
  u1: u1.out(),
  u2: u2.out(),
  v1t: v1t.out(),
  v2t: v2t.out(),
  ...workspace,
});

export const orcsd2by1 = routine('orcsd2by1 uncsd2by1', {
  jobu1: job,
  jobu2: job,
  jobv1t: job,
  ...partition,
  x11: matrix('p', 'q').destroyed(),
  x21: matrix('m - p', 'q').destroyed(),
  theta: reals(angles).out(),
  u1: u1.out(),
  u2: u2.out(),
  v1t: v1t.out(),
  ...workspace,
});

export const orbdb = routine('orbdb unbdb', {
  trans,
  signs,
  ...narrowPartition,
  x11: x11.inout(),
  x12: x12.inout(),
  x21: x21.inout(),
  x22: x22.inout(),
  theta: reals('q').out(),
  phi: reals('q - 1').out(),
  // The reflectors past these are the identity, and their factors are not set.
  taup1: vector('p').out().written('q'),
  taup2: vector('m - p').out().written('q'),
  tauq1: vector('q').out().written('q - 1'),
  tauq2: vector('m - q').out(),
  work: work('m - q').queried({ onExit: false }),
  info: info(),
});

// What is documented of the blocks on convergence is not what any version leaves there, so they count as workspace.
const [diagonal, beside] = [realWork('q'), realWork('q - 1')];

export const bbcsd = routine('bbcsd', {
  ...jobs,
  trans,
  ...narrowPartition,
  theta: reals('q').inout(),
  phi: reals('q - 1').destroyed(),
  u1: u1.inout(),
  u2: u2.inout(),
  v1t: v1t.inout(),
  v2t: v2t.inout(),
  b11d: diagonal,
  b11e: beside,
  b12d: diagonal,
  b12e: beside,
  b21d: diagonal,
  b21e: beside,
  b22d: diagonal,
  b22e: beside,
  work: realWork('8*q').queried(),
  info: info(),
});

/** X and Q are each in two parts, one above the other. */
const projection = {
  m1: size(),
  m2: size(),
  n: size(),
  x1: vector('m1').stride('incx1').inout(),
  incx1: integer(1),
  x2: vector('m2').stride('incx2').inout(),
  incx2: integer(1),
  q1: matrix('m1', 'n'),
  q2: matrix('m2', 'n'),
  work: work('n').sized(),
  info: info(),
};
export const orbdb5 = routine('orbdb5 unbdb5', projection);
export const orbdb6 = routine('orbdb6 unbdb6', projection);
