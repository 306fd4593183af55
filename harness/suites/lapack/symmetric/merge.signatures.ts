/** The step of divide and conquer that joins two solved halves of a tridiagonal matrix. */
import {
  info,
  integer,
  integers,
  integerWork,
  matrix,
  real,
  reals,
  routine,
  size,
  work,
} from '../../../signature/index.ts';

const n = size();
const cut = integer('min(1, n)', 'floor(n / 2)');
const halves = { d: reals('n').inout(), q: matrix('n', 'n').inout() };

export const laed1 = routine('laed1 -', {
  n,
  ...halves,
  indxq: integers('n').inout().within(1, 'n'),
  // It is documented as an input, and LAED2 doubles it in place.
  rho: real().destroyed(),
  n1: cut.named('cutpnt'),
  work: work('4*n + n*n'),
  iwork: integerWork('4*n'),
  info: info(),
});

const kept = 'n > 0 ? k : 0';
const unlessAllDeflate = (count: string): string => `n > 0 && k > 0 ? ${count} : 0`;
const permutation = integers('n').out().written(unlessAllDeflate('n')).within(1, 'n');

/** Q2 and COLTYP have the room that LAED1 gives them: the documented N1² + (N − N1)² and N entries are too few. */
export const laed2 = routine('laed2 -', {
  k: integer(0, 'n').out().if('n > 0'),
  n,
  n1: cut,
  ...halves,
  indxq: integers('n').destroyed(),
  rho: real().inout(),
  z: reals('n').destroyed(),
  dlamda: reals('n').out().written(kept),
  w: reals('n').out().written(kept),
  q2: reals('n * n').out().gaps(),
  indx: permutation,
  indxc: permutation,
  indxp: permutation,
  coltyp: integers('max(n, 4)').out().written(unlessAllDeflate('4')).within(0, 'n'),
  info: info(),
});

export const laed3 = routine('laed3 -', {
  k: size(),
  n: integer('k'),
  n1: cut.unchecked(),
  d: reals('n').out().written('k'),
  q: matrix('n', 'n').out().written('n', 'k'),
  rho: real(),
  dlamda: reals('k').destroyed(),
  q2: reals('n * n'),
  indx: integers('n'),
  ctot: integers(4),
  w: reals('k').destroyed(),
  s: work('(n1 + 1) * k'),
  info: info(),
});

export const laed4 = routine('laed4 -', {
  n,
  i: integer(1, 'n'),
  d: reals('n'),
  z: reals('n'),
  delta: reals('n').out(),
  rho: real(),
  dlam: real().out(),
  info: info().unchecked(),
});
