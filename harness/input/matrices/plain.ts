/** Matrices as the API hands them over: plain data that the caller owns. */
import { heap } from '../../../matgen/matrix/arena.ts';
import { Matrix } from '../../../matgen/matrix/matrix.ts';
import { type Letter, letters, type Precision, precisions } from '../../../matgen/matrix/precision.ts';
import { Refusal } from '../../../matgen/matrix/refusal.ts';

/** A dense matrix, column by column and without padding. `im` is present if it is complex. */
export interface PlainMatrix<Numbers extends ArrayLike<number> = ArrayLike<number>> {
  readonly rows: number;
  readonly cols: number;
  readonly re: Numbers;
  readonly im?: Numbers;
}

export function toPlain({ rows, cols, size, real, imag }: Matrix): PlainMatrix<Float64Array> {
  return { rows, cols, re: heap.slice(real, real + size), ...(imag !== 0 && { im: heap.slice(imag, imag + size) }) };
}

export function fromPlain(name: string, { rows, cols, re, im }: PlainMatrix): Matrix {
  const whole = Number.isInteger(rows) && Number.isInteger(cols) && rows >= 0 && cols >= 0;
  if (!whole || re?.length !== rows * cols || (im && im.length !== re.length)) {
    throw new Refusal(`${name} must have rows, cols, and rows × cols numbers in re and, if it is complex, in im`);
  }
  const matrix = Matrix.blank(rows, cols, im !== undefined);
  heap.set(re, matrix.real);
  if (im) heap.set(im, matrix.imag);
  return matrix;
}

export function precisionNamed(letter: Letter): Precision {
  if (!letters.includes(letter)) throw new Refusal(`precision must be s, d, c or z, not "${letter}"`);
  return precisions[letter];
}
