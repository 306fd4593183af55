/** The conversions between forms of the factors, and the level 2 BLAS for complex symmetric matrices. */

import { relative } from '../../../../checks/common/measure.ts';
import { blockFactors, congruenceResidual, pivotBlocks } from '../../../../checks/indefinite/indefinite.ts';
import { abs, complex } from '../../../../matgen/matrix/complex.ts';
import { orders, sweep, type Test } from '../../../kit/index.ts';
import type { Systems } from '../solve/variant.ts';
import { type spmv, type spr, sy, type syconv, syconvf, syconvfRook } from './indefinite.signatures.ts';
import { isZeroOutsideBlocks, RESIDUAL } from './variants.ts';

export const conversionTest = (routine: typeof syconv | typeof syconvf | typeof syconvfRook, problems: Systems): Test =>
  problems.test(routine, ({ a, uplo = 'L', call }) => {
    const rook = routine === syconvfRook;
    // From the unblocked routines, so that a fault of the blocked ones is not blamed on the conversion.
    const stored = call(rook ? sy.tf2Rook : sy.tf2, { uplo, a, info: 'any' });
    const blocks = pivotBlocks(uplo, stored.ipiv, rook);
    if (!blocks) return;
    const converted = call(routine, { uplo, way: 'C', a: stored.a, ipiv: stored.ipiv });
    const { e, expect } = converted;
    const ipiv = 'ipiv' in converted ? converted.ipiv : stored.ipiv;
    expect.ratio(RESIDUAL, congruenceResidual(a, blockFactors({ uplo, a: converted.a, ipiv, e }, blocks, 'T'), 'T'));
    expect.that('E is zero outside the 2×2 blocks', isZeroOutsideBlocks(e, blocks));
    if (routine === syconvf) {
      const same = JSON.stringify(pivotBlocks(uplo, ipiv, true)) === JSON.stringify(blocks);
      const seen = (): string => `${stored.ipiv.slice(0, 50)} became ${ipiv.slice(0, 50)}`;
      // Malformed pivots would send the way back outside A.
      if (!expect.that('IPIV has the form of SYTRF_RK', same, seen)) return;
    }
    const back = call(routine, { uplo, way: 'R', a: converted.a, ipiv, e });
    const restored = back.a.equals(stored.a) && (!('ipiv' in back) || String(back.ipiv) === String(stored.ipiv));
    expect.that("WAY = 'R' undoes WAY = 'C'", restored);
  });

const operands = sweep({ n: orders() })
  .generate(
    ({ n, random }) => ({ a: random.matrix(n, n).mirrored('L', 'T'), x: random.matrix(n, 1), y: random.matrix(n, 1) }),
    'complex symmetric, with random entries',
  )
  .each({ uplo: ['U', 'L'] })
  .sample({ incx: [1, 2, -1, -3] }, ({ n }, { level }) => (level === 'quick' || n > 20 ? 1 : Infinity));

const scalars = { zero: complex(0), one: complex(1), other: complex(0.75, -0.5) };
const kinds = ['zero', 'one', 'other'] as const;

export const productTest = (routine: typeof spmv): Test =>
  operands
    .each({ incy: ({ incx }) => (incx === 1 ? [1, -2] : [-incx]), alpha: kinds, beta: kinds })
    .test(routine, ({ a, x, y, n, uplo, incx, incy, call, ...kind }) => {
      const [alpha, beta] = [scalars[kind.alpha], scalars[kind.beta]];
      const result = call(routine, { uplo, alpha, a, x, incx, beta, y, incy });
      const error = a.times(x).scaled(alpha).plus(y.scaled(beta)).minus(result.y).norm1();
      const size = abs(alpha) * a.norm1() * x.norm1() + abs(beta) * y.norm1();
      result.expect.ratio('|α A x + β y − result| / ((|α A| |x| + |β y|) n ulp)', relative(error, size, n));
    });

export const updateTest = (routine: typeof spr): Test =>
  operands.each({ alpha: kinds }).test(routine, ({ a, x, uplo, incx, call, ...kind }) => {
    const alpha = scalars[kind.alpha];
    const result = call(routine, { uplo, alpha, x, incx, a });
    const update = x.scaled(alpha).times(x, 'T');
    const error = a.plus(update).triangle(uplo).minus(result.a).norm1();
    result.expect.ratio('|A + α x xᵀ − result| / ((|A| + |α x xᵀ|) ulp)', relative(error, a.norm1() + update.norm1()));
  });
