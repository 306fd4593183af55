/** A routine's arguments and value as its ABI passes them. */
import { heap } from '../../../matgen/matrix/arena.ts';
import { abiOf, fortran, NO_CODE } from '../../signature/abi.ts';
import type { Parameter, Routine } from '../../signature/routine.ts';
import type { Results } from '../common/dialect.ts';
import { floats, words } from '../common/memory.ts';
import { type Entry, type Frame, select } from '../common/target.ts';
import { inPieces, type Passed } from './complex-values.ts';
import type { Symbols } from './conventions.ts';
import { memoryStart } from './fences.ts';
import { shielded } from './hooks.ts';
import { koffi, platform } from './platform/index.ts';
import type { ArgumentType, ResultType, StateChange } from './platform/platform.ts';
import { endIfLasting } from './state.ts';

/** The SELECT function of a routine, which asks the frame that is being called. */
function selectorAddress(routine: Routine, parameter: Parameter, current: () => Frame | undefined): bigint {
  const { complex, single } = routine.precision;
  const count = (complex ? 1 : 2) + (parameter.spec.pencil ? 1 : 0);
  const read = (pointer: bigint): number[] =>
    Array.from(koffi.decode(pointer, single ? 'float' : 'double', complex ? 2 : 1));
  const ask = (...pointers: bigint[]): number => Number(select(current()?.selector, pointers.flatMap(read)));
  return shielded(koffi.register(ask, koffi.pointer(koffi.proto('int64_t', Array(count).fill('void *')))));
}

function resultType({ returns, signature }: Routine, f2c: boolean): ResultType {
  if (!returns) return abiOf(signature).reportsBy === 'returned' ? 'int32_t' : 'void';
  if (returns.machine !== 'f64' && returns.machine !== 'f32') return 'int32_t';
  const type = returns.machine === 'f64' || (f2c && returns.width === 1) ? 'double' : 'float';
  return returns.width === 2 ? koffi.struct({ re: type, im: type }) : type;
}

const FLOAT_TYPES: Readonly<Record<string, ArgumentType>> = { f32: 'float', f64: 'double' };

function scalarAt(cell: number, { parameter, codes, piece }: Passed & { by: 'value' }): number {
  const [word, machine] = [cell + (piece?.word ?? 0), piece?.machine ?? parameter.machine];
  if (machine === 'f64' || machine === 'f32') return machine === 'f64' ? heap[word / 2] : floats[word];
  return codes ? (codes[String.fromCharCode(words[word]).toUpperCase()] ?? NO_CODE) : words[word];
}

/** A vector that is empty, by its length or its increment, has the index 0 however they are counted. */
function indexFromOne(index: number, { places }: Frame, { parameters }: Routine): number {
  const isEmpty = parameters.some(({ machine }, k) => machine === 'integer' && words[places[k].word] < 1);
  return isEmpty && index === 0 ? 0 : index + 1;
}

/** Puts a returned INFO where Fortran's would be. */
function storeInfo(info: number, { places }: Frame, { parameters }: Routine): void {
  const cell = places[parameters.findIndex(({ role }) => role === 'info')];
  if (!cell) return;
  words.fill(info >> 31, cell.word, cell.word + cell.length);
  words[cell.word] = info;
}

/** `onChange` is told what a call has changed of the processor's state. */
export function bind(
  symbols: Symbols,
  routine: Routine,
  { doubles, first }: Results,
  onChange: (changes: readonly StateChange[]) => void,
): Entry {
  const abi = abiOf(routine.signature);
  const { returns } = routine;
  const slots = abi.slotsOf(routine, first).flatMap(inPieces);
  const result = slots.some(({ by }) => by === 'result')
    ? new (returns?.machine === 'f64' ? Float64Array : Float32Array)(new ArrayBuffer(128))
    : undefined;
  const types = slots.map(
    (slot) => (slot.by === 'value' && FLOAT_TYPES[(slot.piece ?? slot.parameter).machine]) || 'intptr_t',
  );
  const relay = platform.relayTo(
    symbols.address(routine.name) as bigint,
    result ? 'void' : resultType(routine, doubles && abi === fortran),
    types,
  );
  let current: Frame | undefined;
  const changing: [position: number, slot: Passed & { parameter: Parameter }][] = [];
  for (const [position, slot] of slots.entries()) {
    if (slot.by === 'constant') relay.set(position, slot.value);
    else if (slot.by === 'result') relay.set(position, Number(koffi.address(result)));
    else if (slot.parameter.role === 'selector')
      relay.set(position, Number(selectorAddress(routine, slot.parameter, () => current)));
    else changing.push([position, slot]);
  }
  // A scalar lies in the same cell at every call.
  const afterFirst = changing.filter(([, { by, parameter }]) => by === 'value' || parameter.role === 'array');
  const layout = slots[0]?.by === 'constant' && slots[0].illegal !== undefined ? slots[0] : undefined;
  return (frame) => {
    if (layout) relay.set(0, frame.condition === 'illegal-layout' ? (layout.illegal as number) : layout.value);
    for (const [position, slot] of current ? afterFirst : changing) {
      const { word } = frame.places[slot.parameter.index];
      relay.set(position, slot.by === 'value' ? scalarAt(word, slot) : memoryStart + 4 * word);
    }
    current = frame;
    const value = relay.call() as ReturnType<Entry>;
    const changes = relay.changes();
    if (changes.length > 0) {
      endIfLasting(changes);
      onChange(changes);
    }
    if (abi.reportsBy === 'returned') storeInfo(value as number, frame, routine);
    if (returns?.machine === 'integer' && abi.firstIndex === 0) return indexFromOne(value as number, frame, routine);
    return result ? { re: result[0], im: result[1] } : value;
  };
}
