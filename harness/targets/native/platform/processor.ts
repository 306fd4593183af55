/** The few instructions that do what is slow or impossible from JavaScript, for one processor and calling convention. */
import type { ArgumentType, StateChange } from './platform.ts';

/** Each half of a junk register: a NaN at either width, an absurd integer, and no address. It is no array's poison. */
export const JUNK = 0x7ffbad00;
export const JUNK_REGISTER: bigint = BigInt(JUNK) * 0x1_0000_0001n;

/** Room for what a relay writes down. It lies apart from the memory that overruns reach. */
export const newRecord = (): Int32Array => new Int32Array(new ArrayBuffer(512));

/** Byte offsets in every record, after the stack pointer: the signal that ended a call, and the count of open callbacks. */
export const [SIGNAL, CALLBACKS] = [8, 12];

/** Whether the 8 bytes at this offset of a record hold other than the junk plus `own`. */
export const isClobbered = (record: Int32Array, offset: number, own: number): boolean =>
  record[offset >> 2] !== JUNK + own || record[(offset >> 2) + 1] !== JUNK;

export const UNCHANGED: readonly StateChange[] = [];

/** Byte offsets in what a second thread is given. */
export const thread = { TARGET: 0, IMAGE: 8, BYTES: 16, TABLE: 24, RELAY: 32, CALLS: 40, STOP: 48 } as const;

/** Where an argument goes: to one of eight vector registers, or to a slot of the table. */
export type Seat = { readonly vector: number } | { readonly slot: number };

/** Integers and floating-point numbers are counted apart, as on Linux. */
export const seatsByKind = (types: readonly ArgumentType[]): Seat[] =>
  types.map((type, position) => {
    const earlier = types.slice(0, position).filter((other) => (other === 'intptr_t') === (type === 'intptr_t')).length;
    return type === 'intptr_t' ? { slot: earlier } : { vector: earlier };
  });

export interface Processor {
  /**
   * Takes a table: a routine, an even number of slots, and those slots. The vector registers lie before it, 16 bytes each.
   * It calls the routine with junk in all other registers.
   */
  entering(record: bigint): number[];
  /** The rest of a relay, which relies on no register: it writes down and puts back what must be preserved. */
  leaving(record: bigint): number[];
  /** How many slots go into registers. */
  readonly registerSlots: number;
  seats(types: readonly ArgumentType[]): Seat[];
  changes(record: Int32Array): readonly StateChange[];
  /** Makes the relay's code runnable, where that takes more than `executable`. */
  installRelay?(code: number[]): bigint;
  /** Calls back in the floating-point state that the relay has found. */
  shield(callback: bigint, record: bigint): number[];
  /** ILAENV, which looks ISPEC up in `answers`, and for ISPEC 1 with N3 = 2 looks `skip` entries further on. */
  enquiry(answers: bigint, skip: number): number[];
  readonly returnsOne: number[];
  /** Fills this many words below the stack pointer with its argument. */
  fillStack(words: number): number[];
  /** Takes the fields of `thread`. Until STOP it copies the image to the target, relays the call, and counts it. */
  readonly repeat: number[];
}

/** With the signal handlers of linux-signals.ts. */
export interface LinuxProcessor extends Processor {
  /** `bounds` has four words: where our memory begins and ends, the address that was touched, and the size of a page. */
  onTouch(bounds: bigint): number[];
  /** A crash in another thread, or inside one of our callbacks, cannot be left. The signal is sent again, and kills. */
  onCrash(record: bigint, wayOut: bigint): number[];
}
