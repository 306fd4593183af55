/** One argument of the current call, as frame.as.ts has it: what goes in, where it lies, and what came out. */
import { heap } from '../../matgen/matrix/arena.ts';
import type { Complex } from '../../matgen/matrix/complex.ts';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import type { Parameter } from '../signature/routine.ts';
import { words } from '../targets/common/memory.ts';
import type { Place } from '../targets/common/target.ts';
import { numberOf, stateAt, wordOf } from './memory.ts';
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
    return words[this.at + wordOf.word];
  }

  get length(): number {
    return words[this.at + wordOf.words];
  }

  get first(): number {
    return words[this.at + wordOf.first];
  }

  get end(): number {
    return words[this.at + wordOf.end];
  }

  /** One of the words that `wordOf` names. */
  field(place: number): number {
    return words[this.at + place];
  }

  /** One of its doubles. */
  number(place: number = numberOf.number): number {
    return heap[this.numbers + place];
  }

  setNumber(value: number): void {
    heap[this.numbers + numberOf.number] = value;
  }

  /** The scalar as a `Scope` holds it. */
  value(): number | string {
    return this.parameter.spec.letters ? String.fromCharCode(this.number()) : this.number();
  }

  giveScalar(given: unknown): void {
    const { at, numbers } = this;
    const value = given ?? this.usualLetter;
    words[at + wordOf.origin] = value === undefined ? 0 : is.GIVEN;
    if (value === undefined) return;
    if (typeof value === 'object') {
      heap[numbers + numberOf.number] = (value as Complex).re;
      heap[numbers + numberOf.imaginary] = (value as Complex).im;
    } else {
      heap[numbers + numberOf.number] = typeof value === 'string' ? value.charCodeAt(0) : +(value as number);
      heap[numbers + numberOf.imaginary] = 0;
    }
  }

  giveArray(value: unknown, origin: number): void {
    const { at, parameter } = this;
    words[at + wordOf.origin] = value === undefined ? 0 : origin;
    if (value === undefined) return;
    let source = value instanceof Matrix ? value : Matrix.column(value as number[]);
    if (parameter.byRows) source = source.op('T');
    if (parameter.plane) source = parameter.plane === 'real' ? source.realPart() : source.imagPart();
    else if (parameter.width === 2 && source.imag === 0) source = source.copy(true);
    words[at + wordOf.sourceRows] = source.rows;
    words[at + wordOf.sourceCols] = source.cols;
    words[at + wordOf.sourceReal] = source.real;
    words[at + wordOf.sourceImag] = source.imag;
  }

  override(value: number | string | undefined): void {
    words[this.at + wordOf.overridden] = value === undefined ? 0 : 1;
    heap[this.numbers + numberOf.substitute] = typeof value === 'string' ? value.charCodeAt(0) : (value ?? 0);
  }

  /** A scalar result as a suite sees it. */
  scalar(): number | string | boolean | Complex {
    const { machine, spec } = this.parameter;
    const x = heap[this.numbers + numberOf.result];
    // The engine keeps a small integer apart from a double of the same value, and is faster with it.
    if (machine === 'integer') return (x | 0) === x ? x | 0 : x;
    if (machine === 'character') return String.fromCharCode(x);
    if (machine === 'logical') return x !== 0;
    return spec.element === 'scalar' ? { re: x, im: heap[this.numbers + numberOf.resultImaginary] } : x;
  }

  /** An array result, zero outside the referenced part. */
  matrix(): Matrix {
    const { takenRows, takenCols, takenReal, takenImag } = wordOf;
    const taken = new Matrix(
      this.field(takenRows),
      this.field(takenCols),
      this.field(takenReal),
      this.field(takenImag),
    );
    return this.parameter.byRows ? taken.op('T') : taken;
  }
}
