/** The drivers for the eigenvalues, eigenvectors and Schur form of a general matrix. */
import {
  eigenvalues,
  info,
  integer,
  integerWork,
  matrix,
  option,
  real,
  reals,
  realWork,
  routine,
  selector,
  size,
  work,
} from '../../../signature/index.ts';
import { anyVectors, jobs, ofValues, ofVectors } from '../generalized/common.signatures.ts';
import { ihi, ilo } from './common.signatures.ts';

const n = size();
const w = eigenvalues('n').out();
/** In the real precisions the vectors of a conjugate pair are the real and the imaginary part of the first. */
const vectors = { vl: matrix('n', 'n').out().if("jobvl == 'V'"), vr: matrix('n', 'n').out().if("jobvr == 'V'") };

export const geev = routine('geev', {
  ...jobs,
  n,
  a: matrix('n', 'n').destroyed(),
  w,
  ...vectors,
  work: work(`complex ? 2*n : ${anyVectors} ? 4*n : 3*n`).queried(),
  rwork: realWork('2*n').complexOnly(),
  info: info(),
});

export const geevx = routine('geevx', {
  balanc: option('NPSB'),
  ...jobs,
  sense: option('NEVB').legal(`!${ofValues} || (jobvl == 'V' && jobvr == 'V')`),
  n,
  a: matrix('n', 'n').inout().written(`${anyVectors} ? n : 0`),
  w,
  ...vectors,
  // At order 0 these drivers return before they set their scalars.
  ilo: ilo.out().if('n > 0'),
  ihi: ihi.out().if('n > 0'),
  scale: reals('n').out(),
  abnrm: real().out().if('n > 0'),
  rconde: reals('n').out().if(ofValues),
  rcondv: reals('n').out().if(ofVectors),
  work: work(`${ofVectors} ? n*(n + (complex ? 2 : 6)) : !complex && ${anyVectors} ? 3*n : 2*n`).queried(),
  iwork: integerWork('2*n - 2').if(ofVectors).realOnly(),
  rwork: realWork('2*n').complexOnly(),
  info: info(),
});

const sorting = { jobvs: option('NV'), sort: option('NS'), select: selector() };
const schur = {
  n,
  a: matrix('n', 'n').inout(),
  sdim: integer(0, 'n').out(),
  w,
  vs: matrix('n', 'n').out().if("jobvs == 'V'"),
};
const last = { rwork: realWork('n').complexOnly(), bwork: work('n', 'logical').if("sort == 'S'"), info: info() };

export const gees = routine('gees', { ...sorting, ...schur, work: work('complex ? 2*n : 3*n').queried(), ...last });

export const geesx = routine('geesx', {
  ...sorting,
  sense: option('NEVB').legal("sort == 'S' || sense == 'N'"),
  ...schur,
  rconde: real().out().if(`n > 0 && ${ofValues}`),
  rcondv: real().out().if(`n > 0 && ${ofVectors}`),
  // The need depends on SDIM, which the caller cannot know. These are the documented bounds on it, and the first
  // entries come back with the need itself, which may be less.
  work: work(`(complex ? 0 : n) + max(2*n, sense == 'N' ? 0 : floor(n*n/2))`).queried({ onExit: false }),
  iwork: integerWork(`${ofVectors} ? floor(n*n/4) : 1`).queried({ onExit: false }).realOnly(),
  ...last,
});
