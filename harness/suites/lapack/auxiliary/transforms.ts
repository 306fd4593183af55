/** Making reflectors, and applying them and sequences of rotations. */
import { representable } from '../../../../checks/auxiliary/scalars.ts';
import {
  blockFactor,
  reflectorDefect,
  reflectorResidual,
  rotateColumns,
} from '../../../../checks/auxiliary/transforms.ts';
import { difference, inRange, type Measure, relative, timesUnit } from '../../../../checks/common/measure.ts';
import { applyBlocks } from '../../../../checks/qr/reflectors.ts';
import { reversed, sideBySide, twoByTwo } from '../../../../matgen/matrix/arrange.ts';
import { abs, complex } from '../../../../matgen/matrix/complex.ts';
import { reflect } from '../../../../matgen/matrix/householder.ts';
import { indices, span } from '../../../../matgen/matrix/lists.ts';
import { Matrix } from '../../../../matgen/matrix/matrix.ts';
import { exponentRange } from '../../../../matgen/matrix/precision.ts';
import { scalarAt } from '../../../../matgen/types/auxiliary/exponents.ts';
import { drawReflectors, reflectorWords } from '../../../../matgen/types/qr/reflectors.ts';
import { orders, sweep, type Test } from '../../../kit/index.ts';
import { isUnscaled, ofTypes, orLandmark, partners, rectangles, squares, vectors, zone } from './problems.ts';
import {
  larf,
  larf1f,
  larf1l,
  larfb,
  larfg,
  larfgp,
  larft,
  larftLevel2,
  larfy,
  lasr,
  rot,
} from './transforms.signatures.ts';

const generation = (routine: typeof larfg): Test =>
  vectors
    .each({ other: partners, incx: [1, 3], first: ['positive', 'negative', 'zero'] })
    .limit(({ incx, first, exponent, other }, settings) =>
      first === 'zero' ? other === exponent : orLandmark(incx === 1, exponent, settings),
    )
    .test(routine, ({ a, n, incx, first, exponent, other, precision, random, call }) => {
      if (n === 0) {
        const { tau, expect } = call(routine, { n, alpha: 1, x: a, incx });
        expect.that('TAU = 0 when there is nothing to reflect', abs(tau) === 0);
        return;
      }
      const { re, im } = first === 'zero' ? complex(0) : scalarAt(other, random);
      const column = a.copy();
      column.set(0, 0, first === 'negative' ? -Math.abs(re) : Math.abs(re), im);
      if (!representable(column.normFrobenius(), precision, n)) return;
      const tail = column.block(1, 0, n - 1, 1);
      const { alpha: beta, x, tau, expect } = call(routine, { n, alpha: column.get(0), x: tail, incx });
      const v = Matrix.identity(n, 1, precision.complex);
      v.setBlock(1, 0, x);
      const where = zone(precision, exponent, other);
      expect.ratio(`|Hᴴ x − β e₁| / (|x| (n + 3) ulp)${where}`, reflectorResidual(column, { v, tau }, beta));
      expect.ratio(`|I − Hᴴ H| / ((n + 3) ulp)${where}`, reflectorDefect({ v, tau }));
      expect.that('β is real', beta.im === 0);
      if (routine === larfgp) expect.that('β is not negative', !(beta.re < 0));
      // LARFGP has to turn a negative α round.
      if (im === 0 && tail.normMax() === 0 && !(routine === larfgp && column.re(0) < 0))
        expect.that('TAU = 0 when X is zero and ALPHA real', abs(tau) === 0);
      else if (routine === larfg) expect.that('the real part of TAU is at least 1', !(tau.re < 1 - 4 * precision.ulp));
    });

export const reflector = generation(larfg);
export const positiveReflector = generation(larfgp);

/** None of the routines that apply a transformation scales, so sums of entries must have room. */
const targets = rectangles
  .where(({ exponent }, { precision }) => exponent < exponentRange(precision).most - 12)
  .limit(({ exponent }, settings) => orLandmark(false, exponent, settings));

/** |result − f(C)| / (|C| allowance ulp) for a linear f of a norm near 1, which is applied where nothing underflows. */
export function imageError(c: Matrix, f: (c: Matrix) => Matrix, result: Matrix, allowance: number): Measure {
  const { a, unit } = inRange(c);
  const error = f(a).minus(timesUnit(result, unit)).normFrobenius();
  // Each entry may be off by the spacing of the subnormal numbers, so sizes are taken per entry.
  const root = Math.sqrt(Math.max(1, c.size));
  return relative(error / root, a.normFrobenius() / root, Math.max(1, allowance), unit);
}

const side = ['L', 'R'] as const;
const direction = ['F', 'B'] as const;
const storev = ['C', 'R'] as const;

export const rotations = targets
  .limit(ofTypes(1, 4))
  .each({ side, pivot: ['V', 'T', 'B'], direction })
  .test(lasr, ({ a, m, n, side, pivot, direction, exponent, precision, random, call }) => {
    // Some rotations are the identity, and others come close in their cosine or their sine alone.
    // biome-ignore format: a table
    const special = [[1, 0], [-1, 0], [0, 1], [1, Math.sqrt(precision.ulp) / 2]];
    const pairs = span(2, Math.max(1, side === 'L' ? m : n)).map(() => {
      const angle = random.angle();
      return special[random.integer(0, 11)] ?? [Math.cos(angle), Math.sin(angle)];
    });
    const [c, s] = [0, 1].map((k) => pairs.map((pair) => precision.round(pair[k])));
    const { a: result, expect } = call(lasr, { side, pivot, direct: direction, c, s, a });
    const trans = side === 'L' ? 'T' : 'N';
    const rotate = (x: Matrix): Matrix => rotateColumns(x.op(trans), pivot, direction, c, s).op(trans);
    expect.ratio(`|result − P A| / (|A| n ulp)${zone(precision, exponent)}`, imageError(a, rotate, result, c.length));
  });

export const vectorRotation = vectors
  .limit(ofTypes(1, 5))
  .limit(isUnscaled)
  .sample({ incx: [1, 2, -1, -3], incy: [1, 3, -1, -2] }, ({ n }) => (n <= 3 ? Infinity : 4))
  .test(rot, ({ a: x, n, incx, incy, precision, random, call }) => {
    const [y, angle] = [random.matrix(n, 1), random.angle()];
    const c = precision.round(Math.cos(angle));
    const s = Matrix.fromRows([[random.complex('circle')]])
      .scaled(Math.sin(angle))
      .rounded(precision)
      .get(0);
    const { cx, cy, expect } = call(rot, { cx: x, incx, cy: y, incy, c, s });
    const g = twoByTwo(c, s, complex(-s.re, s.im), c);
    expect.ratio(
      '|result − G (x, y)| / (|(x, y)| ulp)',
      difference(g.times(sideBySide(x, y), 'T'), sideBySide(cx, cy).op('T')),
    );
  });

export const twoSidedReflection = squares
  .limit(ofTypes(1))
  .limit(isUnscaled)
  .where(({ n }) => n > 0)
  .each({ uplo: ['U', 'L'], reflectors: ['dense', 'short', 'bare', 'identity'] })
  .sample({ incv: [1, 2, -1, -3] }, 2)
  .test(larfy, ({ a, n, uplo, reflectors, incv, random, call }) => {
    const { v, tau } = drawReflectors(n, 1, reflectors, random);
    const given = a.mirrored(uplo);
    const { c, expect } = call(larfy, { uplo, v, incv, tau: tau.get(0), c: given });
    const apply = (x: Matrix): Matrix => applyBlocks(v, tau, 'R', 'C', applyBlocks(v, tau, 'L', 'N', x));
    expect.ratio('|result − H C Hᴴ| / (|C| (n + 3) ulp)', imageError(given, apply, c.mirrored(uplo), n + 3));
  });

export const reflection = targets
  .each({
    side,
    incv: [1, 2, -1, -3],
    vector: ['dense', 'trailing-zeros', 'leading-zeros', 'imaginary', 'unused', 'bare'],
  })
  .limit(({ incv, vector, exponent }) => exponent === 0 || (incv === 1 && vector === 'dense'))
  .test(larf, ({ a, m, n, side, incv, vector, exponent, precision, random, call }) => {
    const order = side === 'L' ? m : n;
    const v = Matrix.zeros(order, 1, precision.complex);
    const count = vector.endsWith('zeros') && order > 1 ? random.integer(1, order - 1) : order;
    v.setBlock(vector === 'leading-zeros' ? order - count : 0, 0, random.matrix(count, 1));
    if (vector === 'bare') v.setBlock(0, 0, Matrix.identity(order, 1));
    // LARF takes any v and τ. With |τ| |v|² ≤ 2 the norm of H stays small.
    const size = 1.4 / Math.max(1, v.normFrobenius() ** 2);
    const [re, im] = [0, 1].map(() => (vector === 'unused' ? 0 : precision.round(size * random.real())));
    const turned = vector === 'imaginary' && precision.complex;
    const h = {
      v: turned ? v.realPart().scaled(complex(0, 1)) : v,
      tau: vector === 'bare' ? complex(2) : complex(turned ? 0 : re, precision.complex ? im : 0),
    };
    const given = vector === 'unused' ? v.scaled(Number.NaN) : h.v;
    const { c, expect } = call(larf, { side, v: given, incv, tau: h.tau, c: a });
    const apply = (x: Matrix): Matrix => {
      const image = x.copy();
      if (x.size > 0) reflect(image, side, h, 0, 0);
      return image;
    };
    const options =
      incv > 0
        ? zone(precision, exponent)
        : `, INCV < 0${vector === 'trailing-zeros' || vector === 'bare' ? ' and trailing zeros' : ''}`;
    expect.ratio(`|result − H C| / (|C| n ulp)${options}`, imageError(a, apply, c, order));
  });

export const upsideDown = (a: Matrix): Matrix => a.pickRows(indices(a.rows).reverse());

export const unitReflections = [larf1f, larf1l].map((routine) =>
  targets
    .each({ side })
    .where(({ m, n, side }) => (side === 'L' ? m : n) > 0)
    .each({ reflectors: ['dense', 'short', 'late', 'bare', 'identity'], incv: [1, 2, -1, -3] })
    .limit(({ incv, reflectors, exponent }) => exponent === 0 || (incv === 1 && reflectors === 'dense'))
    .test(routine, ({ a, m, n, side, incv, reflectors, exponent, precision, random, call }) => {
      const order = side === 'L' ? m : n;
      const { v: forward, tau } = drawReflectors(order, 1, reflectors, random);
      const v = routine === larf1f ? forward : upsideDown(forward);
      // Callers keep an entry of R in the place of the 1, and it may be zero.
      const given = v.copy();
      given.set(routine === larf1f ? 0 : order - 1, 0, random.integer(0, 1) * 7);
      const { c, expect } = call(routine, { side, v: given, incv, tau: tau.get(0), c: a });
      const options =
        incv < 0 ? ', INCV < 0' : reflectors === 'bare' || order === 1 ? ', v = e' : zone(precision, exponent);
      const apply = (x: Matrix): Matrix => applyBlocks(v, tau, side, 'N', x);
      expect.ratio(`|result − H C| / (|C| n ulp)${options}`, imageError(a, apply, c, order));
    }),
);

/** Reversing both rows and columns turns the V, τ and T of a forward product into those of a backward one. */
export const directed = (a: Matrix, way: 'F' | 'B'): Matrix => (way === 'F' ? a : reversed(a));

const counts = (order: number): number[] =>
  [...new Set([1, 2, 3, order >> 1, order - 1, order])].filter((k) => k >= 1 && k <= order && k <= 300);

const blockFactors = sweep({
  n: orders('n', {
    quick: [1, 2, 5, 19],
    standard: [...span(1, 10), 19, 33, 67, 131],
    stress: [...span(1, 40), 67, 131, 261],
  }),
})
  .and({ k: ({ n }) => counts(n), sparse: [false, true] })
  .generate(
    ({ n, k, sparse, random }) => {
      const { v, tau } = drawReflectors(n, k, sparse ? 'mixed' : 'dense', random);
      return { v, tau, exact: blockFactor(v, tau) };
    },
    ({ sparse }) => (sparse ? reflectorWords.mixed : 'random reflectors'),
  )
  .each({ direction, storev });

export const blockFactorTests = [larft, larftLevel2].map((routine) =>
  blockFactors.test(routine, ({ n, k, v, tau, exact, direction, storev, call }) => {
    const stored = directed(v, direction).op(storev === 'C' ? 'N' : 'C');
    const { t, expect } = call(routine, { direct: direction, storev, n, k, v: stored, tau: directed(tau, direction) });
    expect.ratio('|T − the T of the product| / (|T| n ulp)', difference(directed(exact, direction), t, n));
  }),
);

export const blockReflection = targets
  .limit(ofTypes(1, 4))
  .each({ side })
  .each({
    k: ({ m, n, side, exponent }) => {
      const order = side === 'L' ? m : n;
      if (exponent !== 0) return [Math.min(2, order)];
      return order <= 3 ? span(0, order) : [1, Math.min(order >> 1, 37), ...(order <= 35 ? [order] : [])];
    },
    direction,
    storev,
  })
  .test(larfb, ({ a, m, n, k, side, direction, storev, type, exponent, precision, random, call }) => {
    const order = side === 'L' ? m : n;
    const forward = drawReflectors(order, k, type === 1 ? 'dense' : 'mixed', random);
    const factor = blockFactor(forward.v, forward.tau).rounded(precision);
    const [v, t] = [directed(forward.v, direction).op(storev === 'C' ? 'N' : 'C'), directed(factor, direction)];
    const vectorsInOrder = direction === 'F' ? forward.v : upsideDown(forward.v);
    for (const trans of ['N', 'C'] as const) {
      const { c, expect } = call(larfb, { side, trans, direct: direction, storev, k, v, t, c: a });
      const apply = (x: Matrix): Matrix => applyBlocks(vectorsInOrder, factor, side, trans, x);
      expect.ratio(`|result − H C| / (|C| n ulp)${zone(precision, exponent)}`, imageError(a, apply, c, order));
    }
  });
