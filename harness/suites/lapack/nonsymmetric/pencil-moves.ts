/** TGEXC on the examples that end the real ec files. */
import { blocksOf, diagonalQuotients } from '../../../../checks/generalized/schur.ts';
import type { Test } from '../../../kit/index.ts';
import { asking, judgeEquivalence, judgeShape } from '../generalized/judge.ts';
import { lazyUnitary, pencilProblem } from '../generalized/problems.ts';
import { tgexc } from '../generalized/reordering.signatures.ts';
import { moveBlock } from '../generalized/reordering.ts';
import type { MoveExample } from './examples.ts';
import { examplesOf, toMatrix } from './problems.ts';

export const pencilMoves: Test = examplesOf<Required<MoveExample>>('pencilMoves', [])
  .each({ want: ['VV', 'NN'] })
  .test(tgexc, (context) => {
    const { given, want, call, precision, random } = context;
    const { ifst, ilst } = given;
    const pencil = pencilProblem({ a: toMatrix(given.a, precision), b: toMatrix(given.b, precision) }, precision);
    const unitary = lazyUnitary(given.a.length, random);
    const { alpha } = diagonalQuotients(pencil);
    const isCanonical = blocksOf(pencil.a).every(
      ({ at, size }) => size === 1 || alpha.im(at) > Math.sqrt(precision.ulp) * alpha.abs(at),
    );
    if (isCanonical) return moveBlock({ ...context, ...pencil, start: ifst, to: ilst, unitary });
    // Some examples have 2×2 blocks with real eigenvalues. These split on the way, and the final order is open.
    const { args, factors } = asking(want, unitary);
    const result = call(tgexc, { ...args, a: pencil.a, b: pencil.b, ifst, ilst, info: (info) => info <= 1 });
    judgeEquivalence(result.expect, pencil, result, factors(result), precision);
    judgeShape(result.expect, result, precision);
  });
