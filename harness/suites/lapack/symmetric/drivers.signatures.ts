/** The drivers for the Hermitian eigenproblem, in full, packed and band storage. */

import { uplo } from '../../../signature/common.ts';
import {
  bandTriangle,
  info,
  integerWork,
  matrix,
  option,
  packed,
  reals,
  realWork,
  routine,
  since,
  size,
  work,
} from '../../../signature/index.ts';
import { abstol, allVectors, bounds, ifail, isuppz, jobz, range, selected } from '../../../signature/selection.ts';

const n = size();
const w = reals('n').out();
const full = { uplo, n, a: matrix('n', 'n').triangle().hermitian().destroyed() };
const inPacked = { uplo, n, a: packed('n').hermitian().inout() };
const band = bandTriangle('n', 'kd').hermitian();
const inBand = { uplo, n, kd: size(), a: band.inout() };

/** With JOBZ = 'V' the eigenvectors take A's place. */
const overwritten = {
  uplo,
  n,
  a: matrix('n', 'n')
    .part("jobz == 'V' || uplo == 'L' ? n : 0", "jobz == 'V' || uplo == 'U' ? n : 0")
    .readsTriangle()
    .hermitian()
    .inout()
    .written("jobz == 'V' ? n : 0"),
};

const wholeFull = { jobz, ...overwritten, w };
const wholePacked = { jobz, ...inPacked, w, z: allVectors };
const wholeBand = { jobz, ...inBand, w, z: allVectors };

/** The two-stage drivers compute no vectors yet. */
const noVectors = option('N');
const askedFor = work().queried();
const bandInTwoStages = { jobz: noVectors, a: band.destroyed(), work: askedFor };
export const iterating = { rwork: realWork('3*n - 2').complexOnly(), info: info() };

export const syev = routine('syev heev', {
  ...wholeFull,
  work: work('complex ? 2*n - 1 : 3*n - 1').queried(),
  ...iterating,
});
export const spev = routine('spev hpev', {
  ...wholePacked,
  work: work('complex ? 2*n - 1 : 3*n'),
  ...iterating,
});
export const sbev = routine('sbev hbev', {
  ...wholeBand,
  work: work('complex ? n : 3*n - 2'),
  ...iterating,
});
export const syev2stage = routine('syev_2stage heev_2stage', { ...syev.args, jobz: noVectors, work: askedFor });
export const sbev2stage = routine('sbev_2stage hbev_2stage', { ...sbev.args, ...bandInTwoStages });

export const byJobz = (vectors: string, values: string): string =>
  `n <= 1 ? 1 : jobz == 'V' ? (${vectors}) : (${values})`;
export const dividing = {
  rwork: realWork(byJobz('1 + 5*n + 2*n*n', 'n')).queried().complexOnly(),
  iwork: integerWork(byJobz('3 + 5*n', '1')).queried(),
  info: info(),
};

export const syevd = routine('syevd heevd', {
  ...wholeFull,
  work: work(byJobz('complex ? 2*n + n*n : 1 + 6*n + 2*n*n', 'complex ? n + 1 : 2*n + 1')).queried(),
  ...dividing,
});
export const spevd = routine('spevd hpevd', {
  ...wholePacked,
  work: work(byJobz('complex ? 2*n : 1 + 6*n + n*n', 'complex ? n : 2*n')).queried(),
  ...dividing,
});
export const sbevd = routine('sbevd hbevd', {
  ...wholeBand,
  work: work(byJobz('complex ? 2*n*n : 1 + 5*n + 2*n*n', 'complex ? n : 2*n')).queried(),
  ...dividing,
});
export const syevd2stage = routine('syevd_2stage heevd_2stage', { ...syevd.args, jobz: noVectors, work: askedFor });
export const sbevd2stage = routine('sbevd_2stage hbevd_2stage', { ...sbevd.args, ...bandInTwoStages });

export const selection = { ...bounds, abstol, ...selected };
export const bisecting = { rwork: realWork('7*n').complexOnly(), iwork: integerWork('5*n'), ifail, info: info() };

export const syevx = routine('syevx heevx', {
  jobz,
  range,
  ...full,
  ...selection,
  work: work('n <= 1 ? 1 : complex ? 2*n : 8*n').queried(),
  ...bisecting,
});
export const spevx = routine('spevx hpevx', {
  jobz,
  range,
  ...inPacked,
  ...selection,
  work: work('complex ? 2*n : 8*n'),
  ...bisecting,
});
export const sbevx = routine('sbevx hbevx', {
  jobz,
  range,
  ...inBand,
  q: allVectors.written('n > 1 ? n : 0', 'n > 1 ? n : 0'),
  ...selection,
  work: work('complex ? n : 7*n'),
  ...bisecting,
});
export const syevx2stage = routine('syevx_2stage heevx_2stage', { ...syevx.args, jobz: noVectors, work: askedFor });
export const sbevx2stage = routine('sbevx_2stage hbevx_2stage', { ...sbevx.args, ...bandInTwoStages });

const unlessScalar = (least: string): string => `n <= 1 && ${since('3.12.1')} ? 1 : ${least}`;

export const syevr = routine('syevr heevr', {
  jobz,
  range,
  ...full,
  ...selection,
  isuppz: isuppz.gaps(),
  work: work(unlessScalar('complex ? 2*n : 26*n')).queried(),
  rwork: realWork(unlessScalar('24*n')).queried().complexOnly(),
  iwork: integerWork(unlessScalar('10*n')).queried(),
  info: info(),
});
export const syevr2stage = routine('syevr_2stage heevr_2stage', { ...syevr.args, jobz: noVectors, work: askedFor });
