/** One array argument of a call: its exact size, its guards, the poison in it, and what became of them. */
import { heap, MAX_ELEMENTS } from '../../matgen/arena.ts';
import { ALL, Matrix } from '../../matgen/matrix.ts';
import { Refusal } from '../../matgen/refusal.ts';
import type { Scope } from '../signature/expression.ts';
import type { Parameter } from '../signature/routine.ts';
import type { Place } from '../targets/target.ts';
import { COMPARE, floats, frameKernels, PUT, poisonOf, TAKE, WIPE, words } from './memory.ts';

/** Words of guard on each side. A matrix gets one more column's worth, since its overruns come in columns. */
const GUARD = 32;
/** Unwatched words between arrays, so that a long overrun is not blamed on a neighbour. Odd in cache lines. */
const GAP = 4096 + 48;
/** The largest page size in use, in words. */
export const PAGE = 16384;

/** Which end of every array touches an inaccessible page. */
export type Fence = 'after' | 'before';

/** Whether this is a pure input in full storage, of which only a part is referenced. */
export const takesLitter = ({ role, spec }: Parameter): boolean =>
  role === 'array' && spec.storage === 'full' && spec.part !== undefined && spec.write === false;

export class Slot implements Place {
  word = 0;
  length = 0;
  first = 0;
  end = 0;
  /** The shape that suites see; 0×0 if the array is not referenced. */
  rows = 0;
  cols = 0;
  reads = false;
  writes = false;
  /** The input, if there is one. */
  private given: Matrix | undefined;
  private littered = false;
  private ld = 0;
  private kl = 0;
  private ku = 0;
  private origin = 0;
  private step = 0;
  private growth = 0;
  private readonly type: number;
  private readonly elementWords: number;
  private readonly pattern: number;
  private readonly strided: boolean;

  constructor(
    readonly parameter: Parameter,
    integerWords: number,
  ) {
    const { machine, width, index, spec } = parameter;
    this.type = machine === 'f64' ? 0 : machine === 'f32' ? 1 : 1 + integerWords;
    this.elementWords = width * (this.type === 0 || this.type === 3 ? 2 : 1);
    this.pattern = poisonOf(index);
    this.strided = spec.storage === 'strided';
  }

  /** Takes the extents from the scalar arguments. `extent` is the leading dimension or the length, where one follows. */
  measure(scope: Scope, extent: number): void {
    const { parameter } = this;
    const { storage, length } = parameter.spec;
    const referenced = parameter.referenced(scope) !== 0;
    const rows = referenced ? Math.max(0, length ? extent : parameter.rows(scope)) : 0;
    const cols = referenced ? Math.max(0, parameter.cols(scope)) : 0;
    this.rows = rows;
    this.cols = cols;
    this.reads = referenced && parameter.read(scope) !== 0;
    this.writes = referenced && parameter.write(scope) !== 0;
    this.kl = parameter.kl(scope);
    this.ku = parameter.ku(scope);
    this.origin = 0;
    this.growth = 0;
    this.ld = storage === 'full' || storage === 'band' ? extent : 0;
    this.step = this.ld;
    let elements = storage === 'vector' ? rows : this.ld * cols;
    if (storage === 'band') {
      this.origin = Math.max(0, this.ku);
      this.step = this.ld - 1;
    } else if (storage === 'packed') {
      elements = (rows * (rows + 1)) / 2;
      this.step = this.ku > 0 ? 1 : rows - 1;
      this.growth = this.ku > 0 ? 1 : -1;
    } else if (this.strided) {
      this.step = parameter.stride(scope);
      elements = rows && 1 + (rows - 1) * Math.abs(this.step);
      this.origin = this.step < 0 ? elements - 1 : 0;
    }
    if (elements > 8 * MAX_ELEMENTS)
      throw new Refusal(`${parameter.label} would take ${elements} elements, past the limit of 2^28`);
    this.length = elements * this.elementWords;
    // Fortran has no empty dummy arrays to speak of: LAPACK sets WORK(1) even when there is nothing to do.
    if (elements === 0 && (length || (!parameter.spec.returned && parameter.spec.read === false))) {
      this.length = this.elementWords;
      this.rows = 1;
      this.cols = 1;
      this.writes = true;
    }
  }

  /** Finds room below `top`, and gives the top for the next array. */
  place(top: number, fence: Fence | undefined): number {
    const guard = GUARD + this.ld * this.elementWords;
    if (fence === undefined) this.word = (top - GAP - guard - this.length) & ~15;
    // Even an empty array has an element that may be read: optimizers hoist the load of A(1) out of empty loops.
    else if (fence === 'after') this.word = ((top - PAGE) & -PAGE) - (this.length || this.elementWords);
    else this.word = (top - guard - this.length) & -PAGE;
    this.first = fence === 'before' ? this.word : this.word - guard;
    this.end = this.word + (fence === 'after' ? this.length || this.elementWords : this.length + guard);
    return fence === 'before' ? this.word - PAGE : this.first;
  }

  /** The first word of the guard page. Its near end is poisoned, for a library that survives touching it. */
  guardPage(fence: Fence): number {
    frameKernels.poison(fence === 'after' ? this.end : this.first - GUARD, GUARD, this.pattern);
    return fence === 'after' ? this.end : this.first - PAGE;
  }

  private transfer(
    action: number,
    matrix: Matrix | undefined,
    rows: number,
    cols: number,
    kl: number,
    ku: number,
    pattern: number,
  ): number {
    const { strided } = this;
    return frameKernels.transfer(
      action,
      this.type,
      this.parameter.width,
      strided ? Math.min(1, cols) : rows,
      strided ? rows : cols,
      kl,
      ku,
      matrix ? matrix.real : 0,
      matrix ? matrix.imag : 0,
      strided || !matrix ? 1 : matrix.rows,
      this.word,
      this.origin,
      this.step,
      this.growth,
      pattern,
    );
  }

  private transferInput(action: number, given: Matrix, scope: Scope, pattern: number): number {
    const { parameter } = this;
    const rows = Math.min(this.rows, given.rows);
    const cols = Math.min(this.cols, given.cols);
    return this.transfer(action, given, rows, cols, parameter.readKl(scope), parameter.readKu(scope), pattern);
  }

  /** What a suite gave for this array, as a matrix with the planes that the array needs. */
  converted(input: unknown): Matrix {
    const { plane, width, key } = this.parameter;
    if (input === undefined) throw new Error(`the argument ${key} is missing`);
    let given = input instanceof Matrix ? input : Matrix.column(input as number[]);
    if (plane) given = plane === 'real' ? given.realPart() : given.imagPart();
    else if (width === 2 && !given.complex) given = given.copy(true);
    else if (width === 1 && given.complex) throw new Error(`the argument ${key} must be real`);
    return given;
  }

  /** Poisons everything, then writes the input. A larger input gives its leading block; a smaller one leaves poison. */
  fill(input: Matrix | undefined, scope: Scope, litter?: number): void {
    frameKernels.poison(this.first, this.end - this.first, this.pattern);
    this.littered = litter !== undefined && takesLitter(this.parameter);
    if (this.littered) {
      const { rows, cols } = this;
      const filling = Matrix.build(rows, cols, this.parameter.width === 2, () => litter ?? 0);
      this.transfer(PUT, filling, rows, cols, ALL, ALL, 0);
    }
    this.given = input;
    if (input) this.transferInput(PUT, input, scope, 0);
  }

  /** Whether the input still stands. The scope must be the one that it was written with. */
  unchanged(scope: Scope): boolean {
    return !this.given || this.transferInput(COMPARE, this.given, scope, this.pattern) === 0;
  }

  /** The real part of the first element: the answer to a query. */
  firstNumber(): number {
    return this.type === 0 ? heap[this.word / 2] : this.type === 1 ? floats[this.word] : words[this.word];
  }

  /** The index of the argument whose poison `take` met, or −1. */
  poisonMet = -1;

  /** The result as a dense matrix, zero outside the referenced part. */
  take(scope: Scope): Matrix {
    const { parameter, kl, ku } = this;
    const rows = Math.max(0, Math.min(this.rows, parameter.writtenRows?.(scope) ?? ALL));
    const cols = Math.max(0, Math.min(this.cols, parameter.writtenCols?.(scope) ?? ALL));
    const complex = parameter.width === 2;
    const whole = kl >= rows - 1 && ku >= cols - 1;
    const result = whole ? Matrix.blank(rows, cols, complex) : Matrix.zeros(rows, cols, complex);
    this.poisonMet = this.transfer(TAKE, result, rows, cols, kl, ku, 0) - 1;
    return result;
  }

  /** Poisons all that the routine may write. */
  wipe(): void {
    this.transfer(WIPE, undefined, this.rows, this.cols, this.kl, this.ku, this.pattern);
  }

  /** Where the routine wrote outside what it may write, if it did. An input is wiped by `unchanged` first. */
  trespass(): { where: string; detail: string } | undefined {
    const { word, length, first, end, pattern, elementWords, rows, cols, kl, ku } = this;
    const filled =
      this.writes &&
      rows * cols * elementWords === length &&
      kl >= rows - 1 &&
      ku >= cols - 1 &&
      this.parameter.spec.storage !== 'band';
    if (this.writes && !filled) this.wipe();
    if (this.littered) this.transfer(WIPE, undefined, rows, cols, ALL, ALL, pattern);
    let spoiled = frameKernels.firstSpoiled(first, (filled ? word : end) - first, pattern);
    if (spoiled >= 0) spoiled += first;
    else if (filled) {
      spoiled = frameKernels.firstSpoiled(word + length, end - word - length, pattern);
      if (spoiled >= 0) spoiled += word + length;
    }
    return spoiled < 0 ? undefined : this.describe(Math.floor((spoiled - word) / elementWords));
  }

  private describe(element: number): { where: string; detail: string } {
    const { label, spec } = this.parameter;
    const { ld } = this;
    const elements = this.length / this.elementWords;
    if (element < 0) return { where: `before the start of ${label}`, detail: `${label}(${element + 1}) was written` };
    const entry =
      ld > 0 ? `${label}(${(element % ld) + 1}, ${Math.floor(element / ld) + 1})` : `${label}(${element + 1})`;
    if (element >= elements) {
      return {
        where: `past the end of ${label}`,
        detail: `${entry} was written, and ${label} has ${elements} elements`,
      };
    }
    const used = spec.storage === 'band' ? Math.max(0, this.kl) + Math.max(0, this.ku) + 1 : this.rows;
    const padding = this.strided || (ld > 0 && element % ld >= used);
    return {
      where: `in ${padding ? 'the padding' : 'the unreferenced part'} of ${label}`,
      detail: `${entry} was written`,
    };
  }
}
