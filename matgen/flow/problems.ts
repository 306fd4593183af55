/** Stability problems with published answers. */
import { type Complex, complex } from '../matrix/complex.ts';
import type { MatrixType } from '../types/matrix-type.ts';
import { chebyshev, chebyshevPoints, clamped, finiteDifferences, stretched } from './differentiation.ts';
import { collocated, linearised, type Pencil, spatial, temporal, ultrasphericalChannel } from './orr-sommerfeld.ts';
import { boundaryLayer, channel } from './profiles.ts';

export interface FlowProblem extends Omit<MatrixType<never, never>, 'make'> {
  /** In double complex, whatever the precision under test. */
  readonly pencil: () => Pencil;
  /** The eigenvalue of the growing wave. */
  readonly published: Complex;
  /** How far the pencil's exact eigenvalue may lie from it: a unit in the last published place, or the grid's error. */
  readonly accuracy: number;
}

const poiseuille = complex(0.23752649, 0.00373967);

export const flowProblems: readonly FlowProblem[] = [
  {
    name: 'channel',
    words: 'plane Poiseuille flow at Re = 10000, α = 1, on 60 Chebyshev points',
    pencil: () => temporal(collocated(clamped(chebyshev(60)), channel), 10000, 1),
    published: poiseuille,
    accuracy: 1e-8,
  },
  {
    name: 'channel-ultraspherical',
    words: 'plane Poiseuille flow at Re = 10000, α = 1, in 72 Chebyshev coefficients, with infinite eigenvalues',
    pencil: () => temporal(ultrasphericalChannel(72), 10000, 1),
    published: poiseuille,
    accuracy: 1e-8,
  },
  {
    name: 'channel-differences',
    from: 'standard',
    words: 'plane Poiseuille flow at Re = 10000, α = 1, by 11-point differences on 70 points',
    pencil: () => temporal(collocated(clamped(finiteDifferences(chebyshevPoints(70), 11)), channel), 10000, 1),
    published: poiseuille,
    accuracy: 1e-4,
  },
  {
    name: 'blasius',
    words: 'the Blasius layer at Re = 580, α = 0.179, on 50 stretched Chebyshev points',
    pencil: () =>
      temporal(collocated(stretched(clamped(chebyshev(50)), 100, 4), boundaryLayer(0, 'viscous')), 580, 0.179),
    published: complex(0.364123, 0.00796),
    accuracy: 1e-6,
  },
  {
    name: 'blasius-spatial',
    from: 'standard',
    words: 'the Blasius layer at Re = 998, ω = 0.1122, on 36 stretched Chebyshev points: a quartic in α, linearised',
    pencil: () => {
      const operators = collocated(stretched(clamped(chebyshev(36)), 50, 2), boundaryLayer(0, 'displacement'));
      return linearised(spatial(operators, 998, 0.1122));
    },
    published: complex(0.308591, -0.005708),
    accuracy: 1e-6,
  },
];
