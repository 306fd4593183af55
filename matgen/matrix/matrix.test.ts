import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isolated, lazy, scoped, used } from './arena.ts';
import { add, complex, conj, mul } from './complex.ts';
import { inverted, reflect, reflectorFor } from './householder.ts';
import { Matrix } from './matrix.ts';
import { precisions } from './precision.ts';
import { Random } from './random.ts';

const draw = (rows, cols, isComplex) =>
  new Random([rows, cols, 7, 1], precisions[isComplex ? 'z' : 'd']).matrix(rows, cols);

function naiveProduct(a, b) {
  return Matrix.build(a.rows, b.cols, true, (i, j) => {
    let sum = complex(0);
    for (let p = 0; p < a.cols; p++) sum = add(sum, mul(a.get(i, p), b.get(p, j)));
    return sum;
  });
}

describe('Matrix', () => {
  test('products agree with the triple loop for every shape, field and transpose', () => {
    const size = fc.integer({ min: 0, max: 13 });
    const property = fc.property(
      size,
      size,
      size,
      fc.boolean(),
      fc.boolean(),
      fc.constantFrom('N', 'T', 'C'),
      (m, n, k, ca, cb, trans) => {
        const [a, b] = [draw(m, k, ca), trans === 'N' ? draw(k, n, cb) : draw(n, k, cb)];
        expect(
          a
            .times(b, trans)
            .minus(naiveProduct(a, b.op(trans)))
            .normMax(),
        ).toBeLessThan(1e-14);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test('the packed product agrees too', () => {
    const [a, b] = [draw(135, 261, false), draw(261, 14, true)];
    expect(a.times(b).minus(naiveProduct(a, b)).normMax()).toBeLessThan(1e-12);
  });

  test.each([1, 2 ** 1000, 2 ** -1070])('norms are exact for 3-4-5 entries times %d', (s) => {
    const a = Matrix.fromRows([
      [complex(3 * s, 4 * s), 0],
      [complex(0, -12 * s), 0],
    ]);
    expect([a.norm1(), a.normInf(), a.normMax(), a.normFrobenius()]).toEqual([17 * s, 12 * s, 12 * s, 13 * s]);
  });

  test.each([false, true])('a NaN anywhere shows in every norm (complex: %s)', (isComplex) => {
    for (let k = 0; k < 9; k++) {
      const a = draw(3, 3, isComplex);
      a.set(k % 3, Math.floor(k / 3), isComplex ? 0 : Number.NaN, Number.NaN);
      expect([a.norm1(), a.normInf(), a.normMax(), a.normFrobenius()]).toEqual(Array(4).fill(Number.NaN));
    }
  });

  test('one triangle stands for a Hermitian matrix', () => {
    const a = draw(3, 3, true);
    const h = a.mirrored('L');
    expect([h.get(2, 0), h.get(0, 2), h.im(1, 1)]).toEqual([a.get(2, 0), conj(a.get(2, 0)), 0]);
  });

  test('a matrix over the limit is refused', () => {
    expect(() => Matrix.zeros(6000, 6000)).toThrow('2^25');
  });
});

test.each([false, true])('a reflector maps its column to β e₁ from either side (complex: %s)', (isComplex) => {
  const x = draw(7, 1, isComplex);
  const h = reflectorFor(x);
  const [column, row] = [x.copy(), x.adjoint()];
  reflect(column, 'L', inverted(h), 0, 0);
  reflect(row, 'R', h, 0, 0);
  expect(Math.abs(h.beta)).toBeCloseTo(x.normFrobenius(), 14);
  expect(column.minus(Matrix.identity(7, 1).scaled(h.beta)).norm1()).toBeLessThan(1e-14);
  expect(row.minus(Matrix.identity(1, 7).scaled(h.beta)).norm1()).toBeLessThan(1e-14);
});

test('a lazy matrix outlives the scope that first asked for it, and no longer than its isolation', () => {
  const before = used();
  isolated(() => {
    const kept = lazy(() => Matrix.identity(4));
    scoped(() => kept().norm1());
    Matrix.zeros(9, 9);
    expect(kept().norm1()).toBe(1);
  });
  expect(used()).toBe(before);
});

test('the random stream is x ← 33952834046453 x mod 2^48', () => {
  const random = new Random([1988, 1989, 1990, 1991], precisions.d);
  let x = [1988n, 1989n, 1990n, 1991n].reduce((sum, digit) => sum * 4096n + digit);
  for (let i = 0; i < 1000; i++) {
    x = (x * 33952834046453n) % 2n ** 48n;
    expect(random.uniform()).toBe(Number(x) / 2 ** 48);
  }
});

test.each(['s', 'd', 'c', 'z'])('a random matrix in %s is the stream, entry by entry', (letter) => {
  const [whole, single] = [0, 1].map(() => new Random([7, 8, 9, 11], precisions[letter]));
  const expected = Matrix.build(5, 3, precisions[letter].complex, () => single.scalar()).rounded(precisions[letter]);
  expect([whole.matrix(5, 3).equals(expected), whole.iseed]).toEqual([true, single.iseed]);
});
