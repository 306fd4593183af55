/** Very tall and very long problems, for the routines whose work and whose check grow no faster than the length. */
import { difference, distance, relative } from '../../../checks/common/measure.ts';
import { complex } from '../../../matgen/matrix/complex.ts';
import { Matrix } from '../../../matgen/matrix/matrix.ts';
import type { Random } from '../../../matgen/matrix/random.ts';
import { type Settings, sweep, type Test } from '../../kit/index.ts';
import { lacpy } from '../lapack/auxiliary/arrays.signatures.ts';
import { lange } from '../lapack/auxiliary/norms.signatures.ts';
import { larf } from '../lapack/auxiliary/transforms.signatures.ts';
import { gelqf, geqrf } from '../lapack/qr/classic.signatures.ts';
import { ptsv } from '../lapack/solve/cholesky.signatures.ts';
import { getrf, gtsv } from '../lapack/solve/lu.signatures.ts';
import { bdsqr } from '../lapack/svd/bidiagonal.signatures.ts';

/** Kernels go by blocks of a few thousand rows, 6 N² passes 2³¹ at 18919, and N itself 2¹⁶ and N² 2³² at the last. */
const [BLOCKS, SIX_SQUARES, LONGEST] = [8192, 18_919, 70_001];

const ofLengths = (...lengths: number[]) =>
  sweep({ length: (_: unknown, { level, sizes }: Settings) => (level === 'stress' && !sizes ? lengths : []) })
    .generate(
      () => ({}),
      ({ length }) => `one side of length ${length}`,
    )
    .each({ manner: ['long'] });

const long = ofLengths(BLOCKS, SIX_SQUARES, LONGEST);
const thin = long.each({ width: [1, 2, 5] });
const eitherWay = thin.each({ form: ['tall', 'wide'] });

/** Entries of ±1 and ±2, whose sums of products are exact in any order. None is zero, so each of them counts. */
function smallWholeNumbers(rows: number, cols: number, random: Random): Matrix {
  const part = (): number => random.integer(-1, 2) || -2;
  return Matrix.build(rows, cols, random.precision.complex, () => complex(part(), part()));
}

const shaped = (tall: Matrix, form: string): Matrix => (form === 'tall' ? tall : tall.op('T'));

const reflection = eitherWay.each({ side: ['L', 'R'] }).test(larf, ({ length, width, form, side, call, random }) => {
  const c = shaped(smallWholeNumbers(length, width, random), form);
  const v = smallWholeNumbers(side === 'L' ? c.rows : c.cols, 1, random);
  v.set(0, 0, 1);
  const result = call(larf, { side, v, incv: 1, tau: 2, c });
  const change = side === 'L' ? v.times(v.adjoint().times(c)) : c.times(v).times(v, 'C');
  const expected = c.plus(change, -2);
  const error = relative(expected.minus(result.c).normMax(), expected.normMax());
  result.expect.ratio('max |C − H C| / (max |H C| ulp) for a long C', error);
});

const copy = eitherWay.test(lacpy, ({ length, width, form, call, random }) => {
  const a = shaped(random.matrix(length, width), form);
  const { b, expect } = call(lacpy, { uplo: 'A', a });
  expect.that('B is a copy of a long A', b.equals(a));
});

const norm = eitherWay
  .each({ norm: ['M', '1', 'I', 'F'] })
  .test(lange, ({ length, width, form, norm, call, random }) => {
    // The last entry outweighs the others, so that no norm comes out right without it.
    const a = shaped(smallWholeNumbers(length, width, random).realPart(), form);
    a.set(a.rows - 1, a.cols - 1, 1024);
    const { returns, expect } = call(lange, { norm, a });
    const exact = { M: a.normMax(), 1: a.norm1(), I: a.normInf(), F: a.normFrobenius() }[norm];
    expect.ratio('|norm − exact| / (norm length ulp) for a long A', distance([exact], [returns], exact, length));
  });

/** Q is unitary, so R holds the inner products of the columns. */
const orthogonal = [geqrf, gelqf].map((routine) =>
  thin.test(routine, ({ length, width, call, random }) => {
    const tall = random.matrix(length, width);
    const { a, expect } = call(routine, { a: routine === geqrf ? tall : tall.adjoint() });
    const r = (routine === geqrf ? a : a.adjoint()).block(0, 0, width, width).triangle('U');
    const error = difference(tall.adjoint().times(tall), r.adjoint().times(r), length);
    expect.ratio('|AᴴA − RᴴR| / (|AᴴA| length ulp) for a long A', error);
  }),
);

const elimination = eitherWay.test(getrf, ({ length, width, form, call, random }) => {
  const given = shaped(random.matrix(length, width), form);
  const { a, ipiv, expect } = call(getrf, { a: given });
  const order = Array.from({ length: a.rows }, (_, i) => i);
  for (const [i, pivot] of ipiv.entries()) [order[i], order[pivot - 1]] = [order[pivot - 1], order[i]];
  const [l, u] = [a.block(0, 0, a.rows, width).triangle('L', 'U'), a.block(0, 0, width, a.cols).triangle('U')];
  const error = relative(given.pickRows(order).minusProduct(l, u).normMax(), l.normMax() * u.normMax(), width);
  expect.ratio('max |P A − L U| / (max |L| max |U| width ulp) for a long A', error);
});

/** With 4 on the diagonal and 1 beside it, the condition number is below 3. */
const tridiagonal = [gtsv, ptsv].map((routine) =>
  long.test(routine, ({ length: n, call, random }) => {
    const x = smallWholeNumbers(n, 2, random);
    const b = x.scaled(4);
    b.setBlock(1, 0, b.block(1, 0, n - 1, 2).plus(x.block(0, 0, n - 1, 2)));
    b.setBlock(0, 0, b.block(0, 0, n - 1, 2).plus(x.block(1, 0, n - 1, 2)));
    const [d, e] = [Array<number>(n).fill(4), Array<number>(n - 1).fill(1)];
    const result = routine === gtsv ? call(gtsv, { n, dl: e, d, du: e, b }) : call(ptsv, { n, d, e, b });
    const error = relative(result.b.minus(x).normMax(), x.normMax(), 3);
    result.expect.ratio('max |X − exact| / (max |X| κ ulp) for a long A', error);
  }),
);

/** Diagonal but for its first block, [N 1; 0 N − 1], whose singular values have a known sum and product. */
const bidiagonal = ofLengths(SIX_SQUARES).test(bdsqr, ({ length: n, call, random }) => {
  const d = Array.from({ length: n }, (_, i) => n - i);
  const e = d.slice(1).map((_, i) => Number(i === 0));
  const c = random.matrix(n, 1);
  const result = call(bdsqr, { uplo: 'U', n, ncc: 1, d, e, c });
  const larger = (Math.hypot(2 * n - 1, 1) + Math.SQRT2) / 2;
  const exact = [larger, (n * (n - 1)) / larger, ...d.slice(2)];
  result.expect.ratio('max |σ − exact| / (σ₁ ulp) for a long B', distance(exact, result.d));
  result.expect.ratio(
    '||QᴴC| − |C|| / (|C| ulp) for a long B',
    distance([c.normFrobenius()], [result.c.normFrobenius()]),
  );
});

export const longProblems: readonly Test[] = [
  reflection,
  copy,
  norm,
  ...orthogonal,
  elimination,
  ...tridiagonal,
  bidiagonal,
];
