import type { Random } from '../matrix/random.ts';

/** One row of a table of matrix types. Its number is its place in the table, counted from 1, as in netlib. */
export interface MatrixType<Shape, Made> {
  /** For `--types`: lower case with hyphens. */
  readonly name: string;
  /** The matrix in words, for reports. */
  readonly words: string;
  /** Draws the matrix, rounded to the precision of the stream. */
  readonly make: (shape: Shape, random: Random) => Made;
  /** Set on the types that we add after netlib's: the lowest level that runs them. Input files never do. */
  readonly from?: 'quick' | 'standard' | 'stress';
}

export interface Dimensions {
  readonly m: number;
  readonly n: number;
}

/** The same types, for this level and those above it. */
export const fromLevel = <T>(from: MatrixType<never, unknown>['from'], types: readonly T[]): T[] =>
  types.map((type) => ({ ...type, from }));
