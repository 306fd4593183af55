import { describe, expect, test } from 'vitest';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import { precisions } from '../../matgen/matrix/precision.ts';
import { Random } from '../../matgen/matrix/random.ts';
import {
  applyBlocks,
  applyReflectors,
  reflectorProduct,
  reflectorVectors,
  tallProduct,
  triangularFactor,
} from './reflectors.ts';

const random = new Random([1, 2, 3, 5], precisions.z);
const gap = (x, y) => x.minus(y).normMax();
const one = { re: 1, im: 0 };
const zero = { re: 0, im: 0 };
const bar = ({ re, im }) => ({ re, im: -im });

/** Q of order 5 from two reflectors, entry by entry as the documentation of each factorization spells it out. */
function documented(form, a, tau) {
  const entry = {
    QR: (i, j) => (i < j ? zero : i === j ? one : a.get(i, j)),
    LQ: (i, j) => (i < j ? zero : i === j ? one : bar(a.get(j, i))),
    QL: (i, j) => (i > 3 + j ? zero : i === 3 + j ? one : a.get(i, a.cols - 2 + j)),
    RQ: (i, j) => (i > 3 + j ? zero : i === 3 + j ? one : bar(a.get(a.rows - 2 + j, i))),
  }[form];
  const [h1, h2] = [0, 1].map((j) => {
    const v = Matrix.build(5, 1, true, (i) => entry(i, j));
    return Matrix.identity(5).minusProduct(v.scaled(tau.get(j)), v, 'C');
  });
  return { QR: h1.times(h2), QL: h2.times(h1), LQ: h2.adjoint().times(h1, 'C'), RQ: h1.adjoint().times(h2, 'C') }[form];
}

describe.each(['QR', 'QL', 'LQ', 'RQ'])('%s', (form) => {
  const a = form[0] === 'Q' ? random.matrix(5, 3) : random.matrix(3, 5);
  const tau = random.matrix(2, 1);
  const q = documented(form, a, tau);

  test('Q and its part', () => {
    expect(gap(reflectorProduct(form, a, tau), q)).toBeLessThan(1e-13);
    const [top, left] = { QR: [0, 0], QL: [0, 2], LQ: [0, 0], RQ: [2, 0] }[form];
    expect(gap(reflectorProduct(form, a, tau, 3), q.block(top, left, a.rows, a.cols))).toBeLessThan(1e-13);
  });

  test.each(['N', 'C'])('products with TRANS = %s', (trans) => {
    const c = random.matrix(5, 5);
    expect(gap(applyReflectors(form, a, tau, 'L', trans, c), q.op(trans).times(c))).toBeLessThan(1e-13);
    expect(gap(applyReflectors(form, a, tau, 'R', trans, c), c.times(q, trans))).toBeLessThan(1e-13);
  });
});

test('the triangle of a tall and of a wide matrix', () => {
  const kept = (form, m, n) =>
    triangularFactor(
      form,
      Matrix.build(m, n, false, () => 1),
    )
      .toArray()
      .join('');
  expect([kept('QR', 3, 2), kept('QL', 3, 2), kept('LQ', 3, 2), kept('RQ', 3, 2)]).toEqual([
    '100110',
    '011001',
    '111011',
    '110111',
  ]);
  expect([kept('QR', 2, 3), kept('QL', 2, 3), kept('LQ', 2, 3), kept('RQ', 2, 3)]).toEqual([
    '101111',
    '111101',
    '110100',
    '001011',
  ]);
});

test.each(['N', 'C'])('blocks with a ragged last one, TRANS = %s', (trans) => {
  const [v, t, c] = [reflectorVectors('QR', random.matrix(5, 3), 3), random.matrix(2, 3), random.matrix(5, 5)];
  const block = (vj, tj) => Matrix.identity(5).minusProduct(vj.times(tj), vj, 'C');
  const q = block(v.columns(0, 2), t.columns(0, 2).triangle('U')).times(block(v.columns(2), t.block(0, 2, 1, 1)));
  expect(gap(applyBlocks(v, t, 'L', trans, c), q.op(trans).times(c))).toBeLessThan(1e-13);
  expect(gap(applyBlocks(v, t, 'R', trans, c), c.times(q, trans))).toBeLessThan(1e-13);
});

test('row blocks with a ragged last one', () => {
  // Rows 0 to 2, then 3 and 4, then 5: each block is one reflector, which also acts on row 0.
  const [a, t] = [random.matrix(6, 1), random.matrix(1, 3)];
  const [h1, h2, h3] = [[1, 2], [3, 4], [5]].map((own, k) => {
    const v = Matrix.build(6, 1, true, (i) => (i === 0 ? one : own.includes(i) ? a.get(i) : zero));
    return Matrix.identity(6).minusProduct(v.scaled(t.get(0, k)), v, 'C');
  });
  expect(gap(tallProduct(a, t, 3), h1.times(h2).times(h3).columns(0, 1))).toBeLessThan(1e-13);
});
