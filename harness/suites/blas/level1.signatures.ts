/** Level 1: vectors, and plane rotations. */
import { type Element, integer, real, reals, scalar, size, vector } from '../../signature/index.ts';
import { alpha, beta, incx, incy, USES_OPERANDS, unchecking, xOf, yOf } from './common.signatures.ts';

const n = size();

/** An input may have the increment 0, and is then one entry that stands for all. */
const repeated = (increment: string, element?: Element) =>
  vector(`${increment} == 0 ? min(n, 1) : n`, element).stride(increment);
const source = { x: repeated('incx'), incx: integer() };
const sources = { ...source, y: repeated('incy'), incy: integer() };
const singles = {
  x: repeated('incx', 'lowScalar'),
  incx: integer(),
  y: repeated('incy', 'lowScalar'),
  incy: integer(),
};
const both = { x: xOf('n').inout(), incx, y: yOf('n').inout(), incy };
const forward = { x: xOf('n'), incx: integer(1) };

/** The families in which a complex routine's name begins with two letters. */
const mixed = (stem: string, c: string, z: string) => ({ s: `s${stem}`, d: `d${stem}`, c: c + stem, z: z + stem });

export const copy = unchecking('copy', { n, ...source, y: yOf('n').out(), incy });
export const swap = unchecking('swap', { n, ...both });
export const scal = unchecking('scal', { n, alpha, ...forward, x: forward.x.inout() });
export const realScal = unchecking(
  { c: 'csscal', z: 'zdscal' },
  { n, alpha: real(), ...forward, x: forward.x.inout() },
  { stems: ['scal'] },
);

const scaledSource = { ...source, x: source.x.readIf(USES_OPERANDS) };
export const axpy = unchecking('axpy', { n, alpha, ...scaledSource, y: yOf('n').inout(), incy });
export const axpby = unchecking('axpby', { n, alpha, ...source, beta, y: yOf('n').inout(), incy }, { optional: true });

export const dot = unchecking('dot dotc', { n, ...sources, returns: scalar().out() });
export const dotu = unchecking('- dotu', { n, ...sources, returns: scalar().out() });
/** These two sum products of singles in double precision. */
export const dsdot = unchecking({ d: 'dsdot' }, { n, ...singles, returns: real().out() });
export const sdsdot = unchecking({ s: 'sdsdot' }, { n, sb: real(), ...sources, returns: real().out() });

export const nrm2 = unchecking(mixed('nrm2', 'sc', 'dz'), { n, ...source, returns: real().out() }, { stems: ['nrm2'] });
export const asum = unchecking(
  mixed('asum', 'sc', 'dz'),
  { n, ...forward, returns: real().out() },
  { stems: ['asum'] },
);
export const iamax = unchecking(
  { s: 'isamax', d: 'idamax', c: 'icamax', z: 'izamax' },
  { n, ...forward, returns: integer().out() },
  { stems: ['amax'] },
);
export const cabs1 = unchecking({ c: 'scabs1', z: 'dcabs1' }, { z: scalar(), returns: real().out() });

export const rot = unchecking(mixed('rot', 'cs', 'zd'), { n, ...both, c: real(), s: real() }, { stems: ['rot'] });
export const rotg = unchecking('rotg', {
  a: scalar().inout(),
  b: scalar().inout().writeIf('!complex'),
  c: real().out(),
  s: scalar().out(),
});
export const rotm = unchecking('rotm -', { n, ...both, param: reals('5').holdsIndices() });
export const rotmg = unchecking('rotmg -', {
  d1: real().inout(),
  d2: real().inout(),
  x1: real().inout(),
  y1: real(),
  param: reals('5').out().gaps(),
});
