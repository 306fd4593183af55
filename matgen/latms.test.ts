import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { latms, latmt } from './latms.ts';
import { scoped } from './matrix/arena.ts';
import { Matrix } from './matrix/matrix.ts';
import { packed } from './matrix/packing.ts';
import { letters, precisions } from './matrix/precision.ts';
import { Random } from './matrix/random.ts';
import { Refusal } from './matrix/refusal.ts';
import { realLatm1 } from './spectrum.ts';

const stream = (letter = 'd', seed = 0) => new Random([seed, 2, 3, 5], precisions[letter]);
const sum = (values) => values.reduce((x, y) => x + y, 0);

/** The traces of B, B², … fix the eigenvalues of B. */
function expectEigenvalues(b, values, ulp) {
  let power = b;
  for (let k = 1; k <= 4; k++, power = power.times(b)) {
    const error = sum(power.diagonal().toArray()) - sum(values.map((x) => x ** k));
    expect(Math.abs(error)).toBeLessThan(8 * k * values.length * ulp);
  }
}

describe('latms', () => {
  test('gives the spectrum, the band and the symmetry asked for, at any scale', () => {
    const size = fc.integer({ min: 1, max: 20 });
    const width = fc.nat(20);
    const draws = fc.record({
      letter: fc.constantFrom(...letters),
      sym: fc.constantFrom(...'NNHPS'),
      m: size,
      n: size,
      kl: width,
      ku: width,
      mode: fc.constantFrom(1, -1, 2, -2, 3, -3, 4, 5),
      pack: fc.constantFrom('N', 'Z'),
      power: fc.constantFrom(0, 0.5, -0.5),
      digits: fc.constantFrom(0.05, 1),
      seed: fc.nat(4095),
    });
    const holds = ({ letter, power, digits, seed, ...drawn }) => {
      const { ulp, safeMin, complex } = precisions[letter];
      const { sym, m, kl } = drawn;
      const options = { ...drawn, ...(sym === 'N' ? {} : { n: m, ku: kl }) };
      const dmax = (safeMin / ulp) ** (2 * power);
      const { a, d } = latms({ ...options, cond: ulp ** -digits, dmax }, stream(letter, seed));
      expect(a.complex).toBe(complex);
      expect(a.equals(a.rounded(precisions[letter]).band(kl, options.ku))).toBe(true);
      const [unit, values] = [a.scaled(1 / dmax), d.map((x) => x / dmax)];
      const hermitian = sym !== 'N' && !(sym === 'S' && complex);
      if (sym !== 'N') expect(a.equals(a.op(hermitian ? 'C' : 'T'))).toBe(true);
      if (hermitian) expectEigenvalues(unit, values, ulp);
      else
        expectEigenvalues(
          unit.times(unit, 'C'),
          values.map((x) => x * x),
          2 * ulp,
        );
    };
    fc.assert(
      fc.property(draws, (drawn) => scoped(() => holds(drawn))),
      { seed: 1, numRuns: 2000 },
    );
  });

  test('the modes spread the values as documented', () => {
    const spread = (mode) => realLatm1({ n: 4, mode, cond: 8, dmax: 16 }, stream());
    const expected = { 1: [16, 2, 2, 2], 2: [16, 16, 16, 2], 3: [16, 8, 4, 2], [-4]: [2, 20 / 3, 34 / 3, 16] };
    for (const [mode, values] of Object.entries(expected)) {
      expect(spread(Number(mode))).toEqual(values.map((x) => expect.closeTo(x, 13)));
    }
  });

  test('latmt fills the spectrum up with zeros', () => {
    const { a, d } = latmt({ m: 5, n: 5, sym: 'P', mode: 3, cond: 4, rank: 3 }, stream('z'));
    expect(d).toEqual([1, 0.5, 0.25, 0, 0]);
    expectEigenvalues(a, d, 2 ** -52);
  });

  test('an empty matrix draws nothing', () => {
    const random = stream();
    expect(latms({ m: 0, n: 3, mode: 5 }, random).a.cols).toBe(3);
    expect(random.iseed).toEqual(stream().iseed);
  });

  test.each([
    ['m', { m: -1 }],
    ['n', { n: 1.5 }],
    ['m', { m: 4, sym: 'H' }],
    ['dist', { dist: 'D' }],
    ['sym', { sym: 'X' }],
    ['d', { d: [1, 2] }],
    ['mode', { mode: 7 }],
    ['cond', { cond: 0.5 }],
    ['cond', { cond: Number.NaN }],
    ['dmax', { dmax: 1e39 }],
    ['kl', { kl: -1 }],
    ['ku', { sym: 'P', kl: 1, ku: 2 }],
    ['pack', { pack: 'U' }],
    ['pack', { pack: 'Q' }],
    ['pack', { pack: 'R', kl: 0 }],
    ['lda', { lda: 2 }],
  ])('refuses a wrong %s in %j', (name, wrong) => {
    const call = () => latms({ m: 3, n: 3, ...wrong }, stream('s'));
    expect(call).toThrow(Refusal);
    expect(call).toThrow(new RegExp(`^${name} must`));
  });
});

test.each([
  ['U', [1, 0, 0, 2, 4, 0, 0, 5, 7]],
  ['C', [1, 2, 4, 0, 5, 7]],
  ['R', [1, 3, 0, 4, 6, 7]],
  ['B', [1, 3, 4, 6, 7, 0]],
  ['Q', [0, 1, 2, 4, 5, 7]],
  ['Z', [0, 1, 3, 2, 4, 6, 5, 7, 0]],
])('pack %s lays out a tridiagonal matrix', (pack, expected) => {
  const a = Matrix.fromDiagonals(3, 3, { 0: [1, 4, 7], 1: [2, 5], [-1]: [3, 6] });
  expect(packed(a, pack, 1, 1).toArray()).toEqual(expected);
});
