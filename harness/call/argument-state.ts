/** One argument of the current call, as frame.as.ts has it: what goes in, where it lies, and what came out. */
import { heap } from '../../matgen/matrix/arena.ts';
import type { Complex } from '../../matgen/matrix/complex.ts';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import type { Parameter } from '../signature/routine.ts';
import { words } from '../targets/common/memory.ts';
import type { Place } from '../targets/common/target.ts';
import { stateAt } from './memory.ts';
import * as is from './record.ts';

export class ArgumentState implements Place {
  /** Where the state begins, in words and in doubles. */
  readonly at: number;
  readonly numbers: number;
  private readonly usualLetter: unknown;

  constructor(readonly parameter: Parameter) {
    this.at = stateAt(parameter.index);
    this.numbers = this.at >> 1;
    this.usualLetter = parameter.spec.letters ? parameter.spec.fallback : undefined;
  }

  get word(): number {
    return words[this.at + is.WORD];
  }

  get length(): number {
    return words[this.at + is.WORDS];
  }

  get first(): number {
    return words[this.at + is.FIRST];
  }

  get end(): number {
    return words[this.at + is.END];
  }

  /** One of the words that record.ts names. */
  field(place: number): number {
    return words[this.at + place];
  }

  /** One of its doubles. */
  number(place: number = is.NUMBER): number {
    return heap[this.numbers + place];
  }

  setNumber(value: number): void {
    heap[this.numbers + is.NUMBER] = value;
  }

  /** The scalar as a `Scope` holds it. */
  value(): number | string {
    return this.parameter.spec.letters ? String.fromCharCode(this.number()) : this.number();
  }

  giveScalar(given: unknown): void {
    const { at, numbers } = this;
    const value = given ?? this.usualLetter;
    words[at + is.ORIGIN] = value === undefined ? 0 : is.GIVEN;
    if (value === undefined) return;
    if (typeof value === 'object') {
      heap[numbers + is.NUMBER] = (value as Complex).re;
      heap[numbers + is.IMAGINARY] = (value as Complex).im;
    } else {
      heap[numbers + is.NUMBER] = typeof value === 'string' ? value.charCodeAt(0) : +(value as number);
      heap[numbers + is.IMAGINARY] = 0;
    }
  }

  giveArray(value: unknown, origin: number): void {
    const { at, parameter } = this;
    words[at + is.ORIGIN] = value === undefined ? 0 : origin;
    if (value === undefined) return;
    let source = value instanceof Matrix ? value : Matrix.column(value as number[]);
    if (parameter.plane) source = parameter.plane === 'real' ? source.realPart() : source.imagPart();
    else if (parameter.width === 2 && source.imag === 0) source = source.copy(true);
    words[at + is.SOURCE] = source.rows;
    words[at + is.SOURCE + 1] = source.cols;
    words[at + is.SOURCE + 2] = source.real;
    words[at + is.SOURCE + 3] = source.imag;
  }

  override(value: number | string | undefined): void {
    words[this.at + is.OVERRIDDEN] = value === undefined ? 0 : 1;
    heap[this.numbers + is.OVERRIDE] = typeof value === 'string' ? value.charCodeAt(0) : (value ?? 0);
  }

  /** A scalar result as a suite sees it. */
  scalar(): number | string | boolean | Complex {
    const { machine, spec } = this.parameter;
    const x = heap[this.numbers + is.RESULT];
    // The engine keeps a small integer apart from a double of the same value, and is faster with it.
    if (machine === 'integer') return (x | 0) === x ? x | 0 : x;
    if (machine === 'character') return String.fromCharCode(x);
    if (machine === 'logical') return x !== 0;
    return spec.element === 'scalar' ? { re: x, im: heap[this.numbers + is.RESULT_IMAGINARY] } : x;
  }

  /** An array result, zero outside the referenced part. */
  matrix(): Matrix {
    const at = this.at + is.TAKEN;
    return new Matrix(words[at], words[at + 1], words[at + 2], words[at + 3]);
  }
}
