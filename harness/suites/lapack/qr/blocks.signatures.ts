/** QR and LQ in compact WY form, where T holds the triangular factors of the blocks side by side. */
import { ALL } from '../../../../matgen/matrix/matrix.ts';
import { nq, nw, unitaryProduct } from '../../../signature/common.ts';
import type { Expression } from '../../../signature/expression.ts';
import { info, integer, matrix, routine, since, size, work } from '../../../signature/index.ts';

/** The width of the blocks that k reflectors are cut into. Suites call it nb, also where LAPACK says MB. */
export const panel = (k: string, name = 'nb') => integer(1).legal(`nb <= ${k} || ${k} == 0`).named(name);

/** What lies below each block's triangle is undefined. */
export const factorsOut = (rows: Expression, cols: Expression) => matrix(rows, cols).out().gaps();

const factor = (name: string, least: Expression) => ({
  m: size(),
  n: size(),
  nb: panel('min(m, n)', name),
  a: matrix('m', 'n').inout(),
  t: factorsOut('nb', 'min(m, n)'),
  work: work(least),
  info: info(),
});

export const geqrt = routine('geqrt', factor('nb', 'nb * n'));
// MB M was always needed, and MB N was documented.
export const gelqt = routine('gelqt', factor('mb', `nb * (${since('next')} ? m : max(m, n))`));

const oneBlock = (k: string) => ({ a: matrix('m', 'n').inout(), t: factorsOut(k, k), info: info() });
export const geqrt2 = routine('geqrt2', { m: size().within('n'), n: size(), ...oneBlock('n') });
export const geqrt3 = routine('geqrt3', geqrt2.args);
export const gelqt3 = routine('gelqt3', { m: size(), n: size().within('m'), ...oneBlock('m') });

const apply = (name: string, rows: Expression, cols: Expression) => ({
  ...unitaryProduct,
  k: size().within(0, nq),
  nb: panel('k', name),
  v: matrix(rows, cols),
  t: matrix('nb', 'k'),
  c: matrix('m', 'n').inout(),
  work: work(`nb * ${nw}`),
  info: info(),
});

export const gemqrt = routine('gemqrt', apply('nb', nq, 'k'));
export const gemlqt = routine('gemlqt', apply('mb', 'k', nq));

/** A triangle A on top of (or beside) a pentagon B, whose last l rows (or columns) are a trapezoid. */
const pentagon = { m: size(), n: size(), l: integer(0, 'min(m, n)') };
const stacked = { a: matrix('n', 'n').part(0, ALL).inout(), b: matrix('m', 'n').part('m - l', ALL).inout() };
const abreast = { a: matrix('m', 'm').part(ALL, 0).inout(), b: matrix('m', 'n').part(ALL, 'n - l').inout() };
const inBlocks = (k: string) => ({ t: factorsOut('nb', k), work: work(`nb * ${k}`), info: info() });

export const tpqrt = routine('tpqrt', { ...pentagon, nb: panel('n'), ...stacked, ...inBlocks('n') });
export const tplqt = routine('tplqt', { ...pentagon, nb: panel('m', 'mb'), ...abreast, ...inBlocks('m') });
export const tpqrt2 = routine('tpqrt2', { ...pentagon, ...stacked, t: factorsOut('n', 'n'), info: info() });
export const tplqt2 = routine('tplqt2', { ...pentagon, ...abreast, t: factorsOut('m', 'm'), info: info() });

/** V is a pentagon too. The suite chooses what lies beside its trapezoid, since netlib always has zeros there. */
const applyPentagon = (name: string, rows: Expression, cols: Expression) => ({
  ...unitaryProduct,
  k: size(),
  l: integer(0, 'k'),
  nb: panel('k', name),
  v: matrix(rows, cols),
  t: matrix('nb', 'k'),
  a: matrix("side == 'L' ? k : m", "side == 'L' ? n : k").inout(),
  b: matrix('m', 'n').inout(),
  work: work(`nb * ${nw}`),
  info: info(),
});

export const tpmqrt = routine('tpmqrt', applyPentagon('nb', nq, 'k'));
export const tpmlqt = routine('tpmlqt', applyPentagon('mb', 'k', nq));
