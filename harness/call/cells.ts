/** The scalar arguments of a call: one guarded cell each, at the very top of the memory. */
import { heap } from '../../matgen/arena.ts';
import type { Complex } from '../../matgen/complex.ts';
import type { Parameter } from '../signature/routine.ts';
import type { Place } from '../targets/target.ts';
import { floats, frameKernels, poisonOf, poisonSource, words } from './memory.ts';

/** Four words for the largest value, then four of guard. */
const CELL = 8;
const MOST_ARGUMENTS = 64;
const CELLS = words.length - 2 * CELL * (MOST_ARGUMENTS + 1);
/** A copy of the cells as they should be after the call. */
const SHADOW = CELL * (MOST_ARGUMENTS + 1);

/** Arrays lie below this word. */
export const BELOW_CELLS: number = CELLS - CELL;

export class Cell implements Place {
  readonly word: number;
  readonly length: number;
  readonly first: number;
  readonly end: number;

  constructor(
    readonly parameter: Parameter,
    integerWords: number,
  ) {
    const { machine, width, index } = parameter;
    this.word = CELLS + CELL * index;
    this.length = width * (machine === 'f64' ? 2 : machine === 'f32' || machine === 'character' ? 1 : integerWords);
    this.first = this.word;
    this.end = this.word + CELL;
  }

  poison(): void {
    const pattern = poisonOf(this.parameter.index);
    for (let k = 0; k < this.length; k++) words[this.word + k] = pattern;
  }

  /** Stores a number, or a character by its code. */
  put(re: number, im = 0): void {
    const { word } = this;
    const { machine, width } = this.parameter;
    if (machine === 'f64') {
      heap[word / 2] = re;
      if (width === 2) heap[word / 2 + 1] = im;
    } else if (machine === 'f32') {
      floats[word] = re;
      if (width === 2) floats[word + 1] = im;
    } else {
      words[word] = re;
      if (this.length === 2) words[word + 1] = Math.floor(re / 2 ** 32);
    }
  }

  /** The real part (0) or the imaginary part (1) of what the cell holds now. */
  number(part = 0): number {
    const { word } = this;
    const { machine } = this.parameter;
    if (machine === 'f64') return heap[word / 2 + part];
    if (machine === 'f32') return floats[word + part];
    if (machine === 'character') return words[word] & 0xff;
    return this.length === 2 ? words[word + 1] * 2 ** 32 + (words[word] >>> 0) : words[word];
  }

  /** What the cell holds, as a suite sees it. */
  value(): number | string | boolean | Complex {
    const { machine, width, spec } = this.parameter;
    if (machine === 'character') return String.fromCharCode(this.number()).toUpperCase();
    if (machine === 'logical') return this.number() !== 0;
    return spec.element === 'scalar' ? { re: this.number(), im: width === 2 ? this.number(1) : 0 } : this.number();
  }

  /** The index of the argument whose poison the cell holds, or −1. */
  poisonHeld(): number {
    const { machine, width, index } = this.parameter;
    // A letter replaces only the first byte.
    if (machine === 'character') return words[this.word] === poisonOf(index) ? index : -1;
    if (machine !== 'f64' && machine !== 'f32') return poisonSource(words[this.word]);
    for (let part = 0; part < width; part++) {
      if (Number.isNaN(this.number(part))) return poisonSource(words[this.word + (part * this.length) / 2]);
    }
    return -1;
  }

  /** Accepts what the routine wrote here. */
  release(): void {
    for (let k = 0; k < this.length; k++) words[this.word + SHADOW + k] = words[this.word + k];
  }
}

export function clearCells(count: number): void {
  frameKernels.poison(CELLS, CELL * count, poisonOf(0xff));
}

export function rememberCells(count: number): void {
  frameKernels.copyWords(CELLS, CELLS + SHADOW, CELL * count);
}

/** The position of the first cell that changed without being released, or −1. */
export function firstChangedCell(count: number): number {
  return Math.floor(frameKernels.firstDifference(CELLS, CELLS + SHADOW, CELL * count) / CELL);
}
