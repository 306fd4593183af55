import { expect, test } from 'vitest';
import { complex } from '../../matgen/matrix/complex.ts';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import { precisions } from '../../matgen/matrix/precision.ts';
import { ratioOf } from '../common/measure.ts';
import {
  aasenFactors,
  blockCondition,
  blockFactors,
  completed,
  congruenceResidual,
  pivotBlocks,
  twoStageFactors,
} from './indefinite.ts';

const { fromRows, column } = Matrix;
const ratio = (a, factors, mirror = 'T') => ratioOf(congruenceResidual(a, factors, mirror), precisions.d);

test('pivots are read in the order of elimination, and malformed ones are refused', () => {
  expect(pivotBlocks('L', [-3, -3, 3], false)).toEqual([
    { rows: [0, 1], partners: [0, 2] },
    { rows: [2], partners: [2] },
  ]);
  expect(pivotBlocks('U', [1, -1, -2], true)).toEqual([
    { rows: [2, 1], partners: [1, 0] },
    { rows: [0], partners: [0] },
  ]);
  for (const ipiv of [
    [1, -2],
    [-1, -2],
    [0, 2],
    [1, 1],
    [3, 2],
  ])
    expect(pivotBlocks('L', ipiv, false)).toBeUndefined();
});

test('an earlier column lacks a later interchange, but in the RK form', () => {
  // L = [1; 2 1; 3 0 1] and D = diag(1, 5, 7), with rows 2 and 3 then interchanged.
  const a = fromRows([
    [1, 3, 2],
    [3, 16, 6],
    [2, 6, 9],
  ]);
  const ipiv = [1, 3, 3];
  const stored = (first, second, e) =>
    blockFactors(
      {
        uplo: 'L',
        a: fromRows([
          [1, 0, 0],
          [first, 5, 0],
          [second, 0, 7],
        ]),
        ipiv,
        e,
      },
      pivotBlocks('L', ipiv, false),
      'T',
    );
  expect(ratio(a, stored(3, 2))).toBe(0);
  expect(ratio(a, stored(2, 3, column([0, 0, 0])))).toBe(0);
  expect(ratio(a, stored(2, 3))).toBeGreaterThan(1e13);
});

test('a Hermitian block is not a symmetric one', () => {
  const upper = fromRows([
    [0, complex(0, 1)],
    [0, 0],
  ]);
  const factors = (mirror) =>
    blockFactors({ uplo: 'U', a: upper, ipiv: [-1, -1] }, pivotBlocks('U', [-1, -1], false), mirror);
  const a = completed(upper, 'C');
  expect(a.im(1, 0)).toBe(-1);
  expect(ratio(a, factors('C'), 'C')).toBe(0);
  expect(ratio(a, factors('T'))).toBeGreaterThan(1e14);
});

test('[1 3; 3 1] has the condition number 4 / 2', () => {
  expect(
    blockCondition(
      fromRows([
        [1, 3],
        [3, 1],
      ]).scaled(1e300),
      [{ rows: [0, 1] }],
    ),
  ).toBeCloseTo(2, 12);
});

test("Aasen's multipliers stand one column early", () => {
  // L(3,2) = 1/2 and T = tridiag(2, 4, 2).
  const a = fromRows([
    [4, 2, 1],
    [2, 4, 4],
    [1, 4, 7],
  ]);
  const stored = (multiplier) => ({
    uplo: 'L',
    a: fromRows([
      [4, 0, 0],
      [2, 4, 0],
      [multiplier, 2, 4],
    ]),
    ipiv: [1, 2, 3],
  });
  expect(ratio(a, aasenFactors(stored(0.5), 'T'))).toBe(0);
  expect(ratio(a, aasenFactors(stored(0.6), 'T'))).toBeGreaterThan(1e13);
});

test('the band of the second stage is multiplied out with its interchanges', () => {
  // [1 2; 2 1] is [1; 1/2 1] [2 1; 0 3/2] with its rows interchanged.
  const a = fromRows([
    [1, 2],
    [2, 1],
  ]);
  const stored = (width, ipiv2) => ({
    uplo: 'L',
    a,
    ipiv: [1, 2],
    ipiv2,
    tb: column([width, 0, 2, 0.5, 0, 1, 1.5, 0]),
  });
  expect(ratio(a, twoStageFactors(stored(1, [2, 2]), 'T'))).toBe(0);
  expect(ratio(a, twoStageFactors(stored(1, [1, 2]), 'T'))).toBeGreaterThan(1e14);
  expect(twoStageFactors(stored(0.5, [2, 2]), 'T')).toBeUndefined();
});
