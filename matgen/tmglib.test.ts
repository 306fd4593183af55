import { describe, expect, test } from 'vitest';
import { installed, lacks } from '../fixtures/testing/libraries.ts';
import { netlibLatme, netlibLatmr, netlibLatms, netlibUnitary } from '../fixtures/testing/tmglib.ts';
import { latme } from './latme.ts';
import { latmr } from './latmr.ts';
import { latms, latmt } from './latms.ts';
import { scoped } from './matrix/arena.ts';
import { scale, toComplex } from './matrix/complex.ts';
import { Matrix } from './matrix/matrix.ts';
import { packed, packedRows } from './matrix/packing.ts';
import { letters, precisions } from './matrix/precision.ts';
import { Random } from './matrix/random.ts';
import { large, laror } from './unitary.ts';

/** Rounding, in ulps of the largest entry or singular value. */
const ROUNDING = 200;

/** Calls `trial` with a seeded source of arguments, an ISEED and our stream from it. */
function sweep(precision, count, trial) {
  const source = new Random([1988, 1989, 1990, 1991], precision);
  const pick = (choices) => choices[source.integer(0, choices.length - 1)];
  const size = () => source.integer(1, pick([4, 12, 12, 40]));
  const values = (n) => source.matrix(n, 1);
  for (let k = 0; k < count; k++) {
    const iseed = [source.integer(0, 4095), source.integer(0, 4095), source.integer(0, 4095), 2 * (k % 2048) + 1];
    const random = new Random(iseed, precision);
    scoped(() => trial({ pick, size, values, between: source.integer.bind(source), iseed, random }));
  }
}

function shapeFor(sym, { pick, size, between }) {
  const m = size();
  const n = sym === 'N' ? pick([m, size()]) : m;
  const width = (order) => pick([0, 1, between(0, order), between(0, order), order]);
  const kl = width(m);
  return { m, n, kl, ku: sym === 'N' ? width(n) : kl };
}

const distance = (a, b) => a.minus(b).normMax();

/**
 * How far libtmglib's own matrix moves when its input moves by a few ulps. Reducing to a band, or chasing a bulge,
 * turns vectors of any length into unit ones, so that short ones magnify the rounding in them.
 */
function unsteadiness(theirs, precision, redraw) {
  const noise = new Random([0, 0, 0, 1], precision);
  const nudge = (x) => x * (1 + noise.integer(-4, 4) * precision.ulp);
  const moves = Array.from({ length: 12 }, () => distance(redraw(nudge), theirs));
  return Math.max(...moves);
}

function expectSame(ours, theirs, random, allowed, what) {
  const label = JSON.stringify(what);
  expect(theirs.info, label).toBe(0);
  expect(random.iseed, label).toEqual(theirs.iseed);
  expect(distance(ours, theirs.a), label).toBeLessThanOrEqual(allowed);
}

describe.skipIf(lacks(installed.tmglib, installed.reference)).each(letters)('libtmglib in precision %s', (letter) => {
  const precision = precisions[letter];
  const { ulp, complex } = precision;
  const rounding = ROUNDING * ulp;

  test('latms', () => {
    let unsteady = 0;
    const count = 1200;
    sweep(precision, count, (source) => {
      const { pick, between, values, iseed, random } = source;
      const sym = pick('NNNHPS');
      const shape = shapeFor(sym, source);
      const { m, n, kl, ku } = shape;
      const triangular = m === n ? `${kl === 0 ? 'CQ' : ''}${ku === 0 ? 'R' : ''}` : '';
      const pack = pick(sym === 'N' ? `NZ${triangular}` : 'NULCRBQZ');
      const lda = packedRows(pack, shape) + ('BQZ'.includes(pack) ? pick([0, m]) : 0);
      const spectrum = { mode: between(-6, 6), cond: pick([2, 100, 1 / ulp]), dmax: pick([1, -3, 2 ** -40, 2 ** 40]) };
      const options = { ...shape, ...spectrum, sym, pack, lda, dist: pick('USN'), d: values(m).toArray() };
      const theirs = netlibLatms(options, iseed, precision);
      const ours = latms(options, random);
      const norm = theirs.d.normMax();
      expect(distance(Matrix.column(ours.d), theirs.d)).toBeLessThanOrEqual(rounding * norm);
      const a = packed(ours.a, pack, kl, ku);
      let allowed = rounding * norm;
      const full = kl >= m - 1 && ku >= n - 1 && lda >= m;
      if (!full && distance(a, theirs.a) > allowed) {
        unsteady++;
        // Among repeated values those vectors can be pure rounding noise. Only the spectrum (latms.test.ts) is fixed.
        const repeats = [1, 2].includes(Math.abs(options.mode));
        if (repeats) return expect(random.iseed).toEqual(theirs.iseed);
        const rest = netlibLatms({ ...options, kl: 0, ku: 0 }, iseed, precision).iseed;
        const redraw = (nudge) =>
          netlibLatms({ ...options, mode: 0, d: theirs.d.toArray().map(nudge) }, rest, precision).a;
        allowed = 20 * unsteadiness(theirs.a, precision, redraw);
      }
      expectSame(a, theirs, random, allowed, { ...options, iseed });
    });
    expect(unsteady).toBeLessThan(count / 10);
  });

  test('latmt', () => {
    sweep(precision, 100, ({ pick, size, between, iseed, random }) => {
      const n = size();
      const shape = { m: n, n, kl: n, ku: n, pack: 'N', lda: n, sym: pick('NHPS'), rank: between(1, n) };
      const options = { ...shape, dist: 'S', d: [], mode: between(1, 3), cond: 100, dmax: 1 };
      expectSame(latmt(options, random).a, netlibLatms(options, iseed, precision), random, rounding, options);
    });
  });

  test('latmr', () => {
    sweep(precision, 1200, (source) => {
      const { pick, between, values, iseed, random } = source;
      const sym = pick('NNHS');
      const shape = shapeFor(sym, source);
      const { m, n, kl, ku } = shape;
      const square = m === n;
      const triangular = square ? `${kl === 0 ? 'C' : ''}${ku === 0 ? 'R' : ''}` : '';
      const pivtng = pick(sym === 'N' ? `NLR${square ? 'BF' : ''}` : 'NBF');
      const pivots = pivtng === 'R' ? n : m;
      const sparse = pick([0, 0, 0.3]);
      const options = {
        ...shape,
        sym,
        dist: pick(complex ? 'USND' : 'USN'),
        d: values(m),
        mode: between(-6, 6),
        cond: pick([1, 100]),
        dmax: complex && sym !== 'H' ? { re: 2, im: -1 } : -2,
        rsign: pick('TF'),
        grade: pick(sym === 'N' ? `NLRB${square ? 'EHS' : ''}` : `N${sym}`),
        dl: values(m),
        model: between(-6, 6),
        condl: 10,
        dr: values(n),
        moder: between(-6, 6),
        condr: 1000,
        pivtng,
        ipivot: Array.from({ length: pivots }, () => between(1, pivots)),
        sparse,
        anorm: sparse > 0 ? -1 : pick([-1, 0, 0.25, 2 ** 40]),
        pack: pick(sym === 'N' ? `NZ${triangular}` : 'NULCRBQZ'),
      };
      const theirs = { ...netlibLatmr(options, iseed, precision) };
      // In band storage LATMR looks for the largest entry in the first n rows alone, and so misses its own ANORM.
      if (options.pack === 'Z' && m > n && options.anorm > 0)
        theirs.a = theirs.a.scaled(options.anorm / theirs.a.normMax());
      const ours = latmr(options, random);
      expect(distance(ours.d, theirs.d)).toBeLessThanOrEqual(rounding * Math.max(1, theirs.d.normMax()));
      const allowed = rounding * theirs.a.normMax();
      expectSame(packed(ours.a, options.pack, kl, ku), theirs, random, allowed, { ...options, iseed });
    });
  });

  test('latme', () => {
    let unsteady = 0;
    const count = 600;
    sweep(precision, count, ({ pick, size, between, values, iseed, random }) => {
      const n = size();
      const width = between(1, n);
      const [kl, ku] = pick([
        [n, n],
        [width, n],
        [n, width],
      ]);
      const options = {
        n,
        dist: pick(complex ? 'USND' : 'USN'),
        d: values(n),
        mode: between(-6, 6),
        cond: pick([2, 100, 1 / ulp]),
        dmax: complex ? { re: 2, im: -1 } : -2,
        ei: pick(['', Array.from({ length: n }, () => pick(['R', 'RI'])).join('')]),
        rsign: pick('TF'),
        upper: pick('TF'),
        sim: pick('TTF'),
        ds: Array.from({ length: n }, () => between(1, 9)),
        modes: between(-5, 5),
        conds: pick([1, 10, ulp ** -0.5]),
        kl,
        ku,
        anorm: pick([-1, 0.25, 2 ** 40]),
      };
      const theirs = netlibLatme(options, iseed, precision);
      const ours = latme(options, random);
      expect(distance(ours.d, theirs.d)).toBeLessThanOrEqual(rounding * Math.max(1, theirs.d.normMax()));
      let allowed = rounding * theirs.a.normMax();
      if (Math.min(kl, ku) < n - 1 && distance(ours.a, theirs.a) > allowed) {
        unsteady++;
        const redraw = (nudge) => {
          const spectrum = { d: options.d.scaled(nudge(1)), dmax: scale(toComplex(options.dmax), nudge(1)) };
          return netlibLatme(
            { ...options, ...spectrum, ds: options.ds.map(nudge), conds: Math.max(1, nudge(options.conds)) },
            iseed,
            precision,
          ).a;
        };
        allowed = 20 * unsteadiness(theirs.a, precision, redraw);
      }
      expectSame(ours.a, theirs, random, allowed, { ...options, iseed });
    });
    expect(unsteady).toBeLessThan(count / 10);
  });

  test('orders at which reflectors are applied in blocks', () => {
    const common = { dist: 'S', d: [], mode: 4, cond: 10, dmax: 1, pack: 'N' };
    const cases = [
      ['N', 170, 131],
      ['N', 131, 170],
      ['H', 170, 170],
      ['S', 170, 170],
    ];
    sweep(precision, cases.length, ({ values, iseed, random }) => {
      const [sym, m, n] = cases.pop();
      const options = { ...common, sym, m, n, kl: 170, ku: 170, lda: m };
      expectSame(latms(options, random).a, netlibLatms(options, iseed, precision), random, rounding, options);
      const side = { N: m > n ? 'L' : 'R', H: 'C', S: 'T' }[sym];
      const [a, next] = [values(m * n).reshaped(m, n), random.iseed];
      expectSame(laror(side, a, random), netlibUnitary(side, a, next, precision), random, rounding, side);
    });
  });

  test('large and laror', () => {
    sweep(precision, 100, ({ pick, size, values, iseed, random }) => {
      const side = pick([undefined, 'L', 'R', 'C', 'T']);
      const m = size();
      const n = side === 'L' || side === 'R' ? size() : m;
      const a = values(m * n).reshaped(m, n);
      const ours = side ? laror(side, a, random) : large(a, random);
      expectSame(ours, netlibUnitary(side, a, iseed, precision), random, rounding, { side, m, n });
    });
  });
});
