/** HSEQR, and the kernels of its QR algorithm. */
import { type Measure, relative } from '../../../../checks/common/measure.ts';
import { invariantsResidual } from '../../../../checks/common/similarity.ts';
import { isPaired, isZeroBelow, spectrumResidual } from '../../../../checks/nonsymmetric/schur.ts';
import { complex } from '../../../../matgen/matrix/complex.ts';
import { indices } from '../../../../matgen/matrix/lists.ts';
import { ALL, Matrix, unitScale } from '../../../../matgen/matrix/matrix.ts';
import type { Random } from '../../../../matgen/matrix/random.ts';
import { randomUnitary } from '../../../../matgen/unitary.ts';
import { type Expect, sweep, type Test } from '../../../kit/index.ts';
import { hseqr, lahqr, laqr0, laqr1, laqr2, laqr3, laqr4, laqr5 } from './hessenberg.signatures.ts';
import { agreeOnForm, agreeOnValues, judgeSchurForm, judgeSimilarity } from './judge.ts';
import { byActiveRows, exponents, type Reduction, safeRange } from './problems.ts';

function judgeEigenvalues(expect: Expect, h: Matrix, w: Matrix): void {
  if (!h.complex) expect.that('conjugate pairs are adjacent, the upper one first', isPaired(w));
  expect.ratio('the backward error of W / (|H| n ulp)', spectrumResidual(h, w));
}

export const schurFactorization: Test = byActiveRows.test(hseqr, ({ reduced, active, call, precision }) => {
  const { a, h, q, ilo, ihi } = reduced[active]();
  const given = { ilo, ihi, h };
  const own = call(hseqr, { job: 'S', compz: 'I', ...given });
  const { expect } = own;
  if (!judgeSchurForm(expect, own.h, own.w, precision)) return;
  judgeSimilarity(expect, h, own.z, own.h, 'HZT');
  const updated = call(hseqr, { job: 'S', compz: 'V', ...given, z: q });
  judgeSimilarity(expect, a, updated.z, updated.h);
  const forms = [own, updated, call(hseqr, { job: 'S', compz: 'N', ...given })];
  agreeOnForm(h, forms, (result) => result.h, precision);
  agreeOnValues(own.h, forms, precision);
  // Without T the iteration may take another path, so nobody expects the same bits.
  const { w } = call(hseqr, { job: 'E', compz: 'N', ...given });
  judgeEigenvalues(expect, own.h, w);
});

/** Rows and columns ILO to IHI. */
const inner = (x: Matrix, { ilo, ihi }: Reduction): Matrix => x.block(ilo - 1, ilo - 1, ihi - ilo + 1, ihi - ilo + 1);

/** The kernels use H below its subdiagonal as workspace. */
const hessenberg = (h: Matrix): Matrix => h.band(1, ALL);

interface Accumulation {
  readonly args: { wantt: true; wantz: true; h: Matrix; iloz: number; ihiz: number; z: Matrix };
  /** Judges the new H and Z, and gives the transformation. */
  readonly judge: (result: { h: Matrix; z: Matrix; expect: Expect }) => Matrix;
}

/** A Z that is unitary in rows and columns ILOZ to IHIZ, from which the transformation can be read back. */
function accumulation({ h, ilo, ihi }: Reduction, random: Random): Accumulation {
  const n = h.rows;
  const [iloz, ihiz] = [random.integer(1, ilo), random.integer(ihi, n)];
  const m = ihiz - iloz + 1;
  const z = random.matrix(n, n);
  const start = randomUnitary(m, random);
  z.setBlock(iloz - 1, iloz - 1, start);
  function judge({ h: after, z: product, expect }: Parameters<Accumulation['judge']>[0]): Matrix {
    const u = Matrix.identity(n, n, h.complex);
    u.setBlock(iloz - 1, iloz - 1, start.adjoint().times(product.block(iloz - 1, iloz - 1, m, m)));
    judgeSimilarity(expect, h, u, hessenberg(after), 'HUT');
    const restored = product.copy();
    restored.setBlock(iloz - 1, iloz - 1, start);
    expect.that('Z is unchanged outside ILOZ:IHIZ', restored.equals(z));
    return u;
  }
  return { args: { wantt: true, wantz: true, h, iloz, ihiz, z }, judge };
}

const alone = { wantt: false, wantz: false, iloz: 1 } as const;

const iterationBy = (routine: typeof lahqr | typeof laqr0): Test =>
  byActiveRows.test(routine, ({ n, reduced, active, call, random, precision }) => {
    const problem = reduced[active]();
    const { h, ilo, ihi } = problem;
    const values = (w: Matrix): Matrix => w.block(ilo - 1, 0, ihi - ilo + 1, 1);
    const { args, judge } = accumulation(problem, random);
    const full = call(routine as typeof lahqr, { ...args, ilo, ihi });
    judge(full);
    const t = inner(hessenberg(full.h), problem);
    if (!judgeSchurForm(full.expect, t, values(full.w), precision)) return;
    const { w, expect } = call(routine as typeof lahqr, { ...alone, ihiz: n, h, ilo, ihi });
    judgeEigenvalues(expect, t, values(w));
  });

const unreduced = byActiveRows.where(({ n }) => n > 0);

const deflationBy = (routine: typeof laqr2): Test =>
  unreduced
    .each({ window: ['one', 'some', 'all'] })
    .limit(
      ({ n, active, window }) => n <= 33 || (active === 'whole' ? window === 'all' : window === 'some' && n <= 100),
    )
    .test(routine, ({ n, reduced, active, window, call, random, precision }) => {
      const problem = reduced[active]();
      const { h, ilo: ktop, ihi: kbot } = problem;
      const order = kbot - ktop + 1;
      const nw = { one: 1, some: random.integer(Math.ceil(order / 3), Math.max(1, order - 1)), all: order }[window];
      const shape = { ktop, kbot, nw, nh: nw + random.integer(0, 3), nv: nw + random.integer(0, 3) };
      const corner = (x: Matrix, m: number): Matrix => hessenberg(x).block(kbot - m, kbot - m, m, m);
      const { args, judge } = accumulation(problem, random);
      const full = call(routine, { ...args, ...shape });
      judge(full);
      for (const { h: after, ns, nd, s, expect } of [full, call(routine, { ...alone, ihiz: n, h, ...shape })]) {
        const isWhole = nw === order || h.abs(kbot - nw, kbot - nw - 1) === 0;
        const complete = ns + nd === nw && (!isWhole || ns === 0);
        if (!expect.that('the window yields NW eigenvalues, all converged if it stands alone', complete)) return;
        expect.that(
          'the ND converged ones are split off',
          nd === 0 || nd === order || after.abs(kbot - nd, kbot - nd - 1) === 0,
        );
        judgeSchurForm(expect, corner(after, nd), s.block(kbot - nd, 0, nd, 1), precision);
        const { error, unit } = spectrumResidual(corner(h, nw), s.block(kbot - nw, 0, nw, 1));
        expect.ratio('the backward error of the shifts / (|H| n ulp)', relative(error, h.norm1() * unit, n, unit));
      }
    });

/** Random shifts of about this size, for a real matrix in twos that are real or conjugate. */
function randomShifts(count: number, size: number, random: Random): Matrix {
  const shifts = random.matrix(count, 1).copy(true);
  for (let k = 0; k < count && !random.precision.complex; k += 2) {
    if (random.uniform() < 0.5) continue;
    const [re, im] = [shifts.re(k), shifts.re(k + 1)];
    shifts.setBlock(k, 0, Matrix.fromRows([[complex(re, im)], [complex(re, -im)]]));
  }
  return shifts.scaled(size).rounded(random.precision);
}

/** How far x is from the direction of p = ∏ⱼ (H − sⱼ I) e₁: |p − x (xᴴ p)| / (∏ⱼ (|H| + |sⱼ|) n ulp) for ‖x‖ = 1. */
function shiftResidual(h: Matrix, shifts: Matrix, x: Matrix): Measure {
  const norm = h.norm1();
  let p = Matrix.identity(h.rows, 1, true);
  for (let j = 0; j < shifts.rows; j++)
    p = h
      .times(p)
      .minus(p.scaled(shifts.get(j)))
      .scaled(1 / (norm + shifts.abs(j) || 1));
  const scaled = x.scaled(unitScale(x.normMax()));
  const unit = scaled.scaled(1 / (scaled.normFrobenius() || 1));
  return relative(p.minusProduct(unit, unit.adjoint().times(p)).norm1(), 1, h.rows);
}

const SHIFTS = 'the distance of the first column from ∏ (H − s I) e₁ / (∏ (|H| + |s|) n ulp)';

const bulge: Test = sweep({
  n: [2, 3],
  scale: (_, settings) => exponents(safeRange, settings),
  draw: [1, 2, 3, 4, 5, 6, 7, 8],
})
  .generate(
    ({ n, scale, random, precision }) => ({
      h: random
        .matrix(n, n)
        .scaled(2 ** Number(scale))
        .rounded(precision),
    }),
    'random entries',
  )
  .test(laqr1, ({ h, scale, call, random }) => {
    const shifts = randomShifts(2, 2 ** Number(scale), random);
    const [s1, s2] = [shifts.get(0), shifts.get(1)];
    const { v, expect } = call(laqr1, { h, s1, s2, sr1: s1.re, si1: s1.im, sr2: s2.re, si2: s2.im });
    expect.ratio(SHIFTS, shiftResidual(h, shifts, v));
  });

const sorted = (values: Matrix): Matrix =>
  values.pickRows(indices(values.size).sort((j, k) => values.re(j) - values.re(k) || values.im(j) - values.im(k)));

const multishiftSweep: Test = unreduced
  .each({ nshfts: ({ n }) => [2, 4, 6, 16].filter((count) => count === 2 || 2 * count <= n) })
  .sample({ kacc22: [0, 1, 2] }, ({ n }, { level }) => (level === 'stress' || n <= 3 ? Infinity : 1))
  .test(laqr5, ({ n, reduced, active, nshfts, kacc22, call, random }) => {
    const problem = reduced[active]();
    const { h, ilo: ktop, ihi: kbot } = problem;
    const block = inner(h, problem);
    const s = randomShifts(nshfts, block.norm1(), random);
    const shape = { kacc22, ktop, kbot, s, nv: random.integer(1, n), nh: random.integer(1, n) };
    const { args, judge } = accumulation(problem, random);
    const full = call(laqr5, { ...args, ...shape });
    const { expect } = full;
    const u = inner(judge(full), problem);
    expect.that('H is still Hessenberg', isZeroBelow(full.h, 1));
    expect.that('the shifts are at most reordered', sorted(full.s).equals(sorted(s)));
    expect.ratio(SHIFTS, shiftResidual(block, s, u.columns(0, 1)));
    const swept = inner(call(laqr5, { ...alone, ihiz: n, h, ...shape }).h, problem);
    expect.same('the active block does not depend on what else is computed', inner(full.h, problem), swept, () =>
      invariantsResidual(block, swept),
    );
  });

export const qrKernels: Readonly<Record<string, [title: string, test: Test]>> = {
  lahqr: ['The QR algorithm with one or two shifts', iterationBy(lahqr)],
  laqr0: ['The multishift QR algorithm', iterationBy(laqr0)],
  laqr1: ['The vector that starts a bulge', bulge],
  laqr2: ['Aggressive early deflation, on top of lahqr', deflationBy(laqr2)],
  laqr3: ['Aggressive early deflation, on top of laqr4', deflationBy(laqr3)],
  laqr4: ['The multishift QR algorithm without recursion', iterationBy(laqr4)],
  laqr5: ['One sweep of small bulges', multishiftSweep],
};
