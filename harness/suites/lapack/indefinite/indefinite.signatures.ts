/** Symmetric and Hermitian indefinite systems. The two differ in name alone, so one function describes both. */

import { uplo } from '../../../signature/common.ts';
import {
  info,
  integer,
  integers,
  integerWork,
  matrix,
  option,
  packed,
  routine,
  type Signature,
  scalar,
  since,
  size,
  vector,
  work,
} from '../../../signature/index.ts';
import type { Arguments } from '../../../signature/signature.ts';
import {
  b,
  estimate,
  estimatorWork,
  expertResults,
  factor,
  refined,
  ipiv as rows,
  solved,
} from '../solve/common.signatures.ts';

const [n, nrhs] = [size(), size()];
const a = matrix('n', 'n').triangle();
const ap = packed('n');
/** Negative entries mark the 2×2 blocks of D. */
const ipiv = integers('n').within('-n', 'n');
const e = vector('n');
const end = { info: info() };
const [square, system] = [
  { uplo, n },
  { uplo, n, nrhs },
];
const anyWork = { work: work(1).queried(), ...end };
const estimated = { ...estimate, work: work('2*n'), iwork: integerWork('n').realOnly(), ...end };
const blockWork = { work: work('(n + nb + 1)*(nb + 3)'), nb: integer(1).unchecked(), ...end };
const expert = { fact: option('NF'), ...system };

const trs = { ...system, a, ipiv, ...solved };
const con = { ...square, a, ipiv, ...estimated };
const inverted = { ...square, a: a.inout(), ipiv };
const inverted3 = { ...square, a: a.inout(), e, ipiv };
/** The documentation promises nothing of the first entry after a call. */
const queryOnly = { onExit: false };

function describe(full: 'sy' | 'he', inPacked: 'sp' | 'hp') {
  const real = full === 'sy' ? '' : '- ';
  const f = <const A extends Arguments>(stem: string, args: A): Signature<A> => routine(real + full + stem, args);
  const p = <const A extends Arguments>(stem: string, args: A): Signature<A> => routine(real + inPacked + stem, args);
  // The complex symmetric routines have kept the earlier rules.
  const revised = full === 'he' ? since('3.12.1') : `(!complex && ${since('3.12.1')})`;
  // A itself, as against its factors.
  const [given, givenPacked] = full === 'he' ? [a.hermitian(), ap.hermitian()] : [a, ap];
  const factors = { a: given.inout(), ipiv: ipiv.out() };
  const rkFactors = { a: given.inout(), e: e.out(), ipiv: ipiv.out() };
  const aasenFactors = { a: given.inout(), ipiv: rows.out() };
  const twoStageFactors = {
    a: given.inout(),
    tb: vector('4*n').out().queried(queryOnly).gaps(),
    ipiv: rows.out(),
    ipiv2: rows.out(),
  };
  const tf2 = { ...square, ...factors, ...end };
  const trf = { ...square, ...factors, ...anyWork };
  const sv = { ...system, ...factors, b: b.inout(), ...anyWork };
  const { work: expertWork, ...expertRest } = estimatorWork;
  return {
    trf: f('trf', trf),
    tf2: f('tf2', tf2),
    trs: f('trs', trs),
    // It rearranges A, and must put it back.
    trs2: f('trs2', { ...system, a, ipiv, b: b.inout(), work: work('n'), ...end }),
    tri: f('tri', { ...inverted, work: work(full === 'sy' ? 'complex ? 2*n : n' : 'n'), ...end }),
    tri2: f('tri2', { ...inverted, work: work().queried(queryOnly), ...end }),
    tri2x: f('tri2x', { ...inverted, ...blockWork }),
    con: f('con', con),
    rfs: f('rfs', { ...system, a: given, af: a, ipiv, ...refined }),
    sv: f('sv', sv),
    svx: f('svx', {
      ...expert,
      a: given,
      af: factor(a),
      ipiv: factor(ipiv),
      b,
      ...expertResults,
      work: expertWork.queried(),
      ...expertRest,
    }),

    trfRook: f('trf_rook', trf),
    tf2Rook: f('tf2_rook', tf2),
    trsRook: f('trs_rook', trs),
    triRook: f('tri_rook', { ...inverted, work: work('n'), ...end }),
    conRook: f('con_rook', con),
    svRook: f('sv_rook', sv),

    trfRk: f('trf_rk', { ...square, ...rkFactors, ...anyWork }),
    tf2Rk: f('tf2_rk', { ...square, ...rkFactors, ...end }),
    trs3: f('trs_3', { ...system, a, e, ipiv, ...solved }),
    tri3: f('tri_3', { ...inverted3, work: work().queried(), ...end }),
    tri3x: f('tri_3x', { ...inverted3, ...blockWork }),
    con3: f('con_3', { ...square, a, e, ipiv, ...estimated }),
    svRk: f('sv_rk', { ...system, ...rkFactors, b: b.inout(), ...anyWork }),

    trfAa: f('trf_aa', { ...square, ...aasenFactors, work: work(`n <= 1 && ${revised} ? 1 : 2*n`).queried(), ...end }),
    trsAa: f('trs_aa', {
      ...system,
      a,
      ipiv: rows,
      b: b.inout(),
      work: work(`nrhs == 0 && ${revised} ? 1 : 3*n - 2`).queried(queryOnly),
      ...end,
    }),
    svAa: f('sv_aa', { ...system, ...aasenFactors, b: b.inout(), work: work('max(2*n, 3*n - 2)').queried(), ...end }),

    trf2stage: f('trf_aa_2stage', { ...square, ...twoStageFactors, work: work('n').queried(queryOnly), ...end }),
    // LTB tells the leading dimension of the band, so it must be what the factorization was given.
    trs2stage: f('trs_aa_2stage', {
      ...system,
      a,
      tb: vector('ltb').opaque(),
      ltb: size().within('4*n'),
      ipiv: rows,
      ipiv2: rows,
      ...solved,
    }),
    sv2stage: f('sv_aa_2stage', {
      ...system,
      ...twoStageFactors,
      b: b.inout(),
      work: work('n').queried({ onExit: revised }),
      ...end,
    }),

    ptrf: p('trf', { ...tf2, a: givenPacked.inout() }),
    ptrs: p('trs', { ...trs, a: ap }),
    ptri: p('tri', { ...inverted, a: ap.inout(), work: work('n'), ...end }),
    pcon: p('con', { ...con, a: ap }),
    prfs: p('rfs', { ...system, a: givenPacked, af: ap, ipiv, ...refined }),
    psv: p('sv', { ...system, a: givenPacked.inout(), ipiv: ipiv.out(), ...solved }),
    psvx: p('svx', {
      ...expert,
      a: givenPacked,
      af: factor(ap),
      ipiv: factor(ipiv),
      b,
      ...expertResults,
      ...estimatorWork,
    }),
  };
}

export type IndefiniteRoutines = ReturnType<typeof describe>;

/** Real symmetric and complex symmetric matrices. */
export const sy: IndefiniteRoutines = describe('sy', 'sp');
export const he: IndefiniteRoutines = describe('he', 'hp');

// These move the off-diagonal of D into E and apply the interchanges to the factor (WAY = 'C'), or undo that ('R').

const converted = { uplo, way: option('CR'), n, a: a.inout() };
const offDiagonal = e.inout().readIf("way == 'R'").writeIf("way == 'C'");

export const syconv = routine('syconv', { ...converted, ipiv, e: offDiagonal, ...end });
export const syconvf = routine('syconvf', { ...converted, e: offDiagonal, ipiv: ipiv.inout(), ...end });
export const syconvfRook = routine('syconvf_rook', { ...converted, e: offDiagonal, ipiv, ...end });

// LAPACK supplies the level 2 BLAS for complex symmetric matrices.

const x = { x: vector('n').stride('incx'), incx: integer().legal('incx != 0') };
const y = { beta: scalar(), y: vector('n').stride('incy').inout(), incy: integer().legal('incy != 0') };
const multiple = { ...square, alpha: scalar() };

export const symv = routine('- symv', { ...multiple, a, ...x, ...y }, { xerbla: true });
export const spmv = routine('- spmv', { ...multiple, a: ap, ...x, ...y }, { xerbla: true });
export const syr = routine('- syr', { ...multiple, ...x, a: a.inout() }, { xerbla: true });
export const spr = routine('- spr', { ...multiple, ...x, a: ap.inout() }, { xerbla: true });
