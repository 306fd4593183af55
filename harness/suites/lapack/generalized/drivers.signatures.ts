/** The drivers of the generalized nonsymmetric eigenproblem. */
import {
  info,
  integerWork,
  option,
  real,
  reals,
  realWork,
  routine,
  selector,
  since,
  size,
  work,
} from '../../../signature/index.ts';
import {
  anyVectors,
  balancing,
  jobs,
  ofValues,
  ofVectors,
  quotients,
  selectedCount,
  square,
  transformed,
} from './common.signatures.ts';

const vectors = { vl: square.out().if("jobvl == 'V'"), vr: square.out().if("jobvr == 'V'") };
const scales = "(balanc == 'S' || balanc == 'B')";
const rwork = realWork('8*n').complexOnly();

const eigenvectors = {
  ...jobs,
  n: size(),
  a: square.destroyed(),
  b: square.destroyed(),
  ...quotients,
  ...vectors,
  work: work('complex ? 2*n : 8*n').queried(),
  rwork,
  info: info(),
};

export const ggev = routine('ggev', eigenvectors);
export const ggev3 = routine('ggev3', eigenvectors);

const schurForm = square.inout().written(`${anyVectors} ? n : 0`);

export const ggevx = routine('ggevx', {
  balanc: option('NPSB'),
  ...jobs,
  sense: option('NEVB'),
  n: size(),
  a: schurForm,
  b: schurForm,
  ...quotients,
  ...vectors,

  // At order 0 there is nothing to report, and nothing is written.
  ilo: balancing.ilo.if('n > 0'),
  ihi: balancing.ihi.if('n > 0'),
  lscale: balancing.lscale,
  rscale: balancing.rscale,
  abnrm: real().out().if('n > 0'),
  bbnrm: real().out().if('n > 0'),
  rconde: reals('n').out().if(ofValues),
  rcondv: reals('n').out().if(ofVectors),
  work: work(
    `n == 0 ? 1 : complex ? (${ofVectors} ? 2*n*(n + 1) : sense == 'E' ? 4*n : 2*n)
      : max(${ofValues} ? 10*n : ${scales} || ${anyVectors} ? 6*n : 2*n, ${ofVectors} ? 2*n*(n + 4) + 16 : 0)`,
  ).queried(),
  rwork: realWork(`${scales} ? 6*n : 2*n`).complexOnly(),
  iwork: integerWork('n + (complex ? 2 : 6)').if("sense != 'E'"),
  bwork: work('n', 'logical').if("sense != 'N'"),
  info: info(),
});

const sorting = { jobvsl: option('NV'), jobvsr: option('NV'), sort: option('NS'), selctg: selector('pencil') };
const schur = {
  n: size(),
  ...transformed,
  sdim: selectedCount,
  ...quotients,
  q: square.out().if("jobvsl == 'V'").named('vsl'),
  z: square.out().if("jobvsr == 'V'").named('vsr'),
};
const last = { bwork: work('n', 'logical').if("sort == 'S'"), info: info() };
const leastWork = '(n == 0 ? 1 : complex ? 2*n : max(8*n, 6*n + 16))';

export const gges = routine('gges', { ...sorting, ...schur, work: work(leastWork).queried(), rwork, ...last });

export const gges3 = routine('gges3', {
  ...sorting,
  ...schur,
  work: work(`complex ? 2*n : n == 0 && ${since('3.12.1')} ? 1 : 6*n + 16`).queried(),
  rwork,
  ...last,
});

export const ggesx = routine('ggesx', {
  ...sorting,
  sense: option('NEVB').legal("sort == 'S' || sense == 'N'"),
  ...schur,
  rconde: reals('n == 0 ? 0 : 2').out().if(ofValues),
  rcondv: reals('n == 0 ? 0 : 2').out().if(ofVectors),
  work: work(`max(${leastWork}, sense == 'N' ? 0 : 2*sdim*(n - sdim))`).queried(),
  rwork,
  iwork: integerWork("sense == 'N' || n == 0 ? 1 : n + (complex ? 2 : 6)").queried(),
  ...last,
});
