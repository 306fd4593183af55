/** The examples that netlib's files spell out, as their reader hands them over. */
import type { PencilBalancing } from '../../../../checks/generalized/balance.ts';
import { Matrix } from '../../../../matgen/matrix/matrix.ts';
import { type Pencil, storedPencil } from '../../../../matgen/matrix/pencil.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import type { Rows } from '../../../../matgen/types/nonsymmetric/examples.ts';
import { examplesFrom, type Problems, type Settings } from '../../../kit/index.ts';
import { type PencilProblem, pencilProblem } from './problems.ts';

export interface PencilRows {
  readonly a: Rows;
  readonly b: Rows;
}

/** With PL and Difl of its last `count` eigenvalues. */
export interface ClusterExample extends PencilRows {
  readonly count: number;
  readonly pl: number;
  readonly dif: number;
}

export interface ConditionExample extends PencilRows {
  readonly s: readonly number[];
  readonly dif: readonly number[];
}

export interface BalanceExample extends PencilRows, PencilBalancing {
  readonly balanced: PencilRows;
}

export interface BackExample extends PencilRows {
  readonly vl: Rows;
  readonly vr: Rows;
}

export const storedRows = ({ a, b }: PencilRows, precision: Precision): Pencil =>
  storedPencil({ a: Matrix.fromRows(a), b: Matrix.fromRows(b) }, precision);

function examples<E extends PencilRows>(): Problems<{ example: number }, PencilProblem & { given: E }> {
  const all = ({ data }: Settings): readonly E[] => (data ?? []) as E[];
  return examplesFrom(all, (given, precision) => ({
    ...pencilProblem(storedRows(given, precision), precision),
    given,
  }));
}

export const clusterExamples = examples<ClusterExample>();
export const conditionExamples = examples<ConditionExample>();
export const balanceExamples = examples<BalanceExample>();
export const backExamples = examples<BackExample>();
