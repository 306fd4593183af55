/** The routines that work on a generalized Schur form: reordering, eigenvectors, Sylvester equations, conditioning. */
import { info, integer, logical, routine, size, work } from '../signature/index.ts';
import { square, updated } from './parts/pencil.ts';

export const tgexc = routine('tgexc', {
  wantq: logical(),
  wantz: logical(),
  n: size(),
  a: square.inout(),
  b: square.inout(),
  ...updated,
  ifst: integer(1, 'n').inout().writeIf('!complex'),
  ilst: integer(1, 'n').inout(),
  work: work('n <= 1 ? 1 : 4*n + 16').queried().realOnly(),
  info: info(),
});
