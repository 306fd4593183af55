/** Linear equations with a Hermitian positive definite matrix, in full, packed, band and tridiagonal storage. */

import { uplo } from '../../../signature/common.ts';
import {
  bandTriangle,
  bound,
  info,
  integer,
  integers,
  matrix,
  option,
  packed,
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
  errorBounds,
  estimate,
  estimatorWork,
  expertResults,
  factor,
  mixedResults,
  refined,
  scaleFactors,
  solved,
  x,
} from './common.signatures.ts';

const [n, kd, nrhs] = [size(), size(), size()];
const full = matrix('n', 'n').triangle();
const inPacked = packed('n');
const inBand = bandTriangle('n', 'kd');
/** A itself, as against its factor. */
const [a, ap, ab] = [full.hermitian(), inPacked.hermitian(), inBand.hermitian()];

const fact = option('NEF');
const scaling = { s: reals('n').out(), scond: real().out(), amax: real().out(), info: info() };
const equilibrated = {
  equed: factor(option('NY')),
  s: scaleFactors("equed == 'Y'"),
  b: b.inout().writeIf("fact != 'N'"),
  ...expertResults,
  ...estimatorWork,
};

export const potrf = routine('potrf', { uplo, n, a: a.inout(), info: info() });
export const potf2 = routine('potf2', potrf.args);
export const potrf2 = routine('potrf2', potrf.args);
export const potri = routine('potri', { ...potrf.args, a: full.inout() });
export const lauum = routine('lauum', potri.args);
export const lauu2 = routine('lauu2', potri.args);
export const potrs = routine('potrs', { uplo, n, nrhs, a: full, ...solved });
export const porfs = routine('porfs', { uplo, n, nrhs, a, af: full, ...refined });
export const pocon = routine('pocon', { uplo, n, a: full, ...estimate, ...estimatorWork });
export const poequ = routine('poequ', { n, a: matrix('n', 'n').part(0, 0).hermitian(), ...scaling });
export const poequb = routine('poequb', poequ.args);
export const posv = routine('posv', { uplo, n, nrhs, a: a.inout(), ...solved });
export const posvx = routine('posvx', {
  fact,
  uplo,
  n,
  nrhs,
  a: a.inout().writeIf(EQUILIBRATES),
  af: factor(full),
  ...equilibrated,
});
export const dsposv = routine(
  { d: 'dsposv', z: 'zcposv' },
  { uplo, n, nrhs, a: full.hermitian('ignored').inout(), ...mixedResults },
);

export const pstrf = routine('pstrf', {
  uplo,
  n,
  a: a.inout(),
  piv: integers('n').within(1, 'n').out(),
  rank: integer(0, 'n').out(),
  tol: bound(),
  work: realWork('2*n'),
  info: info(),
});
export const pstf2 = routine('pstf2', pstrf.args);

export const pptrf = routine('pptrf', { uplo, n, a: ap.inout(), info: info() });
export const pptri = routine('pptri', { ...pptrf.args, a: inPacked.inout() });
export const pptrs = routine('pptrs', { uplo, n, nrhs, a: inPacked, ...solved });
export const pprfs = routine('pprfs', { uplo, n, nrhs, a: ap, af: inPacked, ...refined });
export const ppcon = routine('ppcon', { uplo, n, a: inPacked, ...estimate, ...estimatorWork });
export const ppequ = routine('ppequ', { uplo, n, a: ap, ...scaling });
export const ppsv = routine('ppsv', { uplo, n, nrhs, a: ap.inout(), ...solved });
export const ppsvx = routine('ppsvx', {
  fact,
  uplo,
  n,
  nrhs,
  a: ap.inout().writeIf(EQUILIBRATES),
  af: factor(inPacked),
  ...equilibrated,
});

export const pbtrf = routine('pbtrf', { uplo, n, kd, a: ab.inout(), info: info() });
export const pbtf2 = routine('pbtf2', pbtrf.args);
export const pbtrs = routine('pbtrs', { uplo, n, kd, nrhs, a: inBand, ...solved });
export const pbrfs = routine('pbrfs', { uplo, n, kd, nrhs, a: ab, af: inBand, ...refined });
export const pbcon = routine('pbcon', { uplo, n, kd, a: inBand, ...estimate, ...estimatorWork });
export const pbequ = routine('pbequ', { uplo, n, kd, a: ab, ...scaling });
export const pbsv = routine('pbsv', { uplo, n, kd, nrhs, a: ab.inout(), ...solved });
export const pbsvx = routine('pbsvx', {
  fact,
  uplo,
  n,
  kd,
  nrhs,
  a: ab.inout().writeIf(EQUILIBRATES),
  af: factor(inBand),
  ...equilibrated,
});

// These apply the scale factors S, to a symmetric or a Hermitian matrix, if SCOND and AMAX call for it.
const applied = { s: reals('n'), scond: real(), amax: real(), equed: option('NY').out() };

export const laqsy = routine('laqsy', { uplo, n, a: full.inout(), ...applied });
export const laqsp = routine('laqsp', { uplo, n, a: inPacked.inout(), ...applied });
export const laqsb = routine('laqsb', { uplo, n, kd, a: inBand.inout(), ...applied });
export const laqhe = routine('- laqhe', { ...laqsy.args, a: a.inout() });
export const laqhp = routine('- laqhp', { ...laqsp.args, a: ap.inout() });
export const laqhb = routine('- laqhb', { ...laqsb.args, a: ab.inout() });

// E is the subdiagonal, but for the two complex routines that have an UPLO.
const [d, e] = [reals('n'), vector('n - 1')];
const overwritten = { d: d.inout(), e: e.inout() };
const tridiagonalWork = { work: work('complex ? n : 2*n'), rwork: realWork('n').complexOnly(), info: info() };

export const pttrf = routine('pttrf', { n, ...overwritten, info: info() });
export const pttrs = routine('pttrs', { uplo: uplo.complexOnly(), n, nrhs, d, e, ...solved });
export const ptrfs = routine('ptrfs', {
  uplo: uplo.complexOnly(),
  n,
  nrhs,
  d,
  e,
  df: d,
  ef: e,
  b,
  x: x.inout(),
  ...errorBounds,
  ...tridiagonalWork,
});
export const ptcon = routine('ptcon', { n, d, e, ...estimate, work: realWork('n'), info: info() });
export const ptsv = routine('ptsv', { n, nrhs, ...overwritten, ...solved });
export const ptsvx = routine('ptsvx', {
  fact: option('NF'),
  n,
  nrhs,
  d,
  e,
  df: factor(d),
  ef: factor(e),
  b,
  ...expertResults,
  ...tridiagonalWork,
});
