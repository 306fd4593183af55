/** Triangular systems in full, packed and band storage. */

import { diag, trans, uplo } from '../../../signature/common.ts';
import {
  bandTriangle,
  info,
  matrix,
  option,
  packed,
  real,
  reals,
  realWork,
  routine,
  size,
  vector,
} from '../../../signature/index.ts';
import { b, errorBounds, estimatorWork, norm, solved, x } from '../solve/common.signatures.ts';

const [n, kd, nrhs] = [size(), size(), size()];
const full = matrix('n', 'n').triangle('uplo', 'diag');
const inPacked = packed('n', 'uplo', 'diag');
const inBand = bandTriangle('n', 'kd', 'uplo', 'diag');
const system = { uplo, trans, diag, n };

export const trtri = routine('trtri', { uplo, diag, n, a: full.inout(), info: info() });
export const trti2 = routine('trti2', trtri.args);
export const tptri = routine('tptri', { uplo, diag, n, a: inPacked.inout(), info: info() });

export const trtrs = routine('trtrs', { ...system, nrhs, a: full, ...solved });
export const tptrs = routine('tptrs', { ...system, nrhs, a: inPacked, ...solved });
export const tbtrs = routine('tbtrs', { ...system, kd, nrhs, a: inBand, ...solved });

/** These only bound the errors of X. They do not refine it. */
const bounded = { b, x, ...errorBounds, ...estimatorWork };

export const trrfs = routine('trrfs', { ...system, nrhs, a: full, ...bounded });
export const tprfs = routine('tprfs', { ...system, nrhs, a: inPacked, ...bounded });
export const tbrfs = routine('tbrfs', { ...system, kd, nrhs, a: inBand, ...bounded });

const estimated = { rcond: real().out(), ...estimatorWork };

export const trcon = routine('trcon', { norm, uplo, diag, n, a: full, ...estimated });
export const tpcon = routine('tpcon', { norm, uplo, diag, n, a: inPacked, ...estimated });
export const tbcon = routine('tbcon', { norm, uplo, diag, n, kd, a: inBand, ...estimated });

const robust = { uplo, trans, diag, normin: option('NY'), n };
const cnorm = reals('n').inout().readIf("normin == 'Y'");
const scaled = { x: vector('n').inout(), scale: real().out(), cnorm, info: info() };

export const latrs = routine('latrs', { ...robust, a: full, ...scaled });
export const latps = routine('latps', { ...robust, a: inPacked, ...scaled });
export const latbs = routine('latbs', { ...robust, kd, a: inBand, ...scaled });

export const latrs3 = routine('latrs3', {
  ...robust,
  nrhs,
  a: full,
  x: x.inout(),
  scale: reals('nrhs').out(),
  // The test finds the entries that are left unwritten, and then still judges X.
  cnorm: cnorm.gaps(),
  work: realWork().queried(),
  info: info(),
});
