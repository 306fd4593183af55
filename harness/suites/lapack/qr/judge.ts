/** The verdicts that every orthogonal factorization, and every product with its Q, gets. */
import { difference } from '../../../../checks/common/measure.ts';
import { orthogonality } from '../../../../checks/common/orthogonality.ts';
import { columnResidual, qrResidual } from '../../../../checks/qr/qr.ts';
import { applyBlocks, byRows, type Form, reflectorVectors } from '../../../../checks/qr/reflectors.ts';
import { Matrix, type Side, unitScale } from '../../../../matgen/matrix/matrix.ts';
import type { Random } from '../../../../matgen/matrix/random.ts';
import type { Draw, Expect } from '../../../kit/index.ts';
import type { Drawn } from './problems.ts';

export const ORTHOGONAL = '|I − Qᴴ Q| / (m eps)';
const PRODUCT = '|op(Q) C − result| / (|C| m eps)';

/** A matrix that is stored by rows, as it would be by columns, and back. */
export const byColumns = (form: Form, a: Matrix): Matrix => (byRows(form) ? a.adjoint() : a);

/** The R of a matrix factored by columns, without its zero rows. */
export const upperFactor = (factored: Matrix): Matrix =>
  factored.block(0, 0, Math.min(factored.rows, factored.cols), factored.cols).triangle('U');

export function withNorm(a: Matrix, norm: number): Matrix {
  const near = a.scaled(unitScale(a.normMax()));
  return near.scaled(norm / (near.normFrobenius() || 1));
}

export type Circumstances = Pick<Drawn & Draw, 'edge' | 'settings'>;

/** Judges A = Q R, to which the other forms are turned first. Tells whether more may be built on the factors. */
export function judgeFactors(
  expect: Expect,
  { edge, settings }: Circumstances,
  a: Matrix,
  q: Matrix,
  r: Matrix,
): boolean {
  const orthogonal = expect.ratio(ORTHOGONAL + edge, orthogonality(q, q.rows / 2));
  if (!expect.ratio(`|A − Q R| / (|A| m eps)${edge}`, qrResidual(a, q, r))) return false;
  if (settings.level !== 'stress') return orthogonal;
  return expect.ratio(`|aⱼ − Q rⱼ| / (|aⱼ| m eps)${edge}`, columnResidual(a, q, r, settings.precision)) && orthogonal;
}

/** The first k columns of the Q with these k vectors and blocks. */
export const blockProduct = (v: Matrix, t: Matrix): Matrix =>
  applyBlocks(v, t, 'L', 'N', Matrix.identity(v.rows, v.cols));

/** Judges what GEQRT or GELQT returns, and gives the vectors as columns if that is right. */
export function judgeCompact(
  form: Form,
  problem: Drawn & Draw,
  result: { a: Matrix; t: Matrix; expect: Expect },
): Matrix | undefined {
  const factored = byColumns(form, result.a);
  const r = upperFactor(factored);
  const v = reflectorVectors('QR', factored, r.rows);
  return judgeFactors(result.expect, problem, byColumns(form, problem.a), blockProduct(v, result.t), r) ? v : undefined;
}

export interface Operand {
  readonly side: Side;
  readonly trans: 'N' | 'C';
  readonly c: Matrix;
}

/** Past this a C that Q is applied to gets no wider, since that only costs time. */
export const MOST_FREE = 150;

/**
 * A matrix for each of the four products with a Q of this order. On each side one has `usual` as its other dimension,
 * and the other anything from 1 to well past a small order.
 */
export function operands(order: number, usual: number, random: Random): Operand[] {
  return (['L', 'R'] as const).flatMap((side) => {
    const plain = random.integer(0, 1);
    return (['N', 'C'] as const).map((trans, k) => {
      const free = k === plain ? Math.min(usual, MOST_FREE) : random.integer(1, 13);
      return { side, trans, c: randomOperand(side, order, free, random) };
    });
  });
}

export function judgeProduct(expect: Expect, side: Side, expected: Matrix, result: Matrix, edge = ''): void {
  expect.ratio(PRODUCT + edge, difference(expected, result, (side === 'L' ? expected.rows : expected.cols) / 2));
}

/** op(Q) C or C op(Q) for the blocks of a QR or an LQ factorization, whose Q is the adjoint of their product. */
export const blocksTimes = (form: Form, v: Matrix, t: Matrix, { side, trans, c }: Operand): Matrix =>
  applyBlocks(v, t, side, (trans === 'C') === byRows(form) ? 'N' : 'C', c);

/** A random C, to be multiplied from this side by a matrix of this order. */
export const randomOperand = (side: Side, order: number, other: number, random: Random): Matrix =>
  side === 'L' ? random.matrix(order, other) : random.matrix(other, order);

/** op(Q) C or C op(Q), for a Q that has been formed. */
export const formedTimes = (q: Matrix, side: Side, trans: 'N' | 'C', c: Matrix): Matrix =>
  side === 'L' ? q.op(trans).times(c) : c.times(q, trans);
