/** The conversions, norms, products and triangular solves in RFP storage. */
import { distance, relative } from '../../../../checks/common/measure.ts';
import { inverseResidual, operatorOf } from '../../../../checks/solve/solve.ts';
import { sidedResidual } from '../../../../checks/triangular/triangular.ts';
import { scoped } from '../../../../matgen/matrix/arena.ts';
import { complex } from '../../../../matgen/matrix/complex.ts';
import type { Matrix } from '../../../../matgen/matrix/matrix.ts';
import { fromRfp, toRfp } from '../../../../matgen/matrix/rfp.ts';
import type { Test } from '../../../kit/index.ts';
import { diagonals, hermitianRfp, randomMatrices, widths, withDiagonal } from './problems.ts';
import * as r from './rfp.signatures.ts';

const LAYOUT = 'the result is the triangle in the documented layout';

const conversions: Test[] = [
  ...[r.trttf, r.tpttf].map((routine) =>
    randomMatrices.test(routine, ({ square: a, transr, uplo, call }) => {
      const { arf, expect } = call(routine, { transr, uplo, a });
      expect.that(LAYOUT, arf.equals(toRfp(a, { transr, uplo })));
    }),
  ),
  ...[r.tfttr, r.tfttp].map((routine) =>
    randomMatrices.test(routine, ({ square, n, transr, uplo, call }) => {
      const { a, expect } = call(routine, { transr, uplo, n, arf: toRfp(square, { transr, uplo }) });
      expect.that(LAYOUT, a.equals(square.triangle(uplo)));
    }),
  ),
  ...[r.trttp, r.tpttr].map((routine) =>
    randomMatrices
      .where(({ transr }) => transr === 'N')
      .test(routine, ({ square: a, uplo, call }) => {
        const { copy, expect } = call(routine, { uplo, a });
        expect.that(LAYOUT, copy.equals(a.triangle(uplo)));
      }),
  ),
];

const normOf = (a: Matrix, norm: string): number =>
  norm === 'M' ? a.normMax() : norm === 'F' || norm === 'E' ? a.normFrobenius() : a.norm1();

/** LANHF is LANHE in another storage, so it must ignore the imaginary parts of the diagonal as that does. */
const norms = randomMatrices
  .each({ norm: ['M', '1', 'O', 'I', 'F', 'E'], diagonal: diagonals })
  .test(r.lansf, ({ hermitian, n, transr, uplo, norm, diagonal, precision, settings, call }) => {
    const packed = hermitianRfp(hermitian, { transr, uplo, diagonal });
    // The norm stays finite, and the largest entries normal.
    const reach = Math.floor(-Math.log2(precision.safeMin * (n + 1) ** 2));
    const everyExponent = settings.level === 'stress' && n <= 6 && !diagonal;
    for (let exponent = -reach; exponent <= reach; exponent += everyExponent ? 1 : reach) {
      scoped(() => {
        const a = packed.scaled(2 ** exponent).rounded(precision);
        const { returns, expect } = call(r.lansf, { norm, transr, uplo, n, a });
        const expected = normOf(hermitian, norm) * 2 ** exponent;
        const name = norm === 'F' || norm === 'E' ? 'Frobenius norm' : 'norm';
        withDiagonal(expect, diagonal).ratio(
          `|${name} − result| / (norm n ulp)${Math.abs(exponent) > 30 ? ', far from 1' : ''}`,
          distance([expected], [returns], expected, Math.max(1, n)),
        );
      });
    }
  });

const triangles = randomMatrices.each({ diag: ['N', 'U'] });

// A unit diagonal is stored with other values than 1, which the routines must neither use nor change.

const inverse = triangles
  .each({
    zero: ({ n, diag }) => (diag === 'U' ? [0] : [...new Set([0, 1, n >> 1, (n >> 1) + 1, n].filter((k) => k <= n))]),
  })
  .test(r.tftri, ({ dominant, n, transr, uplo, diag, zero, precision, call }) => {
    const given = dominant.triangle(uplo);
    if (zero) given.set(zero - 1, zero - 1, 0);
    const { a, expect } = call(r.tftri, { transr, uplo, diag, n, a: toRfp(given, { transr, uplo }), info: zero });
    if (zero) return void expect.verdict(undefined);
    const result = fromRfp(a, n, { transr, uplo });
    expect.ratio(
      '|I − A⁻¹ A| / (κ n eps)',
      inverseResidual(operatorOf(given.triangle(uplo, diag)), result.triangle(uplo, diag), precision),
    );
    if (diag === 'U') expect.that('a unit diagonal is left alone', result.diagonal().equals(given.diagonal()));
  });

const solve = triangles
  .each({ side: ['L', 'R'], trans: ['N', 'C'], nrhs: widths, alpha: [0, 1, -0.75] })
  .test(r.tfsm, (current) => {
    const { dominant, n, transr, uplo, diag, side, trans, nrhs, shared, operand, precision, call } = current;
    const a = shared(transr + uplo, () => toRfp(dominant, current));
    const applied = shared(uplo + diag + trans, () => dominant.triangle(uplo, diag).op(trans));
    const b = side === 'L' ? operand(n, nrhs) : operand(nrhs, n);
    const alpha = complex(current.alpha, precision.complex && current.alpha < 0 ? 0.5 : 0);
    const { b: x, expect } = call(r.tfsm, { transr, side, uplo, trans, diag, alpha, a, b });
    if (alpha.re === 0) expect.that('α = 0 gives X = 0', x.normMax() === 0);
    else expect.ratio('|α B − op(A) X| / (|A| |X| n eps)', sidedResidual(side, applied, x, alpha, b));
  });

const scalars = { '0,0': [0, 0], '1,0': [1, 0], '0,1': [0, 1], '0,b': [0, -0.5], 'a,b': [-0.75, 1.25] };

const update = randomMatrices
  .each({
    trans: ['N', 'C'],
    k: widths,
    scalars: Object.keys(scalars) as (keyof typeof scalars)[],
    diagonal: diagonals,
  })
  .oneIn(({ diagonal }) => (diagonal ? 3 : 1))
  .test(r.sfrk, (current) => {
    const { hermitian, n, k, transr, uplo, trans, diagonal, shared, operand, call } = current;
    const [alpha, beta] = scalars[current.scalars];
    const a = trans === 'N' ? operand(n, k) : operand(k, n);
    const product = shared(`product ${transr}${uplo}${trans}${k}`, () =>
      toRfp(a.op(trans).times(a.op(trans), 'C'), current),
    );
    const given = shared(`C ${transr}${uplo}`, () => toRfp(hermitian, current));
    const stored = diagonal ? hermitianRfp(hermitian, current) : given;
    const { c, expect } = call(r.sfrk, { transr, uplo, trans, n, k, alpha, a, beta, c: stored });
    // The imaginary parts of the diagonal are set to zero, but as in HERK a call with nothing to do may leave them.
    const untouched = alpha * k === 0 && beta === 1 && c.equals(stored);
    const error = untouched ? 0 : c.plus(product, -alpha).plus(given, -beta).normMax();
    const size = Math.abs(alpha) * product.normMax() + Math.abs(beta) * given.normMax();
    withDiagonal(expect, diagonal).ratio(
      '|α A Aᴴ + β C − result| / ((|α A Aᴴ| + |β C|) k ulp)',
      relative(error, size, Math.max(1, k)),
    );
  });

export const kernelTests: readonly Test[] = [...conversions, norms, inverse, solve, update];
