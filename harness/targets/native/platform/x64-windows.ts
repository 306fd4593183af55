/** x86-64 under Microsoft's calling convention. */
import { koffi } from './ffi.ts';
import { kernel32, systemFunction } from './kernel32.ts';
import { dword, executable, qword } from './machine-code.ts';
import type { Platform, StateChange } from './platform.ts';
import { isClobbered, JUNK_REGISTER, type Processor, thread } from './processor.ts';
import * as x64 from './x64-relay.ts';

const SAVED = ['rbx', 'rbp', 'r12', 'r13', 'r14', 'r15', 'rsi', 'rdi'] as const;
const SAVED_VECTORS = [6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
/** Where the record has them as the routine left them, and as the caller had them. */
const [LEFT, CALLERS] = [x64.AFTER_SAVED, x64.AFTER_SAVED + 16 * SAVED_VECTORS.length];
const [LOAD, STORE] = [0x10, 0x11];

/** movups between xmm6 … xmm15 and [r11 + offset + 16 k] */
const moveVectors = (way: number, offset: number): number[] =>
  SAVED_VECTORS.flatMap((n, k) => [0x41 + 4 * (n >> 3), 0x0f, way, 0x83 + 8 * (n & 7), ...dword(offset + 16 * k)]);

/** The first four slots stay on the stack too, as the 32 bytes that the routine may use. */
// biome-ignore format: one instruction a line
const entering = (record: bigint): number[] => [
  ...x64.pushAll(SAVED),
  ...x64.noteState(record),
  ...moveVectors(STORE, CALLERS),
  ...[0, 1, 2, 3, 4, 5, 6, 7].flatMap((k) =>
    [0x0f, 0x10, 0x41 + 8 * k, 128 + 16 * k]), // movups xmm0 … xmm7, [rcx − 128 + 16 k]
  0x4c, 0x8b, 0x11,                   // mov r10, [rcx]
  0x48, 0x8b, 0x41, 8,                // mov rax, [rcx + 8]
  0xff, 0x74, 0xc1, 8,                // next: push [rcx + 8 rax + 8]
  0x48, 0xff, 0xc8,                   // dec rax
  0x75, 0xf7,                         // jnz next
  0x48, 0x8b, 0x0c, 0x24,             // mov rcx, [rsp]
  0x48, 0x8b, 0x54, 0x24, 8,          // mov rdx, [rsp + 8]
  0x4c, 0x8b, 0x44, 0x24, 16,         // mov r8, [rsp + 16]
  0x4c, 0x8b, 0x4c, 0x24, 24,         // mov r9, [rsp + 24]
  ...x64.fillRegisters(SAVED, JUNK_REGISTER),
  0x41, 0xff, 0xd2,                   // call r10
];

const leaving = (record: bigint): number[] => [
  ...x64.restoreState(SAVED, record),
  ...moveVectors(STORE, LEFT),
  ...moveVectors(LOAD, CALLERS),
  ...x64.popAll(SAVED),
];

function changes(record: Int32Array): readonly StateChange[] {
  const overwritten = (_n: number, k: number): boolean =>
    isClobbered(record, LEFT + 16 * k, 0) || isClobbered(record, LEFT + 16 * k + 8, 0);
  const vectors = SAVED_VECTORS.filter(overwritten).map((n) => `xmm${n}`);
  return x64.changesIn(record, SAVED, vectors);
}

/** Takes the record of an exception, and ends the process with its code: with no dialog, and no clean-up that may hang. */
// biome-ignore format: one instruction a line
const terminating = (): number[] => [
  0x8b, 0x11,                                               // mov edx, [rcx]     ExceptionCode
  0x48, 0x83, 0xc9, 0xff,                                   // or rcx, -1         this process
  0x48, 0xb8, ...qword(systemFunction('TerminateProcess')), // mov rax, TerminateProcess
  0xff, 0xe0,                                               // jmp rax
];

/** For a crash in one of the library's own threads. */
export function endOnExceptions(): void {
  // mov rcx, [rcx]
  kernel32('uintptr_t SetUnhandledExceptionFilter(uintptr_t)')?.(executable(0x48, 0x8b, 0x09, ...terminating()));
}

/** Windows cannot unwind the relay's frame, so that gets a handler for what the library has not handled. */
function installRelay(code: number[]): bigint {
  const handler = terminating();
  const padding = Array(-(code.length + handler.length) & 3).fill(0);
  const unwindInfo = code.length + handler.length + padding.length;
  const VERSION_1_WITH_HANDLER = 0x09;
  const tables = [VERSION_1_WITH_HANDLER, code.length, 0, code.length, unwindInfo].flatMap((word) => [...dword(word)]);
  const address = executable(...code, ...handler, ...padding, ...tables);
  kernel32('bool RtlAddFunctionTable(uintptr_t, uint32_t, uintptr_t)')?.(address + BigInt(unwindInfo + 8), 1, address);
  return address;
}

/** A patched function enters with its own original in r10: see windows-patches.ts. */
// biome-ignore format: one instruction a line
const enquiry = (answers: bigint, skip: number): number[] => [
  0x8b, 0x01,                    // mov eax, [rcx]          ISPEC
  0x83, 0xe0, 31,                // and eax, 31
  0x83, 0xf8, 1,                 // cmp eax, 1
  0x75, 14,                      // jne lookup
  0x4c, 0x8b, 0x5c, 0x24, 48,    // mov r11, [rsp + 48]     N3
  0x41, 0x83, 0x3b, 2,           // cmp dword [r11], 2
  0x75, 3,                       // jne lookup
  0x83, 0xc0, skip,              // add eax, skip
  0x49, 0xbb, ...qword(answers), // lookup: mov r11, answers
  0x49, 0x8b, 0x04, 0xc3,        // mov rax, [r11 + 8 rax]
  0x48, 0x85, 0xc0,              // test rax, rax
  0x78, 1,                       // js forward
  0xc3,                          // ret
  0x41, 0xff, 0xe2,              // forward: jmp r10
];

// biome-ignore format: one instruction a line
const fillStack = (words: number): number[] => [
  0x48, 0x89, 0xfa,                             // mov rdx, rdi
  0x89, 0xc8,                                   // mov eax, ecx
  0x48, 0x8d, 0xbc, 0x24, ...dword(-4 * words), // lea rdi, [rsp − 4 words]
  0xb9, ...dword(words),                        // mov ecx, words
  0xf3, 0xab,                                   // rep stosd
  0x48, 0x89, 0xd7,                             // mov rdi, rdx
  0xc3,                                         // ret
];

// biome-ignore format: one instruction a line
const repeat = [
  0x53, 0x56, 0x57,                // push rbx, rsi, rdi
  0x48, 0x89, 0xcb,                // mov rbx, rcx
  0x48, 0x8b, 0x7b, thread.TARGET, // again: mov rdi, [rbx + TARGET]
  0x48, 0x8b, 0x73, thread.IMAGE,  // mov rsi, [rbx + IMAGE]
  0x48, 0x8b, 0x4b, thread.BYTES,  // mov rcx, [rbx + BYTES]
  0xf3, 0xa4,                      // rep movsb
  0x48, 0x8b, 0x4b, thread.TABLE,  // mov rcx, [rbx + TABLE]
  0xff, 0x53, thread.RELAY,        // call [rbx + RELAY]     which needs no 32 bytes
  0x48, 0xff, 0x43, thread.CALLS,  // inc qword [rbx + CALLS]
  0x80, 0x7b, thread.STOP, 0,      // cmp byte [rbx + STOP], 0
  0x74, 256 - 31,                  // je again
  0x5f, 0x5e, 0x5b,                // pop rdi, rsi, rbx
  0xc3,                            // ret
];

export const x64Windows: Processor = {
  entering,
  leaving,
  registerSlots: 4,
  seats: (types) => types.map((type, k) => (type !== 'intptr_t' && k < 4 ? { vector: k } : { slot: k })),
  changes,
  installRelay,
  shield: x64.shield,
  enquiry,
  returnsOne: x64.returnsOne,
  fillStack,
  repeat,
};

/** A result of more than 8 bytes goes through a first argument, which the relay must be given like any other. */
export const withLargeResults =
  (relayTo: Platform['relayTo']): Platform['relayTo'] =>
  (routine, result, types) => {
    if (typeof result === 'string' || koffi.sizeof(result) <= 8) return relayTo(routine, result, types);
    const room = new ArrayBuffer(128);
    const relay = relayTo(routine, 'void', ['intptr_t', ...types]);
    relay.set(0, Number(koffi.address(room)));
    return {
      set: (position, value) => relay.set(position + 1, value),
      call() {
        relay.call();
        return koffi.decode(room, result);
      },
      changes: () => relay.changes(),
    };
  };
