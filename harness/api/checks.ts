/** Checks for the caller's own results. Each gives ulp-scaled ratios: of order 1 when right, and NaN or large when not. */

import { type Measure, ratioOf } from '../../checks/common/measure.ts';
import { orthogonality as columnOrthogonality, rowOrthogonality } from '../../checks/common/orthogonality.ts';
import {
  decompositionResidual,
  reductionFactor,
  subspaceResiduals,
  type Tridiagonal,
} from '../../checks/symmetric/decomposition.ts';
import { isolated } from '../../matgen/matrix/arena.ts';
import type { Matrix } from '../../matgen/matrix/matrix.ts';
import type { Letter } from '../../matgen/matrix/precision.ts';
import { Refusal } from '../../matgen/matrix/refusal.ts';
import { fromPlain, type PlainMatrix, precisionNamed } from '../input/matrices/plain.ts';

interface Decomposition {
  /** Whose ulp scales the ratios. Default 'd'. */
  readonly precision?: Letter;
  readonly a: PlainMatrix;
  /** The triangle of `a`, and of `v`, that holds the data. Without it all of `a` is read. */
  readonly uplo?: 'U' | 'L';
  /** S has the diagonal d, and with e (KBAND = 1) that off-diagonal. */
  readonly d: ArrayLike<number>;
  readonly e?: ArrayLike<number>;
}

function shaped(name: string, given: PlainMatrix, rows: number, cols: number): Matrix {
  if (given.rows === rows && given.cols === cols) return fromPlain(name, given);
  throw new Refusal(`${name} is ${given.rows}×${given.cols}, and must be ${rows}×${cols}`);
}

function parts({ precision = 'd', a, uplo, d, e }: Decomposition): {
  a: Matrix;
  s: Tridiagonal;
  ratio: (measure: Measure) => number;
} {
  if (e && e.length < d.length - 1) throw new Refusal(`e has ${e.length} entries, and must have ${d.length - 1}`);
  const matrix = shaped('a', a, a.rows, a.rows);
  const s = { d: Array.from(d), e: e && Array.from(e) };
  return {
    a: uplo ? matrix.mirrored(uplo) : matrix,
    s,
    ratio: (measure) => ratioOf(measure, precisionNamed(precision)),
  };
}

/**
 * A = U S Uᴴ for a Hermitian A. Give `u` (ITYPE 1), the reflectors `v` and `tau` of a reduction (ITYPE 2), or both
 * (ITYPE 3). `residual` is |A − U S Uᴴ| / (|A| n ulp). `orthogonality` is |I − U Vᴴ| / (n ulp), with the one that is
 * given standing for both.
 */
export function syt21(
  args: Decomposition & { readonly u?: PlainMatrix; readonly v?: PlainMatrix; readonly tau?: PlainMatrix },
): { residual: number; orthogonality: number } {
  return isolated(() => {
    const { a, s, ratio } = parts(args);
    const { uplo, v, tau } = args;
    const n = a.rows;
    if (s.d.length !== n) throw new Refusal(`d has ${s.d.length} entries, and must have ${n}`);
    if (v && (!uplo || !tau || tau.rows * tau.cols < n - 1))
      throw new Refusal(`v needs uplo, and tau with ${n - 1} entries`);
    const product = v && uplo && tau && reductionFactor(uplo, shaped('v', v, n, n), fromPlain('tau', tau));
    const u = args.u ? shaped('u', args.u, n, n) : product;
    if (!u) throw new Refusal('syt21 needs u, or v and tau');
    return { residual: ratio(decompositionResidual(a, u, s)), orthogonality: ratio(rowOrthogonality(u, product)) };
  });
}

/**
 * A U = U S for some of the columns. `projected` is |Uᴴ A U − S| / (|A| n ulp), `residual` is |A U − U S| / (|A| n ulp),
 * and `orthogonality` is |I − Uᴴ U| / (n ulp).
 */
export function syt22(args: Decomposition & { readonly u: PlainMatrix }): {
  projected: number;
  residual: number;
  orthogonality: number;
} {
  return isolated(() => {
    const { a, s, ratio } = parts(args);
    const u = shaped('u', args.u, a.rows, s.d.length);
    const { projected, direct } = subspaceResiduals(a, u, s);
    return { projected: ratio(projected), residual: ratio(direct), orthogonality: ratio(columnOrthogonality(u)) };
  });
}

/** |I − Qᴴ Q| / (m ulp) for an m×n matrix Q. */
export function orthogonality({
  q,
  precision = 'd',
}: {
  readonly q: PlainMatrix;
  readonly precision?: Letter;
}): number {
  return isolated(() => ratioOf(columnOrthogonality(fromPlain('q', q)), precisionNamed(precision)));
}
