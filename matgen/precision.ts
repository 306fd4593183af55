export type Letter = 's' | 'd' | 'c' | 'z';

/** One of LAPACK's four number types, with the constants that its LAMCH gives. */
export interface Precision {
  readonly letter: Letter;
  readonly complex: boolean;
  readonly single: boolean;
  /** The spacing of numbers just above 1: LAMCH('P'). */
  readonly ulp: number;
  /** The unit roundoff, ulp / 2: LAMCH('E'). */
  readonly eps: number;
  /** The smallest normal number: LAMCH('S'). */
  readonly safeMin: number;
  /** The largest finite number: LAMCH('O'). */
  readonly overflow: number;
  /** The nearest number that this precision can store. */
  readonly round: (x: number) => number;
}

const single = {
  single: true,
  ulp: 2 ** -23,
  eps: 2 ** -24,
  safeMin: 2 ** -126,
  overflow: (2 - 2 ** -23) * 2 ** 127,
  round: Math.fround,
};
const double = {
  single: false,
  ulp: 2 ** -52,
  eps: 2 ** -53,
  safeMin: 2 ** -1022,
  overflow: Number.MAX_VALUE,
  round: (x: number): number => x,
};

export const letters: readonly Letter[] = ['s', 'd', 'c', 'z'];

export const precisions: Readonly<Record<Letter, Precision>> = {
  s: { letter: 's', complex: false, ...single },
  d: { letter: 'd', complex: false, ...double },
  c: { letter: 'c', complex: true, ...single },
  z: { letter: 'z', complex: true, ...double },
};

/** The real precision of the same width. */
export const realOf = (precision: Precision): Precision => (precision.single ? precisions.s : precisions.d);
