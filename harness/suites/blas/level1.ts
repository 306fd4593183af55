/** Level 1: the routines on vectors. */

import { sumAllowance, type Update } from '../../../checks/blas/update.ts';
import { distance, relative } from '../../../checks/common/measure.ts';
import { abs1, complex } from '../../../matgen/matrix/complex.ts';
import { Matrix } from '../../../matgen/matrix/matrix.ts';
import { exponentRange } from '../../../matgen/matrix/precision.ts';
import { scalarAt, shiftedMatrix } from '../../../matgen/types/auxiliary/exponents.ts';
import { operandTypes } from '../../../matgen/types/blas/operands.ts';
import { byLevel, orders, type Settings, sweep, type Test } from '../../kit/index.ts';
import { judgeExact, judgeUpdate, ONE, ZERO } from './judge.ts';
import {
  asum,
  axpby,
  axpy,
  cabs1,
  copy,
  dot,
  dotu,
  dsdot,
  iamax,
  nrm2,
  realScal,
  scal,
  sdsdot,
  swap,
} from './level1.signatures.ts';
import { alpha, beta, incrementPairs, incrementsOf, range, scalarOf, scalars, type } from './problems.ts';

/** Every remainder of a loop that is unrolled up to 64 times, and lengths at which threads start. */
const usual = [...range(0, 135), 257, 1031, 10_007, 20_011];
const lengths = sweep({
  n: orders('n', { quick: [0, 1, 2, 5, 17, 67], standard: usual, stress: [...usual, 70_001, 131_075] }),
});
const shortest = ({ n }: { n: number }): number => (n <= 5 ? Infinity : 1);

export const strided = lengths
  .and({ type })
  .generate(() => ({}))
  .each({ stride: ['unit', 'other'] });

/** `zeros` are the pairs in which an input has the increment 0. */
export const increments =
  (...zeros: string[]) =>
  ({ stride }: { stride: string }, settings: Settings): readonly string[] =>
    stride === 'unit' ? ['1,1'] : [...incrementPairs(undefined, settings).slice(1), ...zeros];
const forward = ({ stride }: { stride: string }): number[] => (stride === 'unit' ? [1] : [2, 3]);

/** What a vector stands for under this increment. */
const seen = (x: Matrix, increment: number): Matrix => (increment === 0 ? x.pickRows(Array(x.rows).fill(0)) : x);
const UNIT = (): Matrix => Matrix.identity(1);
const alphas = (known: { type: number }, settings: Settings): readonly string[] =>
  alpha({ ...known, shape: 'small' }, settings);

const moves = [
  strided.sample({ inc: increments('0,1', '0,-2') }, shortest).test(copy, ({ n, inc, call, random }) => {
    const [x, steps] = [random.matrix(n, 1), incrementsOf(inc)];
    const { y, expect } = call(copy, { n, x, ...steps });
    judgeExact(expect, 'Y', seen(x, steps.incx), y, 'Y is X');
  }),
  strided.sample({ inc: increments() }, shortest).test(swap, ({ n, inc, call, random }) => {
    const [x, y] = [random.matrix(n, 1), random.matrix(n, 1)];
    const result = call(swap, { n, x, y, ...incrementsOf(inc) });
    judgeExact(result.expect, 'X', y, result.x, 'X is the old Y');
    judgeExact(result.expect, 'Y', x, result.y, 'Y is the old X');
  }),
];

const few = ({ n }: { n: number }): number => (n <= 5 ? Infinity : 3);

const scalings = [scal, realScal].map((routine) =>
  strided
    .sample(
      {
        incx: forward,
        alpha: (known, settings) =>
          scalars('alpha', routine === scal ? 'any' : 'real')({ ...known, shape: 'small' }, settings),
      },
      few,
    )
    .test(routine, ({ n, type, incx, call, random, precision, ...given }) => {
      const { first, exact } = operandTypes[type - 1].make({ terms: 1, entries: 1 }, random);
      const [x, alpha] = [first(n), scalarOf(given.alpha, precision)];
      const result = call(routine as typeof scal, { n, alpha, x, incx });
      judgeUpdate(result.expect, 'X', result.x, { terms: [], beta: alpha, c: x }, exact, random);
    }),
);

const sums = [axpy, axpby].map((routine) =>
  strided
    .sample(
      {
        beta: (known, settings) => (routine === axpy ? [''] : beta(known, settings)),
        inc: increments('0,1', '0,-2'),
        alpha: alphas,
      },
      few,
    )
    .test(routine, ({ n, type, inc, call, random, precision, ...given }) => {
      const { first, second, exact } = operandTypes[type - 1].make({ terms: 1, entries: 1 }, random);
      const [x, y, steps] = [first(n), second(n), incrementsOf(inc)];
      const [alpha, beta] = [scalarOf(given.alpha, precision), given.beta ? scalarOf(given.beta, precision) : ONE];
      const result = call(routine as typeof axpby, { n, alpha, x, beta, y, ...steps });
      judgeUpdate(
        result.expect,
        'Y',
        result.y,
        { terms: [[alpha, seen(x, steps.incx), UNIT()]], beta, c: y },
        exact,
        random,
      );
    }),
);

const pairs = strided.sample({ inc: increments('0,1', '2,0') }, shortest);

const dots = (
  [
    [dot, 'C'],
    [dotu, 'T'],
  ] as const
).map(([routine, trans]) =>
  pairs.test(routine, ({ n, type, inc, call, random, precision }) => {
    const { first, second, exact } = operandTypes[type - 1].make({ terms: n, entries: 1 }, random);
    const [x, y, steps] = [first(n), second(n), incrementsOf(inc)];
    const { returns, expect } = call(routine, { n, x, y, ...steps });
    const update: Update = {
      terms: [[ONE, seen(x, steps.incx).op(trans), seen(y, steps.incy)]],
      beta: ZERO,
      c: UNIT(),
    };
    judgeUpdate(
      expect,
      'DOT',
      Matrix.build(1, 1, precision.complex, () => returns),
      update,
      exact,
      random,
    );
  }),
);

const SINGLE_TO_DOUBLE = 2 ** -29;

/** Only a sum in double precision survives a pair of large terms that cancel. */
const widerDots = [dsdot, sdsdot].map((routine) =>
  pairs
    .where(({ type }) => type === 1)
    .test(routine, ({ n, inc, call, random }) => {
      const [x, y] = [0, 1].map(() => Matrix.build(n, 1, false, () => Math.fround(random.real())));
      if (n > 2)
        for (const [i, sign] of [
          [0, 1],
          [n - 1, -1],
        ]) {
          x.set(i, 0, 2 ** 8 * sign);
          y.set(i, 0, 2 ** 8);
        }
      const [steps, sb] = [incrementsOf(inc), routine === sdsdot ? Math.fround(random.real()) : 0];
      const { returns, expect } = call(routine as typeof sdsdot, { n, sb, x, y, ...steps });
      const [left, right] = [seen(x, steps.incx).op('T'), seen(y, steps.incy)];
      const sum = sb + left.times(right).re(0);
      const gauge = (Math.abs(sb) + left.absolute().times(right.absolute()).re(0)) * sumAllowance(n);
      const scale = routine === dsdot ? gauge : Math.abs(sum) + gauge * SINGLE_TO_DOUBLE;
      expect.ratio(
        '|DOT − exact| / (the bound of a sum in double precision, and one rounding)',
        relative(Math.abs(returns - sum), scale),
      );
    }),
);

/** The real and the imaginary parts, one below the other. */
function partsOf(x: Matrix): Matrix {
  return x.complex ? Matrix.column([...x.realPart().toArray(), ...x.imagPart().toArray()]) : x;
}

const absoluteSum = strided.each({ incx: forward }).test(asum, ({ n, type, incx, call, random }) => {
  const { first, exact } = operandTypes[type - 1].make({ terms: n, entries: 1 }, random);
  const x = first(n);
  const { returns, expect } = call(asum, { n, x, incx });
  const parts = partsOf(x).absolute();
  const update: Update = { terms: [[ONE, Matrix.build(1, parts.rows, false, () => 1), parts]], beta: ZERO, c: UNIT() };
  judgeUpdate(expect, 'ASUM', Matrix.column([returns]), update, exact, random);
});

const NORM = '|NRM2 − exact| / (NRM2 max(1, (n + 2) / 11) ulp)';

const norms = strided
  .where(({ type }) => type === 1)
  .sample({ incx: ({ stride }) => (stride === 'unit' ? [1] : [2, -1, 3, -2, 0]) }, shortest)
  .test(nrm2, ({ n, incx, call, random }) => {
    const x = random.matrix(n, 1);
    const { returns, expect } = call(nrm2, { n, x, incx });
    // Before LAPACK 3.10 an increment below 1 stood for an empty vector.
    if (incx < 1 && n > 0 && returns === 0) expect.usually('an increment below 1 is followed', false, () => 'NRM2 = 0');
    else expect.ratio(NORM, distance([seen(x, incx).normFrobenius()], [returns], undefined, sumAllowance(n)));
  });

/** The entries spread over up to 2^spread, so that sums of small, middling and large squares must be joined. */
const scaledNorms = sweep({ n: orders('n', { quick: [1, 3], standard: [1, 2, 5, 37] }), spread: [0, 12, 80] })
  .generate(
    () => ({}),
    () => 'random entries, at exponents from the subnormal ones to the largest',
  )
  .each({ step: byLevel({ quick: [41], standard: [11], stress: [1] }) })
  .test(nrm2, ({ n, spread, step, call, random, precision }) => {
    const { least: lowest, most: highest } = exponentRange(precision);
    for (let exponent = highest - 4 - Math.ceil(Math.log2(n + 1) / 2); exponent > lowest; exponent -= step) {
      const graded = random
        .matrix(n, 1)
        .scaleRows(Array.from({ length: n }, (_, i) => (i === n >> 1 ? 1 : 2 ** -random.integer(0, spread))));
      const x = shiftedMatrix(graded, exponent, precision);
      const { returns, expect } = call(nrm2, { n, x, incx: 1 });
      expect.ratio(NORM, distance([x.normFrobenius()], [returns], undefined, sumAllowance(n)));
    }
  });

/** Whole numbers, so that |re| + |im| is exact. A rival has the largest modulus, which is not what counts. */
const largestEntries = strided
  .where(({ type }) => type === 1)
  .each({ incx: forward })
  .test(iamax, ({ n, incx, call, random, precision }) => {
    const places = n <= 70 ? range(0, n - 1) : [0, n - 1, n >> 1, ...range(1, 5).map(() => random.integer(0, n - 1))];
    const small = (): number => random.integer(-9, 9);
    const plain = Matrix.build(n, 1, precision.complex, () => complex(small(), small()));
    const judge = (x: Matrix, check: string, place: number): void => {
      const { returns, expect } = call(iamax, { n, x, incx });
      expect.that(check, returns === place + 1, () => `IAMAX = ${returns}, and should be ${place + 1}`);
    };
    judge(Matrix.zeros(n, 1, precision.complex), 'IAMAX is 1 for zeros, and 0 for no entry', Math.min(n, 1) - 1);
    for (const place of places) {
      const x = plain.copy();
      x.put(random.integer(0, n - 1), 0, 29);
      x.put(place, 0, precision.complex ? complex(place % 2 ? 15 : -15, place % 3 ? -15 : 15) : place % 2 ? 30 : -30);
      judge(x, 'IAMAX is the place of the largest |re| + |im|', place);
      for (let ties = 0; ties < 3 && place < n - 1; ties++)
        x.put(random.integer(place + 1, n - 1), 0, ties % 2 ? 30 : -30);
      judge(x, 'IAMAX is the first of equal entries', place);
    }
  });

/** Which entry it names is not documented. A caller will index with it all the same. */
const largestWithNaN = strided
  .where(({ n, type }) => type === 1 && n > 0)
  .sample({ nan: ['first', 'last', 'some', 'all'] }, shortest)
  .test(iamax, ({ n, nan, stride, call, random }) => {
    const [x, some] = [random.matrix(n, 1), random.integer(0, n - 1)];
    for (const i of nan === 'all' ? range(0, n - 1) : [{ first: 0, last: n - 1, some }[nan]]) x.set(i, 0, Number.NaN);
    const { returns, expect } = call(iamax, { n, x, incx: forward({ stride })[0] });
    expect.that(
      'IAMAX is the place of an entry',
      returns >= 1 && returns <= n,
      () => `IAMAX = ${returns} for N = ${n}`,
    );
  });

const once = sweep({}).generate(
  () => ({}),
  () => 'random numbers',
);

/** No argument of level 1 is illegal. The guards see whether a routine with N < 0 writes to its empty arrays. */
const negativeLengths = [copy, swap, scal, realScal, axpy, axpby, dot, dotu, nrm2, asum, iamax].map((routine) =>
  once.each({ length: ['negative'] }).test(routine, ({ call }) => {
    const args = { n: 0, alpha: 2, beta: 2, x: [], y: [], incx: 1, incy: 1 };
    const { returns = ZERO, expect } = call(routine as typeof dot, args, { override: { n: -1 }, input: 'empty' });
    expect.that('N < 0 counts as an empty vector', (typeof returns === 'number' ? returns : abs1(returns)) === 0);
  }),
);

/** The reference BLAS has returned at once since 1993, which its notes say and the standard does not. */
const backwardIncrements = [scal, realScal, asum, iamax].map((routine) =>
  once.each({ increment: [0, -1] }).test(routine, ({ increment, call, random }) => {
    const given = random.matrix(5, 1);
    const args = { n: 5, alpha: 2, x: given, incx: 1 };
    const result = call(routine as typeof asum, args, { override: { incx: increment } });
    const isIdle = 'x' in result ? given.equals(result.x as Matrix) : result.returns === 0;
    result.expect.usually('an increment below 1 counts as an empty vector', isIdle);
  }),
);

const absoluteValue = once.test(cabs1, ({ call, random, precision }) => {
  for (let exponent = -30; exponent <= 30; exponent++) {
    const z = scalarAt(exponent, random);
    const { returns, expect } = call(cabs1, { z });
    expect.that(
      'CABS1 is |re| + |im|',
      returns === precision.round(abs1(z)),
      () => `${returns} for (${z.re}, ${z.im})`,
    );
  }
});

/** The plainest test of each function. */
export const functionTests: readonly Test[] = [
  ...dots,
  ...widerDots,
  absoluteSum,
  norms,
  largestEntries,
  absoluteValue,
];

export const vectorTests: readonly Test[] = [
  ...moves,
  ...scalings,
  ...sums,
  ...dots,
  ...widerDots,
  absoluteSum,
  norms,
  scaledNorms,
  largestEntries,
  largestWithNaN,
  ...negativeLengths,
  ...backwardIncrements,
  absoluteValue,
];
