/** Snapshots X and Y = A X of a linear system, for the dynamic mode decomposition. */
import { latmr } from '../../latmr.ts';
import { sideBySide } from '../../matrix/arrange.ts';
import { indices, span } from '../../matrix/lists.ts';
import { Matrix } from '../../matrix/matrix.ts';
import type { Random } from '../../matrix/random.ts';
import { randomUnitary } from '../../unitary.ts';
import type { Dimensions, MatrixType } from '../matrix-type.ts';
import { traits } from '../traits.ts';

export interface Snapshots {
  /** The operator, which the routines never see. */
  readonly a: Matrix;
  readonly x: Matrix;
  readonly y: Matrix;
}

export interface SnapshotType extends MatrixType<Dimensions, Snapshots> {
  /** Set if each column of Y but the last is the next one of X. */
  readonly trajectory?: boolean;
}

const imaged = (a: Matrix, x: Matrix, { precision }: Random): Snapshots => {
  const rounded = x.rounded(precision);
  return { a, x: rounded, y: a.times(rounded).rounded(precision) };
};

/** n steps from a start. Each state is rounded before the next is computed from it. */
function trajectory(a: Matrix, start: Matrix, n: number, { precision }: Random): Snapshots {
  const f = Matrix.zeros(a.rows, n + 1, precision.complex);
  f.setBlock(0, 0, start.rounded(precision));
  for (let j = 0; j < n; j++) f.setBlock(0, j + 1, a.times(f.columns(j, j + 1)).rounded(precision));
  return { a, x: f.columns(0, n), y: f.columns(1) };
}

/** Enough powers to tell the spectral radius within a tenth or so, which keeps a long trajectory in range. */
const POWERS = 40;

/** Random entries around a diagonal of this mode, with a spectral radius near 1. */
function operator(m: number, mode: number, random: Random): Matrix {
  const { a } = latmr({ m, n: m, mode, cond: 1e8, dmax: 100 }, random);
  let [v, growth] = [random.matrix(m, 1), 1];
  for (let k = 0; k < POWERS && m > 0; k++) {
    v = a.times(v.scaled(1 / v.normFrobenius()));
    growth *= v.normFrobenius() ** (1 / POWERS);
  }
  return a.scaled(1 / growth);
}

const modes = span(1, 6);

const single = (mode: number): SnapshotType => ({
  name: `mode-${mode}`,
  words: `one trajectory of a random operator with a diagonal of mode ${mode}`,
  trajectory: true,
  make: ({ m, n }, random) => trajectory(operator(m, mode, random), random.matrix(m, 1), n, random),
});

const twofold = (mode: number): SnapshotType => ({
  name: `two-mode-${mode}`,
  words: `two trajectories, one 10⁻¹⁰ times the other, of a random operator with a diagonal of mode ${mode}`,
  make({ m, n }, random) {
    const a = operator(m, mode, random);
    const small = trajectory(a, random.matrix(m, 1).scaled(1e-10), n >> 1, random);
    const large = trajectory(a, random.matrix(m, 1), n - (n >> 1), random);
    return { a, x: sideBySide(small.x, large.x), y: sideBySide(small.y, large.y) };
  },
});

/** Its states stay far from dependent, so that every Ritz pair is well determined. */
const unitary = (name: string, words: string, size: (random: Random) => number): SnapshotType => ({
  name,
  words: `one trajectory of a unitary operator${words}`,
  from: 'quick',
  trajectory: true,
  make: ({ m, n }, random) => trajectory(randomUnitary(m, random), random.matrix(m, 1).scaled(size(random)), n, random),
});

const states = (name: string, words: string, draw: (shape: Dimensions, random: Random) => Matrix): SnapshotType => ({
  name,
  words: `${words} under a random operator`,
  from: 'quick',
  make: (shape, random) => imaged(random.matrix(shape.m, shape.m), draw(shape, random), random),
});

/** A lone column stays, since a zero X is illegal. */
const zeroState = states('zero-state', 'random states, the last of them zero,', ({ m, n }, random) =>
  random.matrix(m, n).scaleColumns(indices(n).map((j) => Number(j === 0 || j < n - 1))),
);

export const snapshotTypes: readonly SnapshotType[] = [
  ...modes.map(single),
  ...modes.map(twofold),
  unitary('unitary', '', () => 1),
  unitary('unitary-small', ', scaled near underflow', ({ precision }) => traits.small.norm(precision)),
  unitary('unitary-large', ', scaled near overflow', ({ precision }) => traits.large.norm(precision)),
  states('independent', 'random states', ({ m, n }, random) => random.matrix(m, n)),
  states('half-rank', 'states of half the rank', ({ m, n }, random) =>
    random.matrix(m, (n + 1) >> 1).times(random.matrix((n + 1) >> 1, n)),
  ),
  zeroState,
  {
    name: 'inconsistent',
    words: `${zeroState.words}, but the zero state has an image that is not zero`,
    from: 'quick',
    make({ m, n }, random) {
      const { a, x, y } = zeroState.make({ m, n }, random);
      if (n > 1) y.setBlock(0, n - 1, random.matrix(m, 1));
      return { a, x, y };
    },
  },
];
