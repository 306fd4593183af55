/** QR of tall matrices (and LQ of wide ones) a few rows at a time, and the way back to Householder's form. */
import { ALL } from '../../../../matgen/matrix/matrix.ts';
import { nq, unitaryProduct } from '../../../signature/common.ts';
import type { Expression } from '../../../signature/expression.ts';
import { info, integer, matrix, routine, since, size, vector, work } from '../../../signature/index.ts';
import { factorsOut, panel } from './blocks.signatures.ts';

const tall = { m: size(), n: size().within(0, 'm') };
const a = matrix('m', 'n').inout();
const queried = (least?: Expression, onExit: Expression = true) => ({
  work: work(least).queried({ onExit }),
  info: info(),
});

/** How many blocks cover `long` rows, when the first has `block` of them and each other one `block − short`. */
const blocks = (long: string, short: string, block: string): string =>
  `(${block} > ${short} ? max(1, ceil((${long} - ${short}) / (${block} - ${short}))) : 1)`;

export const latsqr = routine('latsqr', {
  ...tall,
  mb: integer(`${since('3.10.1')} ? 1 : n + 1`),
  nb: panel('n'),
  a,
  t: factorsOut('nb', `n * ${blocks('m', 'n', 'mb')}`),
  ...queried('nb * n', since('3.12.1')),
});

/** The adjoint of LATSQR, so that MB and NB trade places. */
export const laswlq = routine('laswlq', {
  m: size(),
  n: size().within('m'),
  mb: integer(1).legal('mb <= m || m == 0'),
  nb: integer(`${since('3.10.1')} ? 1 : m + 1`),
  a,
  t: factorsOut('mb', `m * ${blocks('n', 'm', 'nb')}`),
  ...queried('mb * m', since('3.12.1')),
});

const width = 'min(nb, n)';
const rowWork = (local: string): string => `${local} * max(${local}, n - ${local})`;
const form = {
  ...tall,
  mb: integer('n + 1'),
  nb: integer(1),
  a: a.reads(ALL, -1),
  t: matrix(width, `n * ${blocks('m', 'n', 'mb')}`),
};

export const orgtsqr = routine('orgtsqr ungtsqr', { ...form, ...queried(`(m + ${width}) * n`) });
export const orgtsqrRow = routine('orgtsqr_row ungtsqr_row', { ...form, ...queried(rowWork(width)) });

/** A block size above N stands for N. The routine may then still use as many of the NB rows as LDT has. */
const clippedFactors = (nb: string) =>
  factorsOut(`min(${nb}, ldt)`, 'n').ld(`max(1, min(${nb}, n))`).written(`min(${nb}, n)`);

const signs = { d: vector('min(m, n)').out(), info: info() };

export const orhrCol = routine('orhr_col unhr_col', { ...tall, nb: integer(1), a, t: clippedFactors('nb'), ...signs });
export const getrfnp = routine('laorhr_col_getrfnp launhr_col_getrfnp', { m: size(), n: size(), a, ...signs });
export const getrfnp2 = routine('laorhr_col_getrfnp2 launhr_col_getrfnp2', getrfnp.args);

export const getsqrhrt = routine('getsqrhrt', {
  ...tall,
  mb1: integer('n + 1'),
  nb1: integer(1),
  nb2: integer(1),
  a,
  t: clippedFactors('nb2'),
  ...queried(`${blocks('m', 'n', 'mb1')} * n * min(nb1, n) + n * n + max(${rowWork('min(nb1, n)')}, n)`),
});

/** The library chooses the method and keeps its choice in T. WORK(1) is kept for the query with LWORK = −2. */
export const geqr = routine('geqr', {
  m: size(),
  n: size(),
  a,
  t: vector().out().gaps().queried({ name: 'tsize', answer: 5 }),
  work: work().queried().keeps(1),
  info: info(),
});
export const gelq = routine('gelq', geqr.args);

const apply = (rows: Expression, cols: Expression) => ({
  ...unitaryProduct,
  k: integer(0, nq),
  a: matrix(rows, cols),
  t: vector('tsize').opaque(),
  tsize: size().within(5),
  c: matrix('m', 'n').inout(),
  ...queried(undefined, since('3.12.1')),
});

export const gemqr = routine('gemqr', apply(nq, 'k'));
export const gemlq = routine('gemlq', apply('k', nq));
