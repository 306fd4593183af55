/** What the readers of matrix files share: their result, its size limit, and decimal numbers. */
import { MAX_ELEMENTS } from '../../../matgen/matrix/arena.ts';
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import type { PlainMatrix } from './plain.ts';

export interface Entries extends PlainMatrix<Float64Array> {
  /** Sentences for the report, on what the reader had to choose or to leave out. */
  readonly remarks?: readonly string[];
}

export class TooLarge extends Refusal {
  constructor(
    message: string,
    readonly order: number,
  ) {
    super(message);
  }
}

/** A file of words alone, which may lie in a folder beside the matrices. */
export class NoNumbers extends Refusal {}

/** `place` is the file, with its line if it has any. */
export function checkSize(rows: number, cols: number, place: string): void {
  if (Math.max(rows * cols, rows, cols) > MAX_ELEMENTS)
    throw new TooLarge(`${place}: a ${rows}×${cols} matrix is over the limit of 2^25 elements`, Math.max(rows, cols));
}

const REAL = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;

/** The finite value of a decimal number, which may have Fortran's D for its exponent. */
export function parseReal(word: string): number | undefined {
  const value = REAL.test(word) ? Number(word.replace(/d/i, 'e')) : Number.NaN;
  return Number.isFinite(value) ? value : undefined;
}

/** A word of the file for a message: short, and free of control characters. */
export const quoted = (word: string): string =>
  `"${word.slice(0, 40).replace(/[^ -~]/g, '?')}${word.length > 40 ? '...' : ''}"`;

export interface Line {
  readonly number: number;
  readonly text: string;
}

/** The lines of decoded text that are not blank, one at a time, since there may be millions. */
export function* linesOf(text: string): Generator<Line, undefined> {
  for (let [start, number] = [0, 1]; start < text.length; number++) {
    const found = text.indexOf('\n', start);
    const end = found < 0 ? text.length : found;
    const line = text.slice(start, end);
    if (line.trim() !== '') yield { number, text: line };
    start = end + 1;
  }
}
