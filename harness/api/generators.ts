/** LAPACK's three matrix generators. */

import { latme as drawLatme, type LatmeOptions } from '../../matgen/latme.ts';
import { latmr as drawLatmr, type LatmrOptions } from '../../matgen/latmr.ts';
import { latms as drawLatms, type LatmsOptions } from '../../matgen/latms.ts';
import { isolated } from '../../matgen/matrix/arena.ts';
import { asColumn, type Matrix } from '../../matgen/matrix/matrix.ts';
import type { Letter } from '../../matgen/matrix/precision.ts';
import { type Iseed, Random } from '../../matgen/matrix/random.ts';
import { iseedOf } from '../cli/values.ts';
import { type PlainMatrix, precisionNamed, toPlain } from '../input/matrices/plain.ts';

interface Stream {
  /** Default 'd'. */
  readonly precision?: Letter;
  /** Default [1, 2, 3, 5], as for `gen`. */
  readonly iseed?: Iseed;
}

export interface Generated {
  /** Dense whatever `pack` says, and rounded to the precision. */
  readonly a: PlainMatrix<Float64Array>;
  /** The singular values, eigenvalues or diagonal that it was built from, as a column. */
  readonly d: PlainMatrix<Float64Array>;
  /** Where the stream stands afterwards. */
  readonly iseed: Iseed;
}

const generator =
  <Options>(draw: (options: Options, random: Random) => { a: Matrix; d: Matrix | readonly number[] }) =>
  (options: Options & Stream): Generated =>
    isolated(() => {
      const random = new Random(iseedOf(String(options.iseed ?? '1,2,3,5')), precisionNamed(options.precision ?? 'd'));
      const { a, d } = draw(options, random);
      return { a: toPlain(a), d: toPlain(asColumn(d)), iseed: random.iseed };
    });

/** A matrix with given singular values or, if it is Hermitian, eigenvalues. */
export const latms: (options: LatmsOptions & Stream) => Generated = generator(drawLatms);
/** A matrix with random entries, graded, permuted, banded or sparse. */
export const latmr: (options: LatmrOptions & Stream) => Generated = generator(drawLatmr);
/** A nonsymmetric matrix with given eigenvalues. */
export const latme: (options: LatmeOptions & Stream) => Generated = generator(drawLatme);
