/** The routines that work on a Schur or Hessenberg form: eigenvectors, reordering, Sylvester equations, conditioning. */
import {
  bound,
  eigenvalues,
  info,
  integer,
  integers,
  integerWork,
  logical,
  logicals,
  matrix,
  option,
  real,
  reals,
  realWork,
  routine,
  since,
  size,
  vector,
  work,
} from '../../../signature/index.ts';
import { scratch } from './common.signatures.ts';

const n = size();
const square = matrix('n', 'n');
const side = option('RLB');
const [left, right] = ["side != 'R'", "side != 'L'"];
const vectors = matrix('n', 'mm').inout().written('n', 'm');
/** With a selection the least MM depends on SELECT and on the matrix, which a rule cannot see. */
const columns = { mm: integer("howmny == 'S' ? 0 : n"), m: integer(0, 'mm').out() };

const backSubstitution = {
  side,
  howmny: option('ABS'),
  select: logicals('n').inout().writeIf('!complex').if("howmny == 'S'"),
  n,
  t: square,
  vl: vectors.readIf("howmny == 'B'").if(left),
  vr: vectors.readIf("howmny == 'B'").if(right),
  ...columns,
};
const solveWork = work('complex ? 2*n : 3*n');

export const trevc = routine('trevc', {
  ...backSubstitution,
  work: solveWork,
  rwork: realWork('n').complexOnly(),
  info: info(),
});
export const trevc3 = routine('trevc3', {
  ...backSubstitution,
  work: solveWork.queried({ onExit: false }),
  rwork: realWork('n').queried({ onExit: false }).complexOnly(),
  info: info(),
});

const failures = integers('mm').out().written('m').within(0, 'n');

export const hsein = routine('hsein', {
  side,
  eigsrc: option('QN'),
  initv: option('NU'),
  select: logicals('n').inout().writeIf('!complex'),
  n,
  h: square,
  w: eigenvalues('n').inout(),
  vl: vectors.readIf("initv == 'U'").if(left),
  vr: vectors.readIf("initv == 'U'").if(right),
  mm: integer(0),
  m: columns.m,
  work: work('complex ? n*n : (n + 2)*n'),
  rwork: realWork('n').complexOnly(),
  ifaill: failures.if(left),
  ifailr: failures.if(right),
  info: info(),
});

const compq = option('NV');
const reordered = { n, t: square.inout(), q: square.inout().if("compq == 'V'") };

const isRow = (row: string): string => `n == 0 ? ${since('3.7.0')} : ${row} >= 1 && ${row} <= n`;

export const trexc = routine('trexc', {
  compq,
  ...reordered,
  ifst: integer().legal(isRow('ifst')).inout().writeIf('!complex'),
  ilst: integer().legal(isRow('ilst')).inout().writeIf('!complex'),
  work: work('n').realOnly(),
  info: info(),
});

const [wantsS, wantsSep] = ["(job == 'E' || job == 'B')", "(job == 'V' || job == 'B')"];

export const trsen = routine('trsen', {
  job: option('NEVB'),
  compq,
  select: logicals('n'),
  ...reordered,
  w: eigenvalues('n').out(),
  m: integer(0, 'n').out(),
  s: real().out().if(wantsS),
  sep: real().out().if(wantsSep),
  // These bound M (N − M), which depends on SELECT. A query answers with the exact need.
  work: work(`job == 'N' ? (complex ? 1 : n) : floor(n*n / (job == 'E' ? 4 : 2))`).queried(),
  iwork: integerWork(`${wantsSep} ? floor(n*n/4) : 1`).queried().realOnly(),
  info: info(),
});

export const trsna = routine('trsna', {
  job: option('EVB'),
  howmny: option('AS'),
  select: logicals('n').if("howmny == 'S'"),
  n,
  t: square,
  vl: matrix('n', 'mm').if(wantsS),
  vr: matrix('n', 'mm').if(wantsS),
  s: reals('mm').out().written('m').if(wantsS),
  sep: reals('mm').out().written('m').if(wantsSep),
  ...columns,
  // Some of its vectors run on from one column into the next.
  work: scratch('ldwork', 'n + 6').ld(`${wantsSep} ? max(1, n) : 1`).if(wantsSep),
  iwork: integerWork('2*n - 2').if(wantsSep).realOnly(),
  rwork: realWork('n').if(wantsSep).complexOnly(),
  info: info(),
});

const isgn = integer(-1, 1).legal('isgn != 0');
const scale = real().out();

const sylvester = {
  trana: option('NTC').legal("!complex || trana != 'T'"),
  tranb: option('NTC').legal("!complex || tranb != 'T'"),
  isgn,
  m: size(),
  n,
  a: matrix('m', 'm'),
  b: square,
  c: matrix('m', 'n').inout(),
  scale,
};
/** The most blocks that TRSYL3 makes of each dimension: its block size is at least 8. */
const [down, across] = ['(ceil(m/8) + 1)', '(ceil(n/8) + 1)'];

export const trsyl = routine('trsyl', { ...sylvester, info: info() });
export const trsyl3 = routine('trsyl3', {
  ...sylvester,
  iwork: integerWork(`${down} + ${across} + 2`).sized().unchecked().realOnly().keeps(1).gaps(),
  swork: scratch(`max(2, ${down}, ${across})`, `${down} + 2*${across}`, 'real')
    .unchecked()
    .keeps(2)
    .written(2, 1)
    .gaps(),
  info: info(),
});

const order = size().within(1, 2);

export const laln2 = routine('laln2 -', {
  ltrans: logical(),
  na: order,
  nw: order,
  smin: bound(),
  ca: real(),
  a: matrix('na', 'na'),
  d1: real(),
  d2: real(),
  b: matrix('na', 'nw'),
  wr: real(),
  wi: real(),
  x: matrix('na', 'nw').out(),
  scale,
  xnorm: real().out(),
  info: info().unchecked(),
});

export const lasy2 = routine('lasy2 -', {
  ltranl: logical(),
  ltranr: logical(),
  isgn,
  n1: order,
  n2: order,
  tl: matrix('n1', 'n1'),
  tr: matrix('n2', 'n2'),
  b: matrix('n1', 'n2'),
  scale,
  x: matrix('n1', 'n2').out(),
  xnorm: real().out(),
  info: info().unchecked(),
});

const [entry, result] = [real().inout(), real().out()];

export const lanv2 = routine('lanv2 -', {
  a: entry,
  b: entry,
  c: entry,
  d: entry,
  rt1r: result,
  rt1i: result,
  rt2r: result,
  rt2i: result,
  cs: result,
  sn: result,
});

export const laexc = routine('laexc -', {
  wantq: logical(),
  n,
  t: square.inout(),
  q: square.inout().if('wantq'),
  j1: integer(1).legal('j1 + n1 + n2 - 1 <= n'),
  n1: integer(0, 2),
  n2: integer(0, 2),
  work: work('n'),
  info: info().unchecked(),
});

export const laqtr = routine('laqtr -', {
  ltran: logical(),
  lreal: logical(),
  n,
  t: square,
  b: vector('n').if('!lreal'),
  w: real().if('!lreal'),
  scale,
  x: vector('lreal ? n : 2*n').inout(),
  work: work('n'),
  info: info().unchecked(),
});
