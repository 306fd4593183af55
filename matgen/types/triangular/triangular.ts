/** The test matrices of netlib's paths TR, TP and TB, under netlib's numbers. */
import { latms } from '../../latms.ts';
import { Matrix, type Uplo } from '../../matrix/matrix.ts';
import type { MatrixType } from '../matrix-type.ts';
import { ANY_SCALE } from '../solve/systems.ts';
import { conditionOf, type Trait, traits } from '../traits.ts';
import { overflowTypes } from './overflow.ts';
import { unitBand, unitTriangle } from './unit-triangular.ts';

export interface TriangularShape {
  readonly n: number;
  readonly uplo: Uplo;
  /** For a band. */
  readonly kd?: number;
}

/** A unit diagonal is there in A. Only the types that overflow bring their own right-hand side. */
export interface TriangularType extends MatrixType<TriangularShape, { a: Matrix; b?: Matrix }> {
  readonly diag: 'N' | 'U';
  /** Set on the types that only a solver that scales can take. */
  readonly overflows?: boolean;
  /** The place from 1 of a zero on the diagonal. */
  readonly badPivot?: (n: number) => number;
}

function withSpectrum(form: 'diagonal' | 'triangle' | 'band', trait: Trait = traits.plain): TriangularType {
  return {
    name: form + trait.suffix,
    words: `${form === 'band' ? 'a triangular band' : form === 'triangle' ? 'triangular' : form}, ${trait.words}`,
    diag: 'N',
    make({ n, uplo, kd }, random) {
      const width = form === 'diagonal' ? 0 : (kd ?? Math.max(0, n - 1));
      const [kl, ku] = uplo === 'U' ? [0, width] : [width, 0];
      const pack = kd === undefined ? undefined : uplo === 'U' ? 'Q' : 'B';
      const { precision } = random;
      const spectrum = { cond: conditionOf(trait, n, precision), dmax: trait.norm?.(precision) };
      return latms({ m: n, n, kl, ku, pack, lda: kd === undefined ? undefined : kd + 1, ...spectrum }, random);
    },
  };
}

const identity: TriangularType = {
  name: 'identity',
  words: 'the identity, with a unit diagonal',
  diag: 'U',
  make: ({ n }, { precision }) => ({ a: Matrix.identity(n, n, precision.complex) }),
};

const unit = (trait: Trait): TriangularType => ({
  name: `unit${trait.suffix}`,
  words: `with a unit diagonal, ${trait.words}`,
  diag: 'U',
  make({ n, uplo, kd }, random) {
    const cond = conditionOf(trait, n, random.precision);
    const upper = kd === undefined ? unitTriangle(n, cond, random) : unitBand(n, kd, cond, random);
    return { a: upper.op(uplo === 'U' ? 'N' : 'T').rounded(random.precision) };
  },
});

const table = (form: 'triangle' | 'band'): TriangularType[] => [
  ...[traits.plain, traits.ill, traits.worst, traits.small, traits.large].map((trait) => withSpectrum(form, trait)),
  identity,
  ...[traits.plain, traits.ill, traits.worst].map(unit),
  ...overflowTypes,
  { ...withSpectrum(form), name: ANY_SCALE, words: 'of condition 2, times 2^scale', from: 'stress' },
];

export const triangularTypes: readonly TriangularType[] = [withSpectrum('diagonal'), ...table('triangle')];
export const triangularBandTypes: readonly TriangularType[] = table('band');
