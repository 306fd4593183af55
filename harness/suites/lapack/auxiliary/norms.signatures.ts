/** Matrix norms in every storage, and the sum of squares beneath them. */

import { diag, uplo } from '../../../signature/common.ts';
import {
  band,
  bandTriangle,
  integer,
  matrix,
  option,
  packed,
  real,
  reals,
  realWork,
  routine,
  since,
  size,
  vector,
} from '../../../signature/index.ts';

const norm = option('M1OIFE');
const n = size();
const k = size();
const returns = real().out();
const rowSums = (rows: string): ReturnType<ReturnType<typeof realWork>['if']> => realWork(rows).if("norm == 'I'");

export const lange = routine('lange', { norm, m: size(), n, a: matrix('m', 'n'), work: rowSums('m'), returns });
export const lanhs = routine('lanhs', { norm, n, a: matrix('n', 'n').part(1, 'n'), work: rowSums('n'), returns });
export const langb = routine('langb', {
  norm,
  n,
  kl: size(),
  ku: size(),
  a: band('n', 'n', 'kl', 'ku'),
  work: rowSums('n'),
  returns,
});
export const langt = routine('langt', { norm, n, dl: vector('n - 1'), d: vector('n'), du: vector('n - 1'), returns });
export const lanst = routine('lanst lanht', { norm, n, d: reals('n'), e: vector('n - 1'), returns });

const sums = { work: realWork('n').if("norm == 'I' || norm == '1' || norm == 'O'"), returns };
const inFull = { norm, uplo, n, a: matrix('n', 'n').triangle(), ...sums };
const inPacked = { norm, uplo, n, a: packed('n'), ...sums };
const inBand = { norm, uplo, n, k, a: bandTriangle('n', 'k'), ...sums };

export const lansy = routine('lansy', inFull);
export const lanhe = routine('- lanhe', { ...inFull, a: inFull.a.hermitian('ignored') });
export const lansp = routine('lansp', inPacked);
export const lanhp = routine('- lanhp', { ...inPacked, a: inPacked.a.hermitian('ignored') });
export const lansb = routine('lansb', inBand);
export const lanhb = routine('- lanhb', { ...inBand, a: inBand.a.hermitian('ignored') });

export const lantr = routine('lantr', {
  norm,
  uplo,
  diag,
  m: size(),
  n: n.legal("uplo == 'U' ? m <= n : n <= m"),
  a: matrix('m', 'n').triangle('uplo', 'diag'),
  work: rowSums('m'),
  returns,
});
export const lantp = routine('lantp', {
  norm,
  uplo,
  diag,
  n,
  a: packed('n', 'uplo', 'diag'),
  work: rowSums('n'),
  returns,
});
export const lantb = routine('lantb', {
  norm,
  uplo,
  diag,
  n,
  k,
  a: bandTriangle('n', 'k', 'uplo', 'diag'),
  work: rowSums('n'),
  returns,
});

export const lassq = routine('lassq', {
  n,
  x: vector('n').stride('incx'),
  incx: integer().legal(`incx > 0 || ${since('3.10.0')}`),
  scale: real().inout(),
  sumsq: real().inout(),
});
