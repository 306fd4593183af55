/** The arguments with which the Hermitian eigensolvers select part of the spectrum, and return it. */
import { bound, integer, integers, matrix, option, reals } from './index.ts';

export const jobz = option('NV');
export const range = option('AVI');

export const bounds = {
  vl: bound().if("range == 'V'"),
  vu: bound().if("range == 'V'").legal('n == 0 || vl < vu'),
  il: integer(1, 'max(1, n)').if("range == 'I'"),
  iu: integer('min(n, il)', 'n').if("range == 'I'"),
};

export const abstol = bound().or(0);

/** The most eigenvalues that a selection can hold. */
export const most = "(range == 'I' ? iu - il + 1 : n)";

export const selected = {
  m: integer(0, most).out(),
  w: reals('n').out().written('m'),
  z: matrix('n', `max(1, ${most})`).out().if("jobz == 'V'").written('n', 'm'),
};

/** INFO = 0 already says that every vector converged, so leaving this unwritten does little harm. */
export const ifail = integers('n').out().if("jobz == 'V'").written('m').gaps('warning');

/** The drivers set it only when they hand the whole spectrum to STEMR. */
export const isuppz = integers(`2 * max(1, ${most})`).out().written("jobz == 'V' ? 2 * m : 0");

export const allVectors = matrix('n', 'n').out().if("jobz == 'V'");
