/** Reduction of a dense or band matrix to bidiagonal form, and the routines that form and apply its Q and P. */
import { difference } from '../../../../checks/common/measure.ts';
import { orthogonality, rowOrthogonality } from '../../../../checks/common/orthogonality.ts';
import { bidiagonalFactors, denseBidiagonal, equivalenceResidual, svdResidual } from '../../../../checks/svd/svd.ts';
import { Matrix } from '../../../../matgen/matrix/matrix.ts';
import { bandReductionTypes } from '../../../../matgen/types/svd/matrices.ts';
import { type Expect, listed, shapes, sweep, type Test, typesOf } from '../../../kit/index.ts';
import { formedTimes, randomOperand } from '../qr/judge.ts';
import { gbbrd, gebd2, gebrd, labrd, orgbr, ormbr } from './bidiagonal.signatures.ts';
import { forRoutines, isLarge, routineSources } from './problems.ts';

const EQUIVALENT = '|Qᴴ A P − B| / (|A| max(m, n) ulp)';

function judgeUnitary(expect: Expect, q?: Matrix, pt?: Matrix): void {
  if (q) expect.ratio('|I − Qᴴ Q| / (m ulp)', orthogonality(q));
  if (pt) expect.ratio('|I − Pᴴ P| / (n ulp)', rowOrthogonality(pt));
}

const reductions = ([gebrd, gebd2] as const).flatMap((reduce) =>
  routineSources.map((problems) =>
    problems.test(reduce, ({ a, m, n, call }) => {
      const { a: factored, d, e, tauq, taup, expect } = call(reduce, { a });
      const b = { d, e, uplo: m < n ? 'L' : 'U' } as const;
      const { q, pt } = bidiagonalFactors(factored, tauq, taup);
      expect.ratio('|A − Q B Pᴴ| / (|A| max(m, n) ulp)', svdResidual(a, q, b, pt));
      judgeUnitary(expect, q, pt);
      expect.that('A holds B', factored.band(m < n ? 1 : 0, m < n ? 0 : 1).equals(denseBidiagonal(b, m, n)));
    }),
  ),
);

/** Q and P do not depend on the scale, so one type stands for the large and the small. */
const reflected = forRoutines.limit(({ type }, { types }) => types !== undefined || [2, 8, 9, 10, 13].includes(type));

const forming = reflected.test(orgbr, ({ a, m, n, call, random }) => {
  const { a: factored, tauq, taup } = call(gebrd, { a });
  const { q, pt } = bidiagonalFactors(factored, tauq, taup);
  const [fewest, most] = [Math.min(m, n), Math.max(m, n)];
  for (const count of new Set([fewest, random.integer(fewest, most), most])) {
    if (count <= m) {
      const { a: formed, expect } = call(orgbr, { vect: 'Q', m, n: count, k: n, a: factored, tau: tauq });
      expect.ratio('|Q − ∏ Hᵢ| / (|Q| m ulp)', difference(q.columns(0, count), formed, m));
    }
    if (count <= n) {
      const { a: formed, expect } = call(orgbr, { vect: 'P', m: count, n, k: m, a: factored, tau: taup });
      expect.ratio('|P − ∏ Gᵢ| / (|P| n ulp)', difference(pt.block(0, 0, count, n), formed, n));
    }
  }
});

const applying = reflected.each({ vect: ['Q', 'P'] }).test(ormbr, ({ a, m, n, vect, call, random }) => {
  const { a: factored, tauq, taup } = call(gebrd, { a });
  const { q, pt } = bidiagonalFactors(factored, tauq, taup);
  const [x, tau, k] = vect === 'Q' ? [q, tauq, n] : [pt.adjoint(), taup, m];
  for (const side of ['L', 'R'] as const) {
    for (const trans of ['N', 'C'] as const) {
      const c = randomOperand(side, x.rows, random.integer(1, 7), random);
      const { c: product, expect } = call(ormbr, { vect, side, trans, k, a: factored, tau, c });
      const right = formedTimes(x, side, trans, c);
      expect.ratio('|C − the product by the reflectors| / (|C| nq ulp)', difference(right, product, x.rows));
    }
  }
});

export const denseReductions: readonly Test[] = [...reductions, forming, applying];

export const panel: Test = forRoutines
  .where(({ m, n }) => Math.min(m, n) > 1)
  .limit(({ tuning }) => tuning === '')
  .each({ nb: ({ m, n }) => [...new Set([1, 4, 32].map((nb) => Math.min(nb, m - 1, n - 1)))] })
  .test(labrd, ({ a, m, n, nb, call }) => {
    const { a: f, d, e, tauq, taup, x, y, expect } = call(labrd, { nb, a });
    const rest = (matrix: Matrix): Matrix => matrix.block(nb, nb, m - nb, n - nb);
    const below = (matrix: Matrix): Matrix => matrix.block(nb, 0, matrix.rows - nb, nb);
    expect.that('the rest of A is unchanged', rest(f).equals(rest(a)));
    // The update that GEBRD makes, A − V Yᴴ − X Uᴴ, must give the rest of Qᴴ A P.
    const b = denseBidiagonal({ d, e, uplo: m < n ? 'L' : 'U' }, m, n).copy(f.complex);
    const updated = rest(a).minusProduct(below(f), below(y), 'C');
    b.setBlock(nb, nb, updated.minusProduct(below(x), f.block(0, nb, nb, n - nb)));
    const { q, pt } = bidiagonalFactors(f, tauq, taup);
    expect.ratio(EQUIVALENT, equivalenceResidual(a, b, q, pt.adjoint()));
    judgeUnitary(expect, q, pt);
  });

// biome-ignore format: a table
const bandShapes = shapes(['m', 'n'], {
  quick: [[0, 2], [1, 1], [2, 3], [3, 2], [9, 7], [7, 9]],
  standard: [[0, 0], [0, 2], [2, 0], [1, 1], [1, 3], [3, 1], [2, 2], [2, 3], [3, 2], [10, 10], [10, 16], [16, 10], [67, 33], [33, 67]],
});

/** The type with random entries, which gets every option. */
const RANDOM = 13;

const widths = listed('k', { quick: [0, 1, 3], standard: [0, 1, 2, 3, 16] });

export const bandReduction: Test = sweep(bandShapes)
  .and({ k: ({ m, n }, settings) => widths(undefined, settings).filter((k) => k === 0 || k < Math.max(m, n)) })
  .and({ type: typesOf(bandReductionTypes) })
  .limit(
    (problem, settings) =>
      problem.type === RANDOM ||
      settings.types !== undefined ||
      (settings.level !== 'quick' && !isLarge(problem, settings)),
  )
  .generate(({ m, n, k, type, random }) => ({ full: bandReductionTypes[type - 1].make({ m, n, k }, random) }))
  .each({
    nrhs: listed('nrhs', { quick: [2] }),
    vect: ['B', 'Q', 'P', 'N'],
    cut: ({ k }) => (k === 0 ? ['none'] : ['none', 'upper', 'lower', 'uneven']),
  })
  .limit(({ type, vect, cut }) => type === RANDOM || (vect === 'B' && cut === 'none'))
  .test(gbbrd, ({ full, m, n, k, nrhs, vect, cut, call, random }) => {
    const kl = Math.max(0, Math.min(m - 1, cut === 'upper' ? 0 : cut === 'uneven' ? random.integer(0, k) : k));
    const ku = Math.max(0, Math.min(n - 1, cut === 'lower' ? 0 : cut === 'uneven' ? random.integer(0, k) : k));
    const a = full.band(kl, ku);
    // Without Q, the identity in C shows what it was.
    const [hasQ, hasP] = ['BQ'.includes(vect), 'BP'.includes(vect)];
    const c = hasQ ? random.matrix(m, nrhs) : Matrix.identity(m);
    const { d, e, expect, ...result } = call(gbbrd, { vect, kl, ku, a, c });
    const [q, pt] = [hasQ ? result.q : result.c.adjoint(), hasP ? result.pt : undefined];
    expect.ratio(EQUIVALENT, equivalenceResidual(a, denseBidiagonal({ d, e }, m, n), q, pt?.adjoint()));
    judgeUnitary(expect, q, pt);
    if (hasQ && nrhs > 0) expect.ratio('|C − Q (Qᴴ C)| / (|C| m ulp)', difference(c, q.times(result.c), m));
  });
