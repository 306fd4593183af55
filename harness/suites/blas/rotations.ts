/** Level 1: plane rotations, made and applied. */
import { modifiedErrors, modifiedRotation, rotationErrors } from '../../../checks/blas/rotations.ts';
import { distance } from '../../../checks/common/measure.ts';
import { scoped } from '../../../matgen/matrix/arena.ts';
import { type Complex, complex, scale } from '../../../matgen/matrix/complex.ts';
import { Matrix } from '../../../matgen/matrix/matrix.ts';
import { exponentRange } from '../../../matgen/matrix/precision.ts';
import { realAt, scalarAt } from '../../../matgen/types/auxiliary/exponents.ts';
import { operandTypes } from '../../../matgen/types/blas/operands.ts';
import { type Context, type Settings, sweep, type Test } from '../../kit/index.ts';
import { judgeUpdate, ZERO } from './judge.ts';
import { rot, rotg, rotm, rotmg } from './level1.signatures.ts';
import { increments, strided } from './level1.ts';
import { incrementsOf } from './problems.ts';

/** The entries of PARAM that each flag leaves out hold this. */
const UNUSED = 1e6;

const applications = [rot, rotm].map((routine) =>
  strided
    .sample({ inc: increments(), flag: () => (routine === rot ? [''] : [-2, -1, 0, 1]) }, ({ n }) =>
      n <= 5 ? Infinity : 4,
    )
    .test(routine, ({ n, type, inc, flag, call, random }) => {
      const { first, second, exact } = operandTypes[type - 1].make({ terms: 2, entries: 1 }, random);
      const [x, y, numbers] = [first(n), first(n), second(4).realPart().toArray()];
      const [c, s] = numbers;
      const unused = flag === -2 ? [0, 1, 2, 3] : flag === 0 ? [0, 3] : flag === 1 ? [1, 2] : [];
      const param = [Number(flag), ...numbers.map((entry, k) => (unused.includes(k) ? UNUSED : entry))];
      const args = { n, x, y, ...incrementsOf(inc) };
      const result = routine === rot ? call(rot, { ...args, c, s }) : call(rotm, { ...args, param });
      const h = (routine === rot ? [c, s, -s, c] : modifiedRotation(param)).map((entry) => complex(entry));
      const one = Matrix.identity(1);
      for (const [name, output, row] of [
        ['X', result.x, 0],
        ['Y', result.y, 2],
      ] as const)
        judgeUpdate(
          result.expect,
          name,
          output,
          {
            terms: [
              [h[row], x, one],
              [h[row + 1], y, one],
            ],
            beta: ZERO,
            c: x,
          },
          exact,
          random,
        );
    }),
);

const DRAWS = { quick: 40, standard: 400, stress: 4000 };
const numbers = sweep({}).generate(
  () => ({}),
  () => 'random numbers',
);

function judgeRotg(a: Complex, b: Complex, { call, precision }: Context): void {
  const { a: r, b: z, c, s, expect } = call(rotg, { a, b });
  const { unitary, image } = rotationErrors(a, b, { c, s, r }, precision.safeMin);
  const seen = (): string => `A = (${a.re}, ${a.im}) and B = (${b.re}, ${b.im}) give C = ${c} and R = ${r.re}`;
  expect.ratio('|c² + |s|² − 1| / ulp', unitary);
  expect.ratio('|G (a, b) − (r, 0)| / (|(a, b)| ulp)', image);
  // Before LAPACK 3.10 the complex routines exchanged two zeros, which serves as well.
  if ([a.re, a.im, b.re, b.im].every((part) => part === 0))
    expect[precision.complex ? 'usually' : 'that']('two zeros give C = 1', c === 1 && s.re === 0 && s.im === 0, seen);
  if (precision.complex) {
    expect.that('C is not negative', c >= 0, seen);
    return;
  }
  const isFirst = Math.abs(a.re) > Math.abs(b.re);
  expect.that('R has the sign of the larger of A and B', Math.sign(r.re) === Math.sign((isFirst ? a : b).re), seen);
  const wanted = isFirst ? s.re : r.re === 0 ? 0 : c === 0 ? 1 : precision.round(1 / c);
  if (Math.abs(c) >= precision.safeMin || c === 0 || isFirst)
    expect.ratio('|z − (s, 1 / c or 1)| / (|z| ulp)', distance([wanted], [z.re]));
}

/** Each is near 1, or anywhere from the subnormal numbers to where r would overflow. */
const plainRotations = numbers.each({ range: ['ordinary', 'whole'] }).test(rotg, (context) => {
  const { range, random, precision, settings } = context;
  const { least: lowest, most: highest } = range === 'whole' ? exponentRange(precision) : { least: -20, most: 20 };
  const within = (exponent: number): number => Math.max(lowest, Math.min(highest - 2, exponent));
  for (let k = 0; k < DRAWS[settings.level]; k++) {
    const exponent = within(random.integer(lowest, highest));
    const a = scalarAt(exponent, random);
    const others = [ZERO, scale(a, -1), a, scalarAt(within(random.integer(lowest, highest)), random)];
    const b = others[k % 8] ?? scalarAt(within(exponent + random.integer(-3, 3)), random);
    scoped(() => (k % 16 < 8 ? judgeRotg(a, b, context) : judgeRotg(b, a, context)));
  }
  judgeRotg(ZERO, ZERO, context);
});

/** The weights are scaled by steps of this until they lie between its inverse and it, as Lawson and others laid down. */
const GAMMA_SQUARED = 2 ** 24;

/** How far from 1 the weights lie, in powers of two: with no step of scaling, with one, and with several. */
const spreads = (_: unknown, { precision }: Settings): number[] => (precision.single ? [10, 40, 75] : [10, 40, 300]);

const modifiedRotations = numbers.each({ spread: spreads }).test(rotmg, ({ spread, call, random, settings }) => {
  for (let k = 0; k < DRAWS[settings.level]; k++) {
    const [d1, d2] = [0, 1].map(() => Math.abs(realAt(random.integer(-spread, spread), random)));
    // These keep d1 x1² and d2 y1² in range, and now and then near each other.
    const [x1, y1] = [d1, d2].map((d) =>
      realAt(random.integer(-4, 4) - Math.round(Math.log2(d) / (k % 2 ? 2 : 4)), random),
    );
    const special = [{ y1: 0 }, { d2: 0 }, { x1: 0 }, { d1: -d1 }, { d2: d1, y1: x1 }, { d2: -d2 }][k % 16];
    const given = { d1, d2, x1, y1, ...special };
    const { param, expect, ...result } = call(rotmg, given);
    const seen = (): string =>
      `${JSON.stringify(given)} gives ${JSON.stringify({ ...result, info: undefined, param })}`;
    if (!expect.that('PARAM(1) is −2, −1, 0 or 1', [-2, -1, 0, 1].includes(param[0]), seen)) continue;
    const [first, second] = [given.d1 * given.x1 * given.x1, given.d2 * given.y1 * given.y1];
    if (given.d1 < 0 || -second > 2 * first) {
      const zeros = [result.d1, result.d2, result.x1, ...modifiedRotation(param)];
      expect.that(
        'a negative weight that no rotation can serve gives zeros',
        zeros.every((entry) => entry === 0),
        seen,
      );
    } else if (-second < first / 2 || second === 0) {
      const { image, scaling } = modifiedErrors(given, given.y1, result, param);
      expect.ratio('|H (x1, y1) − (x1, 0)| / (|H| |(x1, y1)| ulp)', image);
      expect.ratio('|Hᵀ D H − the old D| / (|H|ᵀ |D| |H| ulp), entry by entry', scaling);
      const isScaled = (d: number): boolean =>
        d === 0 || Math.abs(Math.log2(Math.abs(d))) < Math.log2(GAMMA_SQUARED) + 0.01;
      // With X1 = 0 the weights are only exchanged, and OpenBLAS leaves it at that.
      expect[given.x1 === 0 ? 'usually' : 'that'](
        'D1 and D2 lie between 2⁻²⁴ and 2²⁴',
        param[0] === -2 || (isScaled(result.d1) && isScaled(result.d2)),
        seen,
      );
    }
  }
});

export const rotationTests: readonly Test[] = [...applications, plainRotations, modifiedRotations];
