/** Pairs of solved halves for divide and conquer to join, made to deflate in each way that it knows. */
import { reflect, reflectorFor } from '../../matrix/householder.ts';
import { sortingOrder } from '../../matrix/lists.ts';
import { Matrix } from '../../matrix/matrix.ts';
import { realOf } from '../../matrix/precision.ts';
import type { Random } from '../../matrix/random.ts';
import { laror } from '../../unitary.ts';
import { fromLevel, type MatrixType } from '../matrix-type.ts';

export interface MergeShape {
  readonly n: number;
  /** The order of the first half. */
  readonly n1: number;
}

/** Stands for Q diag(d) Qᵀ + |ρ| u uᵀ, where u is 1 in row n1 and the sign of ρ in the next. */
export interface Merge {
  readonly d: number[];
  /** Two orthogonal diagonal blocks. */
  readonly q: Matrix;
  readonly rho: number;
  /** The last row of the first block, and then the first row of the second. */
  readonly z: number[];
  /** Sorts each half of d, counting from 1 within the half. */
  readonly indxq: number[];
  /** How many poles remain after deflation, if that does not hang on the tolerance. */
  readonly k?: number;
}

interface Place extends MergeShape {
  readonly random: Random;
  readonly ulp: number;
}

interface Recipe {
  /** Pole j of n, where the first n1 belong to the first half. By default they are distinct and the halves interleave. */
  readonly pole?: (j: number, place: Place) => number;
  /** The size of entry j of z beside the first one of its half. */
  readonly weight?: (j: number, place: Place) => number;
  readonly coupling?: (place: Place) => number;
  readonly remaining?: (shape: MergeShape) => number;
}

/** The poles of the first half fall between those of the second. */
function apart(j: number, { n, n1 }: MergeShape): number {
  const rank = j < n1 ? 2 * j + 1 : Math.min(2 * (j - n1), j);
  return (2 * rank + 0.7) / n - 1;
}

const inHalf = (j: number, n1: number): number => (j < n1 ? j : j - n1);
const anySize = ({ random, ulp }: Place): number => (ulp / 10) ** random.uniform();

const gradedPole = (j: number, place: Place): number => ((j % 3) - 1 + anySize(place)) / 2;

/** A random orthogonal matrix with this unit vector as its first row. */
function withFirstRow(row: readonly number[], random: Random): Matrix {
  const order = row.length;
  const q = Matrix.identity(order);
  const h = reflectorFor(Matrix.column(row));
  q.set(0, 0, Math.sign(h.beta));
  q.setBlock(1, 1, laror('L', Matrix.identity(order - 1), random));
  reflect(q, 'R', h, 0, 0);
  return q;
}

function type(name: string, words: string, recipe: Recipe): MatrixType<MergeShape, Merge> {
  const { pole = apart, weight = (): number => 1, coupling = (): number => 1, remaining } = recipe;
  const make = ({ n, n1 }: MergeShape, random: Random): Merge => {
    const precision = realOf(random.precision);
    const place = { n, n1, random, ulp: precision.ulp };
    const signed = (size: number): number => (random.uniform() < 0.5 ? -size : size) * (1 - random.uniform() / 2);
    const [q, d, z, indxq]: [Matrix, number[], number[], number[]] = [Matrix.zeros(n, n), [], [], []];
    for (const [first, order] of n === 0
      ? []
      : [
          [0, n1],
          [n1, n - n1],
        ]) {
      const columns = random.permutation(order);
      const poles = columns.map((j) => precision.round(pole(first + j, place)));
      const weights = columns.map((j) => signed(j === 0 ? 1 : weight(first + j, place)));
      const length = Matrix.column(weights).normFrobenius();
      const row = weights.map((x) => x / length);
      const block = withFirstRow(row, random);
      block.setBlock(0, 0, Matrix.column(row).adjoint());
      const rows = row.map((_, i) => (first === 0 ? order - 1 - i : i));
      q.setBlock(first, first, block.pickRows(rows));
      d.push(...poles);
      z.push(...row.map(precision.round));
      indxq.push(...sortingOrder(poles).map((j) => j + 1));
    }
    const rho = precision.round(signed(coupling(place)));
    return { d, q: q.rounded(precision), rho, z, indxq, k: remaining?.({ n, n1 }) };
  };
  return { name, words, make };
}

export const mergeTypes: readonly MatrixType<MergeShape, Merge>[] = [
  type('no-deflation', 'two halves with distinct poles and no small weight', { remaining: ({ n }) => n }),
  type('small-weights', 'two halves in which two of three entries of z are zero or negligible', {
    weight: (j, { n1, ulp }) => [1, 0, ulp / 16][inHalf(j, n1) % 3],
    remaining: ({ n, n1 }) => Math.ceil(n1 / 3) + Math.ceil((n - n1) / 3),
  }),
  type('close-poles', 'two halves, the first with poles within an ulp of poles of the second', {
    pole: (j, place) => (j < place.n1 ? apart(j + place.n1, place) * (1 + (j % 2) * place.ulp) : apart(j, place)),
    remaining: ({ n, n1 }) => n - n1,
  }),
  type('equal-poles', 'two halves whose poles are all equal', {
    pole: () => 0.75,
    remaining: ({ n }) => Math.min(n, 1),
  }),
  type('weak-coupling', 'two halves with a negligible ρ', { coupling: ({ ulp }) => ulp / 16, remaining: () => 0 }),
  type('no-coupling', 'two halves with ρ = 0', { coupling: () => 0, remaining: () => 0 }),
  type('graded-weights', 'two halves with entries of z of every size down to the tolerance', {
    weight: (_, place) => anySize(place),
  }),
  type('graded-gaps', 'two halves whose poles cluster at 0 and ±1/2, with gaps of every size down to the tolerance', {
    pole: gradedPole,
  }),
  type('small-coupling', 'two halves with ρ near √ulp, so that each root lies close to a pole', {
    coupling: ({ ulp }) => Math.sqrt(ulp),
  }),
  ...fromLevel('stress', [
    type(
      'graded-both',
      'two halves with gaps between the poles, and entries of z, of every size down to the tolerance',
      {
        pole: gradedPole,
        weight: (_, place) => anySize(place),
      },
    ),
  ]),
];
