/** The singular value decomposition of a general matrix. */
import { info, matrix, option, reals, realWork, routine, size, work } from '../signature/index.ts';

const least = 'min(m, n)';

export const gesvd = routine('gesvd', {
  jobu: option('ASON'),
  jobvt: option('ASON').legal("jobu != 'O' || jobvt != 'O'"),
  m: size(),
  n: size(),
  a: matrix('m', 'n')
    .inout()
    .written(`jobu == 'O' ? m : jobvt == 'O' ? ${least} : 0`, `jobu == 'O' ? ${least} : jobvt == 'O' ? n : 0`),
  s: reals(least).out(),
  u: matrix('m', `jobu == 'A' ? m : ${least}`).out().if("jobu == 'A' || jobu == 'S'"),
  vt: matrix(`jobvt == 'A' ? n : ${least}`, 'n').out().if("jobvt == 'A' || jobvt == 'S'"),
  work: work(`complex ? 2*${least} + max(m, n) : max(3*${least} + max(m, n), 5*${least})`).queried(),
  rwork: realWork(`5*${least}`).complexOnly(),
  info: info(),
});
