/** A call whose leading dimensions take an index past 2³¹. Its arrays move to sparse memory for that time. */
import type { Parameter } from '../../signature/routine.ts';
import { words } from '../common/memory.ts';
import { CannotCall, type Entry, type Frame } from '../common/target.ts';
import { memoryStart } from './fences.ts';
import { platform } from './platform/index.ts';

/**
 * An index that wraps round in 32 bits, and a walk along a whole row from there, stay within this many bytes. So they
 * spoil the results, and nothing of ours.
 */
const MARGIN = 2 ** 33 * 16;
const LINE_BYTES = 64;

/** The third column lies past 2³¹ elements, or of more than four the last lies past 2³². Each keeps its alignment. */
const farLeading = (near: number, columns: number): number =>
  16 * Math.ceil(Math.min(2 ** 30, 2 ** 32 / (columns - 1)) / 16) + 16 + (near % 16);

interface Move {
  readonly index: number;
  readonly columns: number;
  /** Of a column in our memory, and from one to the next in the sparse one. */
  readonly bytes: number;
  readonly step: number;
  /** The word of its leading dimension, with both values. */
  readonly leading?: { readonly cell: number; readonly near: number; readonly far: number };
}

function moveOf({ index }: Parameter, parameters: readonly Parameter[], { places }: Frame): Move {
  const bytes = 4 * places[index].length;
  const whole = { index, columns: 1, bytes, step: bytes };
  if (parameters[index + 1]?.role !== 'leading') return whole;
  const { machine, width } = parameters[index];
  const cell = places[index + 1].word;
  const near = words[cell];
  // An integer is as wide as its leading dimension.
  const element = machine === 'f64' ? 8 * width : machine === 'f32' ? 4 * width : 4 * places[index + 1].length;
  const columns = bytes / (near * element);
  if (!(columns > 1)) return whole;
  const far = farLeading(near, columns);
  return { index, columns, bytes: near * element, step: far * element, leading: { cell, near, far } };
}

export function canSpreadColumns(): boolean {
  const address = platform.sparse?.reserve(4 * MARGIN);
  if (address !== undefined) platform.sparse?.release(address, 4 * MARGIN);
  return address !== undefined;
}

export function callWithFarColumns(entry: Entry, parameters: readonly Parameter[], frame: Frame): ReturnType<Entry> {
  const moves = parameters.filter(({ role }) => role === 'array').map((array) => moveOf(array, parameters, frame));
  let size = MARGIN;
  const starts = moves.map(({ columns, step }) => {
    const start = size;
    size += LINE_BYTES * Math.ceil((columns * step) / LINE_BYTES) + MARGIN;
    return start;
  });
  const { sparse } = platform;
  const base = sparse?.reserve(size);
  if (!sparse || base === undefined) throw new CannotCall();
  const carry = (way: 'near' | 'far'): void => {
    for (const [k, { index, columns, bytes, step, leading }] of moves.entries()) {
      if (leading) words[leading.cell] = leading[way];
      const [near, far] = [memoryStart + 4 * frame.places[index].word, base + starts[k]];
      for (let j = 0; j < columns; j++)
        if (way === 'far') sparse.copy(far + j * step, near + j * bytes, bytes);
        else sparse.copy(near + j * bytes, far + j * step, bytes);
    }
  };
  const places = [...frame.places];
  for (const [k, { index }] of moves.entries()) {
    const word = (base + starts[k] - memoryStart) / 4;
    places[index] = { word, length: 0, first: word, end: word };
  }
  carry('far');
  const value = entry({ places, selector: frame.selector });
  carry('near');
  sparse.release(base, size);
  return value;
}
