/** Scale factors for a symmetric or Hermitian matrix, and the interchange of two of its rows and columns. */
import { relative } from '../../../../checks/common/measure.ts';
import type { Mirror } from '../../../../checks/indefinite/indefinite.ts';
import { singularValues } from '../../../../checks/reference/spectrum.ts';
import { entrySizes, evenness, isPowerOfTwo, octavesApart } from '../../../../checks/solve/equilibration.ts';
import { indices, span, swap } from '../../../../matgen/matrix/lists.ts';
import type { Matrix } from '../../../../matgen/matrix/matrix.ts';
import { scalingTypes } from '../../../../matgen/types/indefinite/scalings.ts';
import {
  endsAndMiddle,
  orders,
  qualified,
  type Suite,
  suitesAt,
  sweep,
  type Test,
  typesOf,
} from '../../../kit/index.ts';
import { heequb, heswapr, syequb, syswapr } from './rearranging.signatures.ts';

const sizes = orders('n', { quick: [0, 1, 2, 7], standard: [0, 1, 2, 3, 7, 19], stress: [0, 1, 2, 3, 4, 7, 19, 67] });
const uplo = ['U', 'L'] as const;

function condition(a: Matrix): number {
  const sigma = singularValues(a);
  return sigma[0] / sigma[sigma.length - 1];
}

/** The documentation lets INFO name a diagonal entry that is not positive. */
const isNotPositive = (a: Matrix, i: number): boolean => i < a.rows && !(a.re(i, i) > 0 && a.im(i, i) === 0);

const scalingTest = (routine: typeof syequb, mirror: Mirror): Test =>
  sweep({ n: sizes, type: typesOf(scalingTypes) })
    .where(({ n, type }) => n >= (scalingTypes[type - 1].leastOrder ?? 1) || type === 1)
    .generate(({ n, type, random }) => scalingTypes[type - 1].make({ n, mirror }, random))
    .each({ uplo })
    .test(routine, ({ a, even, n, type, uplo, call }) => {
      const result = call(routine, { uplo, a, info: (info) => info === 0 || isNotPositive(a, info - 1) });
      const { s, scond, amax, info } = result;
      const expect = qualified(result.expect, scalingTypes[type - 1].circumstance);
      if (info > 0) return void expect.verdict(undefined);
      const amaxError = Math.min(...entrySizes(a).map((sizes) => octavesApart([amax], [sizes.normMax()])));
      expect.ratio('relative error of AMAX / ulp', relative(amaxError * Math.LN2, 1));
      if (
        !expect.that(
          'S is positive and finite',
          s.every((x) => x > 0 && x < Infinity),
          () => s.join(' '),
        )
      )
        return;
      expect.ratio('relative error of SCOND / ulp', relative(octavesApart([scond], [evenness(s)]) * Math.LN2, 1));
      expect.usually('the scale factors are powers of two', s.every(isPowerOfTwo));
      if (!even || n === 0) return;
      const scaled = a.scaleRows(s).scaleColumns(s);
      expect.ratio('κ(S A S) / (n κ of the matrix before it was spread)', condition(scaled) / (n * condition(even)));
      expect.ratio(
        'max(b, 1 / b) / n, for the largest entry b of S A S',
        Math.max(scaled.normMax(), 1 / scaled.normMax()) / n,
      );
    });

const SWAPPED = 'rows and columns I1 and I2 are interchanged';

const places = ({ n }: { n: number }): number[] => (n <= 3 ? span(1, n) : [...endsAndMiddle(n), 2]);

function interchanged(a: Matrix, i1: number, i2: number): Matrix {
  const order = indices(a.rows);
  swap(order, i1 - 1, i2 - 1);
  return a.pickRows(order).pickColumns(order);
}

const interchangeTest = (routine: typeof syswapr, mirror: Mirror): Test =>
  sweep({ n: sizes })
    .generate(({ n, random }) => ({ a: random.matrix(n, n).mirrored('L', mirror) }), 'random entries')
    .each({ uplo, i1: places, i2: places })
    .limit(({ n, i1, i2 }) => i1 <= i2 || (i1 === n && i2 === 1))
    .test(routine, ({ a, uplo, i1, i2, call, direct }) => {
      const expected = interchanged(a, i1, i2).triangle(uplo);
      if (i1 <= i2) {
        const result = call(routine, { uplo, a, i1, i2 });
        return void result.expect.that(SWAPPED, result.a.equals(expected));
      }
      // What the guards see comes under this check too, so that to accept it hides nothing about I1 ≤ I2.
      const { caller, options, expect } = direct(routine);
      const { outputs, faults } = caller.run({ uplo, a, i1, i2 }, options);
      const holds = faults.length === 0 && expected.equals(outputs.a as Matrix);
      expect.that(`${SWAPPED}, with I1 > I2`, holds, faults[0] && (() => faults[0].message));
    });

const suite = suitesAt(30);

export const rearrangingSuites: readonly Suite[] = [
  suite(
    'syequb',
    'Scale factors for a symmetric or Hermitian matrix',
    scalingTest(syequb, 'T'),
    scalingTest(heequb, 'C'),
  ),
  suite('syswapr', 'A symmetric interchange', interchangeTest(syswapr, 'T'), interchangeTest(heswapr, 'C')),
];
