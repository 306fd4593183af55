/**
 * A routine is called through a few instructions that take its arguments from a table. koffi then converts one argument
 * in place of twenty, which for a small matrix takes as long as the routine.
 */
import { heap } from '../../../../matgen/matrix/arena.ts';
import { floats, keep, words } from '../../common/memory.ts';
import { CallCrashed, CRASH_SIGNALS } from '../../common/target.ts';
import { koffi } from './ffi.ts';
import { executable } from './machine-code.ts';
import type { ArgumentType, Platform, Relay, ResultType, StateChange } from './platform.ts';
import { JUNK, newRecord, type Processor, SIGNAL } from './processor.ts';

/** The eight vector registers that carry arguments, which lie before the table. */
const VECTOR_WORDS = 32;

const record = newRecord();
export const recordAddress: bigint = koffi.address(record);

function putInteger(word: number, value: number): void {
  words[word] = value;
  words[word + 1] = Math.floor(value / 2 ** 32);
}

let lastTable = 0n;

/** The table of the last call. */
export const lastCall = (): bigint => lastTable;

/** A relay that writes down what it sees in this record. Each thread needs its own. */
export function relayWith(processor: Processor, own: Int32Array): bigint {
  const code = [...processor.entering(koffi.address(own)), ...processor.leaving(koffi.address(own))];
  return processor.installRelay?.(code) ?? executable(...code);
}

function throwCrash(): never {
  const signal = Object.keys(CRASH_SIGNALS).find((name) => CRASH_SIGNALS[name] === record[SIGNAL >> 2]);
  record[SIGNAL >> 2] = 0;
  throw new CallCrashed(signal);
}

class TableRelay implements Relay {
  /** The word of each argument. */
  private readonly places: readonly number[];
  private readonly pointer: bigint;

  constructor(
    private readonly processor: Processor,
    private readonly relay: (table: bigint) => unknown,
    routine: bigint,
    private readonly types: readonly ArgumentType[],
  ) {
    const seats = processor.seats(types);
    const count = Math.max(processor.registerSlots, ...seats.map((seat) => ('slot' in seat ? seat.slot + 1 : 0)));
    // An even number keeps the stack aligned.
    const slots = count + (count & 1);
    const vectors = keep(VECTOR_WORDS + 2 * (slots + 2));
    const table = vectors + VECTOR_WORDS;
    this.pointer = koffi.address(heap) + BigInt(4 * table);
    words.fill(JUNK, vectors, table + 2 * (2 + processor.registerSlots));
    putInteger(table, Number(routine));
    putInteger(table + 2, slots);
    this.places = seats.map((seat) => ('slot' in seat ? table + 2 * (2 + seat.slot) : vectors + 4 * seat.vector));
  }

  set(position: number, value: number): void {
    const [type, word] = [this.types[position], this.places[position]];
    if (type === 'intptr_t') putInteger(word, value);
    else if (type === 'float') floats[word] = value;
    else heap[word / 2] = value;
  }

  call(): unknown {
    lastTable = this.pointer;
    const value = this.relay(this.pointer);
    return record[SIGNAL >> 2] ? throwCrash() : value;
  }

  changes(): readonly StateChange[] {
    return this.processor.changes(record);
  }
}

export function tableRelays(processor: Processor): Pick<Platform, 'relayTo' | 'shielded'> {
  const address = relayWith(processor, record);
  const relays = new Map<ResultType, (table: bigint) => unknown>();
  const relayTo: Platform['relayTo'] = (routine, result, types) => {
    const relay = relays.get(result) ?? koffi.decode(address, koffi.proto(result, ['uintptr_t']));
    relays.set(result, relay);
    return new TableRelay(processor, relay, routine, types);
  };
  // This writes our floating-point state down, for a callback that comes before any other relayed call.
  relayTo(executable(...processor.returnsOne), 'void', []).call();
  return { relayTo, shielded: (callback) => executable(...processor.shield(callback, recordAddress)) };
}
