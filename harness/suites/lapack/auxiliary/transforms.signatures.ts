/** Plane rotations and elementary reflectors: making them and applying them. */

import { adjoint, nq, nw, side, uplo } from '../../../signature/common.ts';
import { integer, matrix, option, real, reals, routine, scalar, size, vector, work } from '../../../signature/index.ts';

const m = size();
const n = size();
const direct = option('FB');
const storev = option('CR');

export const lartg = routine('lartg', {
  f: scalar(),
  g: scalar(),
  c: real().out(),
  s: scalar().out(),
  r: scalar().out(),
});

const realRotation = { cs: real().out(), sn: real().out() };
export const lartgp = routine('lartgp -', { f: real(), g: real(), ...realRotation, r: real().out() });
export const lartgs = routine('lartgs -', { x: real(), y: real(), sigma: real(), ...realRotation });

const increment = (name: string) => integer().legal(`${name} != 0`);

/** The real ones are in the BLAS. */
export const rot = routine('- rot', {
  n,
  cx: vector('n').stride('incx').inout(),
  incx: increment('incx'),
  cy: vector('n').stride('incy').inout(),
  incy: increment('incy'),
  c: real(),
  s: scalar(),
});

export const lasr = routine(
  'lasr',
  {
    side,
    pivot: option('VTB'),
    direct,
    m,
    n,
    c: reals(`${nq} - 1`),
    s: reals(`${nq} - 1`),
    a: matrix('m', 'n').inout(),
  },
  { xerbla: true },
);

const generator = {
  n,
  alpha: scalar().inout(),
  x: vector('n - 1').stride('incx').inout(),
  incx: integer(1),
  tau: scalar().out(),
};
export const larfg = routine('larfg', generator);
export const larfgp = routine('larfgp', generator);

export const larf = routine('larf', {
  side,
  m,
  n,
  v: vector(nq).stride('incv'),
  incv: increment('incv'),
  tau: scalar(),
  c: matrix('m', 'n').inout(),
  work: work(nw),
});

/** The first or the last entry of v stands for a 1, so v cannot be empty. */
const withUnitEntry = { ...larf.args, m: m.within("side == 'L' ? 1 : 0"), n: n.within("side == 'R' ? 1 : 0") };
export const larf1f = routine('larf1f', withUnitEntry);
export const larf1l = routine('larf1l', withUnitEntry);

export const larfx = routine('larfx', {
  side,
  m,
  n,
  v: vector(nq),
  tau: scalar(),
  c: matrix('m', 'n').inout(),
  work: work(nw).if(`${nq} > 10`),
});

export const larfy = routine('larfy', {
  uplo,
  n,
  v: vector('n').stride('incv'),
  incv: increment('incv'),
  tau: scalar(),
  c: matrix('n', 'n').triangle().hermitian().inout(),
  work: work('n'),
});

/** The k vectors of this length, as columns or rows. Their ones, and the zeros beyond those, are not stored. */
function vectors(length: string): ReturnType<typeof matrix> {
  const edge = `direct == 'F' ? -1 : ${length} - k - 1`;
  const openBelow = "(direct == 'F') == (storev == 'C')";
  return matrix(`storev == 'C' ? ${length} : k`, `storev == 'C' ? k : ${length}`).part(
    `${openBelow} ? ${length} : (${edge})`,
    `${openBelow} ? (${edge}) : ${length}`,
  );
}
const factor = matrix('k', 'k').part("direct == 'F' ? 0 : k", "direct == 'F' ? k : 0");

export const larft = routine('larft', {
  direct,
  storev,
  n,
  k: integer(1).legal('k <= n || n == 0'),
  v: vectors('n'),
  tau: vector('k'),
  t: factor.out(),
});

/** What LARFT was before it became recursive. */
export const larftLevel2 = routine('larft_lvl2', larft.args);

export const larfb = routine('larfb', {
  side,
  trans: adjoint,
  direct,
  storev,
  m,
  n,
  k: integer(0, nq),
  v: vectors(nq),
  t: factor,
  c: matrix('m', 'n').inout(),
  work: matrix(nw, 'k').out().destroyed(),
});

/** The k tails as columns or rows. Their last l entries, or the first if they go backward, are a trapezoid. */
function tails(): ReturnType<typeof matrix> {
  const edge = `(direct == 'F' ? ${nq} : k) - l`;
  const endsBelow = "(direct == 'F') == (storev == 'C')";
  return matrix(`storev == 'C' ? ${nq} : k`, `storev == 'C' ? k : ${nq}`).part(
    `${endsBelow} ? ${edge} : ${nq} + k`,
    `${endsBelow} ? ${nq} + k : ${edge}`,
  );
}
const besideB = matrix("side == 'L' ? k : m", "side == 'L' ? n : k");

export const tprfb = routine('tprfb', {
  side,
  trans: adjoint,
  direct,
  storev,
  m,
  n,
  k: size(),
  l: integer(0, `min(k, ${nq})`),
  v: tails(),
  t: factor,
  a: besideB.inout(),
  b: matrix('m', 'n').inout(),
  work: besideB.out().destroyed(),
});
