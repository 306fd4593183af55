/** The routines that work on a generalized Schur form: reordering, eigenvectors, Sylvester equations, conditioning. */

import { adjoint } from '../../../signature/common.ts';
import {
  before,
  info,
  integer,
  integerWork,
  logical,
  logicals,
  matrix,
  option,
  real,
  reals,
  realWork,
  routine,
  size,
  work,
} from '../../../signature/index.ts';
import { quotients, selectedCount, square, transformed, updated } from './common.signatures.ts';

const wants = { wantq: logical(), wantz: logical() };
const reordered = { ...wants, n: size(), ...transformed, ...updated };

export const tgexc = routine('tgexc', {
  ...reordered,
  ifst: integer(1, 'n').inout().writeIf('!complex'),
  ilst: integer(1, 'n').inout(),
  work: work('n <= 1 ? 1 : 4*n + 16').queried().realOnly(),
  info: info(),
});

export const tgex2 = routine('tgex2', {
  ...reordered,
  j1: integer(1, 'n'),
  n1: integer(0, 2).realOnly(),
  n2: integer(0, 2).realOnly(),
  work: work('max(n, 2*(n1 + n2)) * (n1 + n2)').sized().realOnly(),
  info: info().unchecked(),
});

const projects = '(ijob == 1 || ijob >= 4)';
const iterates = '(ijob == 3 || ijob == 5)';

export const tgsen = routine('tgsen', {
  ijob: integer(0, 5),
  ...wants,
  select: logicals('n'),
  n: size(),
  ...transformed,
  ...quotients,
  ...updated,
  m: selectedCount,
  pl: real().out().if(projects),
  pr: real().out().if(projects),
  dif: reals(2).out().if('ijob >= 2'),
  // Versions that call themselves 3.12.1 document 2 M (N − M) with and without the 1.
  work: work(
    `max(complex ? 1 : 4*n + 16, ijob == 0 ? 0 : ${iterates} ? 4*m*(n - m) : 2*m*(n - m) + (${before('3.12.1')} ? 0 : 1))`,
  ).queried(),
  iwork: integerWork(`ijob == 0 ? 1 : max(n + (complex ? 2 : 6), ${iterates} ? 2*m*(n - m) : 0)`).queried(),
  info: info(),
});

const chosen = { select: logicals('n').if("howmny == 'S'"), n: size() };
/** Under HOWMNY = 'S' the least MM depends on SELECT, which a rule cannot see. */
const room = { mm: integer("howmny == 'S' ? 0 : n").or('n'), m: integer(0, 'mm').out() };
const eigenvectors = matrix('n', 'mm').inout().readIf("howmny == 'B'").written('n', 'm');

export const tgevc = routine('tgevc', {
  side: option('RLB'),
  howmny: option('ABS'),
  ...chosen,
  a: square.named('s'),
  b: square.named('p'),
  vl: eigenvectors.if("side != 'R'"),
  vr: eigenvectors.if("side != 'L'"),
  ...room,
  work: work('complex ? 2*n : 6*n'),
  rwork: realWork('2*n').complexOnly(),
  info: info(),
});

const givenVectors = matrix('n', 'mm').if("job != 'V'");

export const tgsna = routine('tgsna', {
  job: option('EVB'),
  howmny: option('AS'),
  ...chosen,
  a: square,
  b: square,
  vl: givenVectors,
  vr: givenVectors,
  s: reals('mm').out().if("job != 'V'").written('m'),
  dif: reals('mm').out().if("job != 'E'").written('m'),
  ...room,
  work: work("job == 'E' || n == 0 ? n : complex ? 2*n*n : 2*n*(n + 2) + 16").queried(),
  iwork: integerWork('n + (complex ? 2 : 6)').if("job != 'E'"),
  info: info(),
});

export const tgsyl = routine('tgsyl', {
  trans: adjoint,
  ijob: integer(0, 4).if("trans == 'N'"),
  m: size().within(1),
  n: size().within(1),
  a: matrix('m', 'm'),
  b: matrix('n', 'n'),
  c: matrix('m', 'n').inout(),
  d: matrix('m', 'm'),
  e: matrix('n', 'n'),
  f: matrix('m', 'n').inout(),
  scale: real().out(),
  dif: real().out().if("trans == 'N' && ijob > 0"),
  work: work("trans == 'N' && (ijob == 1 || ijob == 2) ? 2*m*n : 1").queried(),
  iwork: integerWork('m + n + (complex ? 2 : 6)'),
  info: info(),
});
