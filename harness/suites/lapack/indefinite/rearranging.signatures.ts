/** Scaling and permuting a symmetric or Hermitian matrix. */
import { uplo } from '../../../signature/common.ts';
import { info, integer, matrix, real, reals, routine, since, size, work } from '../../../signature/index.ts';

const n = size();
const a = matrix('n', 'n').triangle();

const scaling = {
  s: reals('n').out(),
  scond: real().out(),
  amax: real().out(),
  work: work(`${since('3.7.0')} ? 2*n : 3*n`),
  info: info(),
};
export const syequb = routine('syequb', { uplo, n, a, ...scaling });
export const heequb = routine('- heequb', { uplo, n, a: a.hermitian(), ...scaling });

const interchange = { uplo, n, a: a.inout(), i1: integer(1, 'n'), i2: integer(1, 'n') };
export const syswapr = routine('syswapr', interchange);
export const heswapr = routine('- heswapr', interchange);
