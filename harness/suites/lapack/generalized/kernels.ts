/** The kernels of the multishift QZ algorithm, which netlib reaches only through GGES3 and GGEV3. */
import {
  diagonalError,
  isHessenbergTriangular,
  isSchurPencil,
  pickQuotients,
} from '../../../../checks/generalized/schur.ts';
import { shiftError } from '../../../../checks/generalized/shifts.ts';
import type { Quotients } from '../../../../checks/generalized/vectors.ts';
import { complex } from '../../../../matgen/matrix/complex.ts';
import { span } from '../../../../matgen/matrix/lists.ts';
import { Matrix } from '../../../../matgen/matrix/matrix.ts';
import { mapPencil, type Pencil, storedPencil, subPencil } from '../../../../matgen/matrix/pencil.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import type { Random } from '../../../../matgen/matrix/random.ts';
import { byLevel, type Expect, orders, type Settings, sweep, type Test } from '../../../kit/index.ts';
import { condition } from '../../../kit/sweep.ts';
import { asking, type Factors, judgeEquivalence, judgeQuotients, presetOutputs } from './judge.ts';
import { bothOrFewer, lazyUnitary, mostlyBoth, pencilProblem } from './problems.ts';
import { bulgeStep, earlyDeflation, multishiftSweep, shiftColumn } from './qz.signatures.ts';

const IN_WORDS = 'a random Hessenberg-triangular pencil';
const SHIFTED = 'sin ∠(first column, ∏ (β A − α B) B⁻¹ e₁) / (κ k ulp)';

/** A random Hessenberg A, and a triangular B that is well-conditioned, both times 2^power. */
function hessenbergPencil(n: number, power: number, random: Random): Pencil {
  const diagonal = Matrix.diagonal(Array.from({ length: n }, () => 1 + random.uniform()));
  const [a, above] = [random.matrix(n, n).band(1, n), random.matrix(n, n).band(-1, n)];
  const pencil = { a, b: above.scaled(1 / n).plus(diagonal) };
  const scaled = mapPencil(pencil, (m) => m.scaled(2 ** power));
  return storedPencil(scaled, random.precision);
}

/** For a real pencil they come two by two: a conjugate pair, or two real ones. */
function randomShifts(count: number, kind: 'real' | 'complex' | 'mixed', random: Random): Quotients {
  const [alpha, beta] = [random.matrix(count, 1).copy(true), random.matrix(count, 1)];
  for (let j = 0; j + 1 < count && !random.precision.complex; j += 2) {
    if (kind === 'real' || (kind === 'mixed' && j % 4 === 2)) continue;
    const pair = complex(alpha.re(j), Math.abs(alpha.re(j + 1)));
    alpha.put(j, 0, pair);
    alpha.set(j + 1, 0, pair.re, -pair.im);
    beta.set(j + 1, 0, beta.re(j));
  }
  return { alpha, beta };
}

const powers = (_: unknown, { level, precision }: Settings): number[] =>
  level === 'stress'
    ? [0, -0.6, -0.3, 0.3, 0.6].map((share) => Math.round(share * Math.log2(precision.overflow)))
    : [0];

export const firstColumns = sweep({
  n: [3],
  draw: byLevel({ quick: [1, 2], standard: [1, 2, 3, 4, 5, 6, 7, 8] }),
  power: powers,
})
  .generate(({ power, random }) => hessenbergPencil(3, power, random), IN_WORDS)
  .each({ shifts: ['real', 'complex'] })
  .test(shiftColumn, (context) => {
    const { a, b, call, random } = context;
    const shifts = randomShifts(2, context.shifts, random);
    const { alpha, beta } = shifts;
    const { v, expect } = call(shiftColumn, {
      a,
      b,
      sr1: alpha.re(0),
      sr2: alpha.re(1),
      si: alpha.im(0),
      beta1: beta.re(0),
      beta2: beta.re(1),
    });
    expect.ratio(SHIFTED, shiftError(context, shifts, v));
  });

const kernelOrders = {
  quick: [7],
  standard: [2, 3, 5, 11, 33],
  stress: [2, 3, 4, 5, 6, 7, 8, 11, 24, 67, 131],
};

/** Unreduced from row ILO to row IHI, and split off from the rest there. */
const windows = sweep({ n: orders('n', kernelOrders), part: ['whole', 'inner'], power: powers })
  .where(({ n, part }) => n >= (part === 'inner' ? 5 : 2))
  .generate(({ n, part, power, random }) => {
    const pencil = hessenbergPencil(n, power, random);
    const [ilo, ihi] = part === 'inner' ? [2 + (n >> 3), n - 1 - (n >> 4)] : [1, n];
    for (const row of [ilo - 1, ihi]) if (row > 0 && row < n) pencil.a.set(row, row - 1, 0);
    return { ...pencil, ilo, ihi, unitary: lazyUnitary(n, random) };
  }, IN_WORDS);

/** The places of a bulge that starts in column k, from 0: `width` diagonals below B's, and one less below A's. */
function bulge(k: number, width: number): { key: 'a' | 'b'; i: number; j: number }[] {
  const places: [key: 'a' | 'b', i: number, j: number][] = [
    ['b', 1, 0],
    ['b', 2, 0],
    ['b', 2, 1],
    ['a', 2, 0],
  ];
  return places.filter(([, i]) => i <= width).map(([key, i, j]) => ({ key, i: k + i, j: k + j }));
}

export const bulgeSteps = windows
  .each({ place: ['first', 'middle', 'last'], edge: ['top', 'bulge'], want: bothOrFewer })
  .limit(mostlyBoth)
  .test(bulgeStep, (context) => {
    const { n, ilo, ihi, place, edge, power, call, random, precision } = context;
    const width = precision.complex ? 1 : 2;
    if (ihi - width < ilo) return;
    const k = { first: ilo, middle: (ilo + ihi - width) >> 1, last: ihi - width }[place];
    const pencil = mapPencil(context, (m) => m.copy());
    // The step before has left column k − 1 of A in Hessenberg form.
    for (const { key, i, j } of bulge(k - 1, width)) pencil[key].setBlock(i, j, random.matrix(1, 1).scaled(2 ** power));
    const start = edge === 'top' ? 1 : k;
    const order = n - start + 1;
    const { args, factors } = asking(context.want, lazyUnitary(order, random));
    const where = { k, istartm: start, istopm: n, ihi, nq: order, qstart: start, nz: order, zstart: start };
    const result = call(bulgeStep, { ...args, ...where, ...pencil });
    const { expect } = result;
    judgeEquivalence(expect, subPencil(pencil, start - 1), subPencil(result, start - 1), factors(result), precision);
    const above = (m: Matrix): Matrix => m.block(0, 0, start - 1, n);
    expect.that(
      'the rows before ISTARTM are left alone',
      above(result.a).equals(above(pencil.a)) && above(result.b).equals(above(pencil.b)),
    );
    if (k + width < ihi) for (const { key, i, j } of bulge(k, width)) result[key].set(i, j, 0);
    expect.that('the bulge has moved one step down, or left at IHI', isHessenbergTriangular(result));
  });

/** Without ILSCHUR only the rows and columns from ILO to IHI are kept up to date. */
function judgeUpdate(
  expect: Expect,
  before: Pencil,
  after: Pencil,
  { q, z }: Factors,
  [from, to]: readonly number[],
  precision: Precision,
): boolean {
  const part = (m?: Matrix): Matrix | undefined => m?.block(from, from, to - from, to - from);
  expect.that('H is Hessenberg and T is triangular', isHessenbergTriangular(after));
  const factors = { q: part(q), z: part(z) };
  return judgeEquivalence(expect, subPencil(before, from, to), subPencil(after, from, to), factors, precision);
}

export const deflations = windows
  .each({
    nw: ({ n }) => [...new Set([1, 2, 3, n >> 1, n])].filter((nw) => nw <= n),
    spike: ['full', 'split', 'converged'],
    ilschur: [true, false],
    want: bothOrFewer,
  })
  .limit((known, settings) => (known.ilschur ? mostlyBoth(known, settings) : known.want === 'VV'))
  .test(earlyDeflation, (context) => {
    const { n, ilo, ihi, nw, spike, ilschur, unitary, call, precision } = context;
    const size = Math.min(nw, ihi - ilo + 1);
    const top = ihi - size;
    const pencil = mapPencil(context, (m) => m.copy());
    // A split inside the window leaves the eigenvalues below it free to deflate; a tiny spike frees them all.
    const cut = spike === 'split' ? top + (size >> 1) : top;
    if (spike !== 'full' && cut >= ilo) {
      const entry = spike === 'split' ? 0 : precision.round(pencil.a.re(cut, cut - 1) * precision.ulp ** 2);
      pencil.a.set(cut, cut - 1, entry);
    }
    const { args, factors } = asking(context.want, unitary);
    const result = call(earlyDeflation, { ...args, ilschur, ilo, ihi, nw, ...pencil }, presetOutputs(n));
    const { ns, nd, expect } = result;
    judgeUpdate(expect, pencil, result, factors(result), ilschur ? [0, n] : [ilo - 1, ihi], precision);
    if (!expect.that('NS + ND is the order of the window', ns + nd === size, () => `${ns} + ${nd}, not ${size}`))
      return;
    const free = spike !== 'full' || top < ilo ? ihi - (top < ilo ? top : cut) : 0;
    expect.that('what has converged is deflated', nd >= free, () => `ND = ${nd}, below ${free}`);
    const deflated = subPencil(result, ihi - nd, ihi);
    // When the whole window deflates, its negligible spike may stay in place.
    const alone = nd === 0 || nd === ihi || result.a.abs(ihi - nd, ihi - nd - 1) <= precision.ulp * pencil.a.norm1();
    const rows = (count: number): number[] => span(ihi - count, ihi - 1);
    if (expect.that('the last ND rows are split off, in Schur form', alone && isSchurPencil(deflated)))
      expect.ratio('|(α, β) − diag(S, T)| / (|(α, β)| ulp)', diagonalError(deflated, pickQuotients(result, rows(nd))));
    const window = pencilProblem(subPencil(pencil, top, ihi), precision);
    judgeQuotients(expect, window, pickQuotients(result, rows(size)), precision);
  });

export const sweeps = windows
  .each({
    nshifts: (_, { precision }) => (precision.complex ? [1, 2, 3, 8] : [2, 4, 8]),
    spare: byLevel({ quick: [2], standard: [1, 2, 9] }),
    ilschur: [true, false],
    want: bothOrFewer,
  })
  .limit((known, settings) => (known.ilschur ? mostlyBoth(known, settings) : known.want === 'VV'))
  .test(multishiftSweep, (context) => {
    const { n, a, b, ilo, ihi, nshifts, spare, ilschur, unitary, call, random } = context;
    if (nshifts > ihi - ilo) return;
    const shifts = randomShifts(nshifts, 'mixed', random);
    const { args, factors } = asking(context.want, unitary);
    const where = { ilschur, ilo, ihi, nshifts, nblock: nshifts + spare };
    const result = call(multishiftSweep, { ...args, ...where, ...shifts, a, b });
    const { q, z } = factors(result);
    const updated = ilschur ? [0, n] : [ilo - 1, ihi];
    if (!judgeUpdate(result.expect, context, result, { q, z }, updated, context.precision) || !q) return;
    const column = q.block(ilo - 1, ilo - 1, ihi - ilo + 1, 1);
    result.expect.ratio(SHIFTED, shiftError(subPencil(context, ilo - 1, ihi), shifts, column));
  });

/** The test, in the real or in the complex precisions only. */
export const only = (complexOnly: boolean, test: Test): Test => ({
  ...test,
  steps: [condition((_, { precision }) => precision.complex === complexOnly), ...test.steps],
});
