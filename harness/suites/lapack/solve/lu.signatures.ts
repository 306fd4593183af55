/** Linear equations by LU in full, band and tridiagonal storage. */

import { trans } from '../../../signature/common.ts';
import {
  band,
  info,
  integers,
  integerWork,
  matrix,
  option,
  real,
  reals,
  realWork,
  routine,
  size,
  vector,
  work,
} from '../../../signature/index.ts';
import {
  b,
  EQUILIBRATES,
  estimate,
  estimatorWork,
  expertResults,
  factor,
  ipiv,
  mixedResults,
  norm,
  refined,
  scaleFactors,
  solved,
  x,
} from './common.signatures.ts';

const [m, n, kl, ku, nrhs] = [size(), size(), size(), size(), size()];
const a = matrix('n', 'n');
const rowPivots = integers('min(m, n)').within(1, 'm').out();

export const getrf = routine('getrf', { m, n, a: matrix('m', 'n').inout(), ipiv: rowPivots, info: info() });
export const getf2 = routine('getf2', getrf.args);
export const getrf2 = routine('getrf2', getrf.args);
export const getrs = routine('getrs', { trans, n, nrhs, a, ipiv, ...solved });
export const getri = routine('getri', { n, a: a.inout(), ipiv, work: work('n').queried(), info: info() });
export const gerfs = routine('gerfs', { trans, n, nrhs, a, af: a, ipiv, ...refined });
export const gesv = routine('gesv', { n, nrhs, a: a.inout(), ipiv: ipiv.out(), ...solved });
export const gecon = routine('gecon', {
  norm,
  n,
  a,
  ...estimate,
  ...estimatorWork,
  work: work('complex ? 2*n : 4*n'),
  rwork: realWork('2*n').complexOnly(),
});

export const getc2 = routine('getc2', {
  n,
  a: a.inout(),
  ipiv: ipiv.out(),
  jpiv: ipiv.out(),
  info: info().unchecked(),
});
export const gesc2 = routine('gesc2', { n, a, rhs: vector('n').inout(), ipiv, jpiv: ipiv, scale: real().out() });

export const dsgesv = routine(
  { d: 'dsgesv', z: 'zcgesv' },
  { n, nrhs, a: a.inout(), ipiv: ipiv.out(), ...mixedResults },
);

const scalings = {
  r: reals('m').out().written('n > 0 ? m : 0'),
  c: reals('n').out().written('m > 0 ? n : 0'),
  rowcnd: real().out(),
  colcnd: real().out(),
  amax: real().out(),
  info: info(),
};

export const geequ = routine('geequ', { m, n, a: matrix('m', 'n'), ...scalings });
export const geequb = routine('geequb', geequ.args);
export const gbequ = routine('gbequ', { m, n, kl, ku, a: band('m', 'n', 'kl', 'ku'), ...scalings });
export const gbequb = routine('gbequb', gbequ.args);

// These apply the scale factors R and C, if ROWCND, COLCND and AMAX call for it.
const applied = {
  r: reals('m'),
  c: reals('n'),
  rowcnd: real(),
  colcnd: real(),
  amax: real(),
  equed: option('NRCB').out(),
};

export const laqge = routine('laqge', { m, n, a: geequ.args.a.inout(), ...applied });
export const laqgb = routine('laqgb', { m, n, kl, ku, a: gbequ.args.a.inout(), ...applied });

const equilibrated = {
  ipiv: factor(ipiv),
  equed: factor(option('NRCB')),
  r: scaleFactors("(equed == 'R' || equed == 'B')"),
  c: scaleFactors("(equed == 'C' || equed == 'B')"),
  b: b.inout().writeIf("fact != 'N'"),
  ...expertResults,
};

/** The reciprocal pivot growth comes back in WORK(1), or in RWORK(1) from the complex drivers. */
export const gesvx = routine('gesvx', {
  fact: option('NEF'),
  trans,
  n,
  nrhs,
  a: a.inout().writeIf(EQUILIBRATES),
  af: factor(a),
  ...equilibrated,
  work: work('max(1, complex ? 2*n : 4*n)').keeps('complex ? 0 : 1'),
  iwork: integerWork('n').realOnly(),
  rwork: realWork('max(1, 2*n)').keeps(1).complexOnly(),
  info: info(),
});

const inBand = band('n', 'n', 'kl', 'ku');
/** Interchanges widen U by KL diagonals. */
const bandFactors = band('n', 'n', 'kl', 'kl + ku');

/** The fill-in of a wide matrix is cleared in whole columns, also below row M. Suites pass M. */
export const gbtrf = routine('gbtrf', {
  m,
  n,
  kl,
  ku,
  a: band('m < n ? m + kl : m', 'n', 'kl', 'kl + ku').reads('kl', 'ku').inout().written('m'),
  ipiv: rowPivots,
  info: info(),
});
export const gbtf2 = routine('gbtf2', gbtrf.args);
export const gbtrs = routine('gbtrs', { trans, n, kl, ku, nrhs, a: bandFactors, ipiv, ...solved });
export const gbrfs = routine('gbrfs', { trans, n, kl, ku, nrhs, a: inBand, af: bandFactors, ipiv, ...refined });
export const gbcon = routine('gbcon', { norm, n, kl, ku, a: bandFactors, ipiv, ...estimate, ...estimatorWork });
export const gbsv = routine('gbsv', {
  n,
  kl,
  ku,
  nrhs,
  a: bandFactors.reads('kl', 'ku').inout(),
  ipiv: ipiv.out(),
  ...solved,
});
export const gbsvx = routine('gbsvx', {
  fact: option('NEF'),
  trans,
  n,
  kl,
  ku,
  nrhs,
  a: inBand.inout().writeIf(EQUILIBRATES),
  af: factor(bandFactors),
  ...equilibrated,
  work: work('max(1, complex ? 2*n : 3*n)').keeps('complex ? 0 : 1'),
  iwork: integerWork('n').realOnly(),
  rwork: realWork('max(1, n)').keeps(1).complexOnly(),
  info: info(),
});

const [dl, d, du, du2] = [vector('n - 1'), vector('n'), vector('n - 1'), vector('n - 2')];
const diagonals = { dl, d, du };
const overwritten = { dl: dl.inout(), d: d.inout(), du: du.inout() };

export const lagtm = routine('lagtm', { trans, n, nrhs, alpha: real(), ...diagonals, x, beta: real(), b: b.inout() });
export const gttrf = routine('gttrf', { n, ...overwritten, du2: du2.out(), ipiv: ipiv.out(), info: info() });
export const gttrs = routine('gttrs', { trans, n, nrhs, ...diagonals, du2, ipiv, ...solved });
export const gtrfs = routine('gtrfs', { trans, n, nrhs, ...diagonals, dlf: dl, df: d, duf: du, du2, ipiv, ...refined });
export const gtcon = routine('gtcon', {
  norm,
  n,
  ...diagonals,
  du2,
  ipiv,
  ...estimate,
  work: work('2*n'),
  iwork: integerWork('n').realOnly(),
  info: info(),
});

/** DL comes back as the second superdiagonal of U. */
export const gtsv = routine('gtsv', { n, nrhs, ...overwritten, dl: dl.inout().written('n - 2'), ...solved });
export const gtsvx = routine('gtsvx', {
  fact: option('NF'),
  trans,
  n,
  nrhs,
  ...diagonals,
  dlf: factor(dl),
  df: factor(d),
  duf: factor(du),
  du2: factor(du2),
  ipiv: factor(ipiv),
  b,
  ...expertResults,
  ...estimatorWork,
});
