/** Kernels that copy, fill, permute or scale an array. */
import { partwiseError, quotientsError, rescaled } from '../../../../checks/auxiliary/scalars.ts';
import { indices, span, swap } from '../../../../matgen/matrix/lists.ts';
import { Matrix } from '../../../../matgen/matrix/matrix.ts';
import { exponentRange } from '../../../../matgen/matrix/precision.ts';
import { complexAt, realAt, scalarAt } from '../../../../matgen/types/auxiliary/exponents.ts';
import { complexRscl, lacgv, lacp2, lacpy, lascl, laset, laswp, rscl } from './arrays.signatures.ts';
import { isUnscaled, landmarks, ofTypes, orLandmark, partners, rectangles, vectors, zone } from './problems.ts';

const parts = rectangles
  .limit(ofTypes(1))
  .limit(({ exponent }, settings) => orLandmark(false, exponent, settings))
  .each({ uplo: ['U', 'L', 'A', 'F', 'G'] });
const partOf = (a: Matrix, uplo: string): Matrix => (uplo === 'U' || uplo === 'L' ? a.triangle(uplo) : a);

export const copy = parts.test(lacpy, ({ a, uplo, call }) => {
  const { b, expect } = call(lacpy, { uplo, a });
  expect.that('B = A in the part that UPLO names', b.equals(partOf(a, uplo)));
});

export const realCopy = parts.limit(isUnscaled).test(lacp2, ({ a, uplo, call }) => {
  const { b, expect } = call(lacp2, { uplo, a: a.realPart() });
  expect.that('B = A in the part that UPLO names', b.equals(partOf(a.realPart(), uplo)));
});

export const fill = parts
  .each({ zero: ['neither', 'alpha', 'beta', 'both'] })
  .test(laset, ({ m, n, uplo, zero, exponent, precision, random, call }) => {
    const [alpha, beta] = ['alpha', 'beta'].map((name) =>
      zero === name || zero === 'both' ? 0 : scalarAt(exponent, random),
    );
    const { a, expect } = call(laset, { uplo, m, n, alpha, beta });
    const whole = Matrix.build(m, n, precision.complex, (i, j) => (i === j ? beta : alpha));
    expect.that('A is BETA on the diagonal and ALPHA beside it', a.equals(partOf(whole, uplo)));
  });

export const conjugation = vectors
  .limit(ofTypes(1))
  .limit(isUnscaled)
  .each({ incx: [1, 2, -1, -3] })
  .test(lacgv, ({ a, incx, call }) => {
    const { x, expect } = call(lacgv, { x: a, incx });
    expect.that('X is conjugated', x.equals(a.conjugate()));
  });

/** Pivots point down as a factorization's do, or anywhere; few targets make neighbouring interchanges collide. */
export const interchanges = rectangles
  .where(({ m }) => m > 0)
  .limit(ofTypes(1))
  .limit(isUnscaled)
  .each({ incx: [1, -1, 2, -3], rows: ['all', 'some', 'none'], pivots: ['below', 'anywhere', 'colliding'] })
  .test(laswp, ({ a, m, n, incx, rows, pivots, random, call }) => {
    const k1 = rows === 'all' ? 1 : random.integer(1, m);
    const k2 = rows === 'all' ? m : rows === 'none' ? k1 - 1 : random.integer(k1, m);
    const step = Math.abs(incx);
    const ipiv = span(1, k1 + Math.max(0, k2 - k1) * step).map(() => random.integer(1, m));
    const order = indices(m);
    for (const k of incx > 0 ? span(k1, k2) : span(k1, k2).reverse()) {
      const target = random.integer(
        pivots === 'anywhere' ? 1 : k,
        pivots === 'colliding' ? Math.min(m, (k | 3) + 1) : m,
      );
      ipiv[k1 - 1 + (k - k1) * step] = target;
      swap(order, k - 1, target - 1);
    }
    const { a: result, expect } = call(laswp, { n, a: a.reshaped(m * n, 1), lda: m, k1, k2, ipiv, incx });
    const direction = incx > 0 ? '' : ', INCX < 0';
    const upward = pivots === 'anywhere' ? ', pivots on both sides' : '';
    expect.that(
      `the rows are interchanged in order${direction}${upward}`,
      result.reshaped(m, n).equals(a.pickRows(order)),
    );
  });

const divided = vectors
  .each({ other: partners, incx: [1, 3] })
  .limit(({ incx, exponent }, settings) => orLandmark(incx === 1, exponent, settings));

export const complexReciprocalScaling = divided.test(
  complexRscl,
  ({ a: given, exponent, other, incx, precision, random, call }) => {
    const a = complexAt(other, random);
    const { x, expect } = call(complexRscl, { a, x: given, incx });
    expect.ratio(
      `|result − x/a| / (|x/a| ulp)${zone(precision, exponent, other)}`,
      quotientsError(given, a, x, precision),
    );
  },
);

export const reciprocalScaling = divided.test(rscl, ({ a, exponent, other, incx, precision, random, call }) => {
  const sa = realAt(other, random);
  const { sx, expect } = call(rscl, { sa, sx: a, incx });
  const error = partwiseError(a, sx, (x) => rescaled(x, sa, 1), precision);
  expect.ratio(`|result − x/a| / (|x/a| ulp)${zone(precision, exponent, other)}`, error);
});

type Storage = 'G' | 'L' | 'U' | 'H' | 'B' | 'Q' | 'Z';

/** The array of an m×n matrix in LASCL's storage: its rows, and whether its element (i, j) is an entry of the matrix. */
function layout(
  storage: Storage,
  m: number,
  kl: number,
  ku: number,
): { rows: number; holds: (i: number, j: number) => boolean } {
  if (storage === 'G') return { rows: m, holds: () => true };
  if (storage === 'L') return { rows: m, holds: (i, j) => i >= j };
  if (storage === 'U' || storage === 'H') return { rows: m, holds: (i, j) => i <= j + Number(storage === 'H') };
  const spare = storage === 'Z' ? kl : 0;
  const diagonal = storage === 'B' ? 0 : spare + ku;
  const rows = diagonal + 1 + (storage === 'Q' ? 0 : kl);
  return { rows, holds: (i, j) => i >= spare && i - diagonal + j >= 0 && i - diagonal + j < m };
}

export const scaling = rectangles
  .limit(ofTypes(1, 2))
  .each({ storage: ['G', 'L', 'U', 'H', 'B', 'Q', 'Z'] })
  .limit(({ storage, exponent }, settings) => orLandmark(storage === 'G', exponent, settings))
  .each({ other: partners })
  .test(lascl, ({ a, storage, n, exponent, other, precision, settings, random, call }) => {
    const symmetric = storage === 'B' || storage === 'Q';
    const m = symmetric ? n : a.rows;
    const kl = random.integer(0, Math.max(0, m - 1));
    const ku = symmetric ? kl : random.integer(0, Math.max(0, n - 1));
    const { rows, holds } = layout(storage, m, kl, ku);
    const stored = a.rows === 0 ? random.matrix(rows, n) : a.pickRows(indices(rows).map((i) => i % a.rows));
    const cfrom = realAt(other, random);
    const judge = (cto: number, to: number): void => {
      const { a: result, expect } = call(lascl, { type: storage, kl, ku, cfrom, cto, m, n, a: stored });
      const error = partwiseError(stored, result, (x, i, j) => (holds(i, j) ? rescaled(x, cfrom, cto) : x), precision);
      const subnormal = Math.min(other, to) < exponentRange(precision).normal;
      const where = subnormal ? ', subnormal CFROM or CTO' : zone(precision, exponent, other, to);
      expect.ratio(`|result − a cto/cfrom| / (|a cto/cfrom| ulp)${where}`, error);
    };
    // CTO has any exponent at which the result is in range.
    const { least, most } = exponentRange(precision);
    const marks = landmarks(settings);
    const low = Math.max(Math.min(...marks), least + other - exponent);
    const high = Math.min(Math.max(...marks), most + other - exponent);
    for (const to of a.size > 1000 ? [other] : [other, low, high, random.integer(low, high)])
      judge(realAt(to, random), to);
    if (other === exponent && a.size <= 1000) for (const cto of [0, cfrom, -cfrom]) judge(cto, other);
  });
