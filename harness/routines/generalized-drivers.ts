/** The drivers of the generalized nonsymmetric eigenproblem. */
import { info, option, realWork, routine, size, work } from '../signature/index.ts';
import { quotients, square } from './parts/pencil.ts';

const vectors = { vl: square.out().if("jobvl == 'V'"), vr: square.out().if("jobvr == 'V'") };

export const ggev = routine('ggev', {
  jobvl: option('NV'),
  jobvr: option('NV'),
  n: size(),
  a: square.destroyed(),
  b: square.destroyed(),
  ...quotients,
  ...vectors,
  work: work('complex ? 2*n : 8*n').queried(),
  rwork: realWork('8*n').complexOnly(),
  info: info(),
});
