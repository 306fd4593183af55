/**
 * A routine is called through a few instructions that take its arguments from a table. koffi then converts one argument
 * in place of twenty, which for a small matrix takes as long as the routine. They also fill the other registers with
 * junk, and afterwards write down and put back all that the ABI has a routine preserve.
 */
import { heap } from '../../../../matgen/matrix/arena.ts';
import { floats, keep, words } from '../../common/memory.ts';
import { CallCrashed, CRASH_SIGNALS } from '../../common/target.ts';
import { koffi } from './ffi.ts';
import type { ArgumentType, Platform, Relay, ResultType, StateChange } from './platform.ts';
import { executable, qword } from './x64-code.ts';
import { ALL_EMPTY, changesBetween, MXCSR_CONTROLS } from './x64-state.ts';

/** Each half of a junk register: a NaN at either width, an absurd integer, and no address. It is no array's poison. */
const JUNK = 0x7ffbad00;
const CALLEE_SAVED = ['rbx', 'rbp', 'r12', 'r13', 'r14', 'r15'];
const DIRECTION_FLAG = 0x400;
const UNCHANGED: readonly StateChange[] = [];

/** What the relay writes down, and the byte offsets there. It lies apart from the memory that overruns reach. */
const record = new Int32Array(new ArrayBuffer(128));
const [OLD_MXCSR, OLD_X87, MXCSR, FLAGS, X87, TAGS, SAVED, SIGNAL, CALLBACKS] = [8, 12, 16, 24, 32, 40, 64, 112, 116];

const junk = qword(BigInt(JUNK) * 0x1_0000_0001n);

// biome-ignore format: one instruction a line
const entering = (recordAddress: Uint8Array): number[] => [
  0x55,                               // push rbp
  0x53,                               // push rbx
  0x41, 0x54,                         // push r12
  0x41, 0x55,                         // push r13
  0x41, 0x56,                         // push r14
  0x41, 0x57,                         // push r15
  0x6a, 0,                            // push 0                  aligns the stack, and ends a debugger's backtrace
  0x49, 0xbb, ...recordAddress,       // mov r11, record
  0x49, 0x89, 0x23,                   // mov [r11], rsp
  0x41, 0x0f, 0xae, 0x5b, OLD_MXCSR,  // stmxcsr [r11 + OLD_MXCSR]
  0x41, 0xd9, 0x7b, OLD_X87,          // fnstcw [r11 + OLD_X87]

  ...[0, 1, 2, 3, 4, 5, 6, 7].flatMap((k) =>
    [0x0f, 0x10, 0x47 + 8 * k, 128 + 16 * k]), // movups xmm0 … xmm7, [rdi − 128 + 16 k]   floating-point arguments, or junk
  0x4c, 0x8b, 0x17,                   // mov r10, [rdi]          the table: routine, count, arguments
  0x48, 0x8b, 0x4f, 8,                // mov rcx, [rdi + 8]
  0xff, 0x74, 0xcf, 8,                // next: push [rdi + 8 rcx + 8]
  0x48, 0xff, 0xc9,                   // dec rcx
  0x75, 0xf7,                         // jnz next
  0x5f,                               // pop rdi
  0x5e,                               // pop rsi
  0x5a,                               // pop rdx
  0x59,                               // pop rcx
  0x41, 0x58,                         // pop r8
  0x41, 0x59,                         // pop r9

  0x48, 0xb8, ...junk,                // mov rax, junk
  0x49, 0x89, 0xc3,                   // mov r11, rax
  0x48, 0x8d, 0x58, 1,                // lea rbx, [rax + 1]      each its own, so that a swap shows
  0x48, 0x8d, 0x68, 2,                // lea rbp, [rax + 2]
  0x4c, 0x8d, 0x60, 3,                // lea r12, [rax + 3]
  0x4c, 0x8d, 0x68, 4,                // lea r13, [rax + 4]
  0x4c, 0x8d, 0x70, 5,                // lea r14, [rax + 5]
  0x4c, 0x8d, 0x78, 6,                // lea r15, [rax + 6]
  0x66, 0x4c, 0x0f, 0x6e, 0xc0,       // movq xmm8, rax
  0x66, 0x45, 0x0f, 0x6c, 0xc0,       // punpcklqdq xmm8, xmm8
  ...[1, 2, 3, 4, 5, 6, 7].flatMap((k) =>
    [0x45, 0x0f, 0x28, 0xc0 + 8 * k]), // movaps xmm9 … xmm15, xmm8
  0x41, 0xff, 0xd2,                   // call r10
];

// biome-ignore format: one instruction a line
const leaving = (recordAddress: Uint8Array): number[] => [
  0x49, 0xbb, ...recordAddress,       // mov r11, record
  0x49, 0x8b, 0x23,                   // mov rsp, [r11]
  0x49, 0x89, 0x5b, SAVED,            // mov [r11 + SAVED], rbx
  0x49, 0x89, 0x6b, SAVED + 8,        // mov [r11 + SAVED + 8], rbp
  0x4d, 0x89, 0x63, SAVED + 16,       // mov [r11 + SAVED + 16], r12
  0x4d, 0x89, 0x6b, SAVED + 24,       // mov [r11 + SAVED + 24], r13
  0x4d, 0x89, 0x73, SAVED + 32,       // mov [r11 + SAVED + 32], r14
  0x4d, 0x89, 0x7b, SAVED + 40,       // mov [r11 + SAVED + 40], r15
  0x9c,                               // pushfq
  0x41, 0x8f, 0x43, FLAGS,            // pop [r11 + FLAGS]
  0xfc,                               // cld
  0x41, 0x0f, 0xae, 0x5b, MXCSR,      // stmxcsr [r11 + MXCSR]
  0x41, 0x0f, 0xae, 0x53, OLD_MXCSR,  // ldmxcsr [r11 + OLD_MXCSR]
  0x41, 0xd9, 0x73, X87,              // fnstenv [r11 + X87]     the control word, and 8 bytes on the tags
  0x41, 0x8b, 0x4b, OLD_X87,          // mov ecx, [r11 + OLD_X87]
  0x66, 0x41, 0x3b, 0x4b, X87,        // cmp cx, [r11 + X87]
  0x75, 8,                            // jne reset
  0x66, 0x41, 0x83, 0x7b, TAGS, 0xff, // cmp word [r11 + TAGS], ALL_EMPTY
  0x74, 6,                            // je done
  0xdb, 0xe3,                         // reset: fninit
  0x41, 0xd9, 0x6b, OLD_X87,          // fldcw [r11 + OLD_X87]

  0x59,                               // done: pop rcx
  0x41, 0x5f,                         // pop r15
  0x41, 0x5e,                         // pop r14
  0x41, 0x5d,                         // pop r13
  0x41, 0x5c,                         // pop r12
  0x5b,                               // pop rbx
  0x5d,                               // pop rbp
  0xc3,                               // ret
];

const at = (offset: number): number => record[offset >> 2];
const halfAt = (offset: number): number => at(offset) & 0xffff;
const isClobbered = (_name: string, k: number): boolean =>
  at(SAVED + 8 * k) !== JUNK + k + 1 || at(SAVED + 8 * k + 4) !== JUNK;

function lastChanges(): readonly StateChange[] {
  const controls = ((at(OLD_MXCSR) ^ at(MXCSR)) & MXCSR_CONTROLS) | (halfAt(OLD_X87) ^ halfAt(X87));
  const backward = at(FLAGS) & DIRECTION_FLAG;
  if (!controls && !backward && halfAt(TAGS) === ALL_EMPTY && !CALLEE_SAVED.some(isClobbered)) return UNCHANGED;
  const before = { mxcsr: at(OLD_MXCSR), x87: halfAt(OLD_X87) };
  const changes = changesBetween(before, { mxcsr: at(MXCSR), x87: halfAt(X87) }, halfAt(TAGS));
  const clobbered = CALLEE_SAVED.filter(isClobbered);
  if (clobbered.length > 0) changes.push({ part: 'registers', left: `${clobbered.join(', ')} overwritten` });
  if (backward) changes.push({ part: 'direction', left: 'the direction flag set' });
  return changes;
}

/** The eight vector registers that carry arguments, which lie before the table. */
const VECTOR_WORDS = 32;

function putInteger(word: number, value: number): void {
  words[word] = value;
  words[word + 1] = Math.floor(value / 2 ** 32);
}

let lastTable = 0n;

/** The table of the last call. */
export const lastCall = (): bigint => lastTable;

/** A relay that writes down what it sees in these 128 bytes. Each thread needs its own. */
export function relayWith(own: ArrayBufferView): bigint {
  const address = qword(koffi.address(own));
  return executable(...entering(address), ...leaving(address));
}

/** For a signal handler: where a call may be left, the word that then takes the signal, and the count of open callbacks. */
export function wayOut(): { code: bigint; signal: bigint; callbacks: bigint } {
  const start = koffi.address(record);
  return {
    code: executable(...leaving(qword(start))),
    signal: start + BigInt(SIGNAL),
    callbacks: start + BigInt(CALLBACKS),
  };
}

function throwCrash(): never {
  const signal = Object.keys(CRASH_SIGNALS).find((name) => CRASH_SIGNALS[name] === at(SIGNAL));
  record[SIGNAL >> 2] = 0;
  throw new CallCrashed(signal);
}

class TableRelay implements Relay {
  /** The word of each argument. */
  private readonly places: readonly number[];
  private readonly pointer: bigint;

  constructor(
    private readonly relay: (table: bigint) => unknown,
    routine: bigint,
    private readonly types: readonly ArgumentType[],
  ) {
    const isInteger = (type: ArgumentType): boolean => type === 'intptr_t';
    const count = types.filter(isInteger).length;
    // Six go into registers, and an even number of the others keeps the stack aligned.
    const pushed = Math.max(6, count + (count & 1));
    const vectors = keep(VECTOR_WORDS + 2 * (pushed + 2));
    const table = vectors + VECTOR_WORDS;
    this.pointer = koffi.address(heap) + BigInt(4 * table);
    words.fill(JUNK, vectors, table + 2 * (2 + 6));
    putInteger(table, Number(routine));
    putInteger(table + 2, pushed);
    this.places = types.map((type, position) => {
      const earlier = types.slice(0, position).filter((other) => isInteger(other) === isInteger(type)).length;
      return isInteger(type) ? table + 2 * (2 + earlier) : vectors + 4 * earlier;
    });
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
    return at(SIGNAL) ? throwCrash() : value;
  }

  changes(): readonly StateChange[] {
    return lastChanges();
  }
}

function shielded(callback: bigint): bigint {
  const recordAddress = qword(koffi.address(record));
  // biome-ignore format: one instruction a line
  return executable(
    0x50,                              // push rax
    0x0f, 0xae, 0x1c, 0x24,            // stmxcsr [rsp]
    0x49, 0xbb, ...recordAddress,      // mov r11, record
    0x41, 0x0f, 0xae, 0x53, OLD_MXCSR, // ldmxcsr [r11 + OLD_MXCSR]
    0x41, 0xff, 0x43, CALLBACKS,       // inc dword [r11 + CALLBACKS]
    0x48, 0xb8, ...qword(callback),    // mov rax, callback
    0xff, 0xd0,                        // call rax
    0x49, 0xbb, ...recordAddress,      // mov r11, record
    0x41, 0xff, 0x4b, CALLBACKS,       // dec dword [r11 + CALLBACKS]
    0x0f, 0xae, 0x14, 0x24,            // ldmxcsr [rsp]
    0x59,                              // pop rcx
    0xc3,                              // ret
  );
}

export function tableRelays(): Pick<Platform, 'relayTo' | 'shielded'> {
  // For a callback that comes before any relayed call: all traps masked, and rounding to nearest.
  record[OLD_MXCSR >> 2] = 0x1f80;
  const address = relayWith(record);
  const relays = new Map<ResultType, (table: bigint) => unknown>();
  return {
    shielded,
    relayTo(routine, result, types) {
      const relay = relays.get(result) ?? koffi.decode(address, koffi.proto(result, ['uintptr_t']));
      relays.set(result, relay);
      return new TableRelay(relay, routine, types);
    },
  };
}
