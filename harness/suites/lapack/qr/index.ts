import { type Suite, suitesAt } from '../../../kit/index.ts';
import { compact, joinedTests, singleBlock } from './blocks.ts';
import { classicTests } from './classic.ts';
import { columnSelection, tooManySelected } from './column-selection.ts';
import { classicOnDrawn, compactOnDrawn, pentagonOnDrawn, tallOnDrawn, trapezoidOnDrawn } from './drawn-reflectors.ts';
import { leastSquares } from './least-squares.ts';
import { opaqueTests } from './opaque.ts';
import { pivoted, pivotedUnblocked, trapezoidal } from './pivoted.ts';
import { reconstructions, swlq, tsqr } from './tall.ts';
import { exceptions, truncated, truncatedSteps } from './truncated.ts';

const suite = suitesAt(30);

const inBlocks = { QR: [compact.QR, compactOnDrawn('QR')], LQ: [compact.LQ, compactOnDrawn('LQ')] };

export const qrSuites: readonly Suite[] = [
  suite('tsqr', 'QR and LQ in blocks, and QR of tall matrices by rows', inBlocks.QR, inBlocks.LQ, tsqr, tallOnDrawn),
  { ...suite('orhr_col', 'Householder reconstruction', reconstructions), complexName: 'unhr_col' },
  ...(['QR', 'RQ', 'LQ', 'QL'] as const).map((form) =>
    suite(form.toLowerCase(), `The ${form} factorization, and forming and applying its Q`, [
      ...classicTests(form),
      ...classicOnDrawn(form),
    ]),
  ),
  suite('qp', 'QR with column pivoting', pivoted),
  suite('geqpf', 'The deprecated QR with column pivoting', pivotedUnblocked),
  suite('qk', 'QR with column pivoting that stops at a rank or a tolerance', truncated, exceptions, truncatedSteps),
  suite('cx', 'The CX factorization: columns of A that approximate it', columnSelection, tooManySelected),
  suite('tz', 'The reduction of a trapezoid to a triangle', trapezoidal, trapezoidOnDrawn),
  { ...suite('ls', 'The least-squares drivers', []), drivers: leastSquares },
  suite('qt', 'QR in compact WY form', inBlocks.QR, singleBlock('QR')),
  suite('tq', 'LQ in compact WY form', inBlocks.LQ, singleBlock('LQ')),
  suite('qx', 'QR of a triangle on top of a pentagon', joinedTests('QR'), pentagonOnDrawn('QR')),
  suite('xq', 'LQ of a triangle beside a pentagon', joinedTests('LQ'), pentagonOnDrawn('LQ')),
  suite('ts', 'QR of tall and LQ of wide matrices, by a method that the library chooses', opaqueTests, tsqr, swlq),
  suite('hh', 'TSQR and Householder reconstruction', tsqr, tallOnDrawn, reconstructions),
];
