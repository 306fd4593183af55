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

function precisionOf(letter: Letter): Precision {
  const single = letter === 's' || letter === 'c';
  const ulp = single ? 2 ** -23 : 2 ** -52;
  return {
    letter,
    complex: letter === 'c' || letter === 'z',
    single,
    ulp,
    eps: ulp / 2,
    safeMin: single ? 2 ** -126 : 2 ** -1022,
    overflow: (2 - ulp) * (single ? 2 ** 127 : 2 ** 1023),
    round: single ? Math.fround : (x) => x,
  };
}

export const letters: readonly Letter[] = ['s', 'd', 'c', 'z'];

export const precisions: Readonly<Record<Letter, Precision>> = {
  s: precisionOf('s'),
  d: precisionOf('d'),
  c: precisionOf('c'),
  z: precisionOf('z'),
};

/** The real precision of the same width. */
export const realOf = (precision: Precision): Precision => (precision.single ? precisions.s : precisions.d);

export interface ExponentRange {
  /** Of the smallest subnormal number, the smallest normal one and the largest one. */
  readonly least: number;
  readonly normal: number;
  readonly most: number;
  /** Bits after the binary point. */
  readonly digits: number;
}

const SINGLE = { least: -149, normal: -126, most: 127, digits: 23 };
const DOUBLE = { least: -1074, normal: -1022, most: 1023, digits: 52 };

export const exponentRange = ({ single }: Precision): ExponentRange => (single ? SINGLE : DOUBLE);
