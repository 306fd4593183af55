/** What the relays of x86-64 share under Linux and Windows: the control registers, before and after a call. */
import { qword } from './machine-code.ts';
import type { StateChange } from './platform.ts';
import { CALLBACKS, isClobbered, UNCHANGED } from './processor.ts';
import { ALL_EMPTY, changesBetween, MXCSR_CONTROLS } from './x64-state.ts';

const DIRECTION_FLAG = 0x400;

/** Byte offsets in the record. */

const [OLD_MXCSR, OLD_X87, MXCSR, FLAGS, X87, TAGS, SAVED] = [16, 20, 24, 56, 28, 36, 64];
export const AFTER_SAVED = 128;

/** The callee-saved general registers by their numbers. Linux has the first six. */
const NUMBERS = { rbx: 3, rbp: 5, r12: 12, r13: 13, r14: 14, r15: 15, rsi: 6, rdi: 7 } as const;
export type Register = keyof typeof NUMBERS;

const withNumbers = (saved: readonly Register[], code: (low: number, high: number, k: number) => number[]): number[] =>
  saved.flatMap((name, k) => code(NUMBERS[name] & 7, NUMBERS[name] >> 3, k));

// biome-ignore format: one instruction a line
export const pushAll = (saved: readonly Register[]): number[] => [
  ...withNumbers(saved, (low, high) => [0x40 + high, 0x50 + low]),              // push each
  0x6a, 0,                            // push 0                  aligns the stack, and ends a debugger's backtrace
];

// biome-ignore format: one instruction a line
export const popAll = (saved: readonly Register[]): number[] => [
  0x59,                               // pop rcx
  ...withNumbers(saved.toReversed(), (low, high) => [0x40 + high, 0x58 + low]), // pop each
  0xc3,                               // ret
];

// biome-ignore format: one instruction a line
export const noteState = (record: bigint): number[] => [
  0x49, 0xbb, ...qword(record),       // mov r11, record
  0x49, 0x89, 0x23,                   // mov [r11], rsp
  0x41, 0x0f, 0xae, 0x5b, OLD_MXCSR,  // stmxcsr [r11 + OLD_MXCSR]
  0x41, 0xd9, 0x7b, OLD_X87,          // fnstcw [r11 + OLD_X87]
];

/** Each callee-saved register gets junk of its own, so that a swap shows. */
// biome-ignore format: one instruction a line
export const fillRegisters = (saved: readonly Register[], junk: bigint): number[] => [
  0x48, 0xb8, ...qword(junk),         // mov rax, junk
  0x49, 0x89, 0xc3,                   // mov r11, rax
  ...withNumbers(saved, (low, high, k) =>
    [0x48 + 4 * high, 0x8d, 0x40 + 8 * low, k + 1]), // lea each, [rax + k + 1]
  0x66, 0x4c, 0x0f, 0x6e, 0xc0,       // movq xmm8, rax
  0x66, 0x45, 0x0f, 0x6c, 0xc0,       // punpcklqdq xmm8, xmm8
  ...[1, 2, 3, 4, 5, 6, 7].flatMap((k) =>
    [0x45, 0x0f, 0x28, 0xc0 + 8 * k]), // movaps xmm9 … xmm15, xmm8
];

/** Leaves the record's address in r11. */
// biome-ignore format: one instruction a line
export const restoreState = (saved: readonly Register[], record: bigint): number[] => [
  0x49, 0xbb, ...qword(record),       // mov r11, record
  0x49, 0x8b, 0x23,                   // mov rsp, [r11]
  ...withNumbers(saved, (low, high, k) =>
    [0x49 + 4 * high, 0x89, 0x43 + 8 * low, SAVED + 8 * k]), // mov [r11 + SAVED + 8 k], each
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
];

/** `others` are further registers that were overwritten. */
export function changesIn(
  record: Int32Array,
  saved: readonly Register[],
  others?: readonly string[],
): readonly StateChange[] {
  const at = (offset: number): number => record[offset >> 2];
  const halfAt = (offset: number): number => at(offset) & 0xffff;
  const controls = ((at(OLD_MXCSR) ^ at(MXCSR)) & MXCSR_CONTROLS) | (halfAt(OLD_X87) ^ halfAt(X87));
  const backward = at(FLAGS) & DIRECTION_FLAG;
  const overwritten = (_name: string, k: number): boolean => isClobbered(record, SAVED + 8 * k, k + 1);
  if (!controls && !backward && halfAt(TAGS) === ALL_EMPTY && !saved.some(overwritten) && !others?.length)
    return UNCHANGED;
  const before = { mxcsr: at(OLD_MXCSR), x87: halfAt(OLD_X87) };
  const changes = changesBetween(before, { mxcsr: at(MXCSR), x87: halfAt(X87) }, halfAt(TAGS));
  const clobbered = [...saved.filter(overwritten), ...(others ?? [])];
  if (clobbered.length > 0) changes.push({ part: 'registers', left: `${clobbered.join(', ')} overwritten` });
  if (backward) changes.push({ part: 'direction', left: 'the direction flag set' });
  return changes;
}

/** Below the saved MXCSR lie the 32 bytes that Windows lets a callee use. */
// biome-ignore format: one instruction a line
export const shield = (callback: bigint, record: bigint): number[] => [
  0x48, 0x83, 0xec, 40,              // sub rsp, 40
  0x0f, 0xae, 0x5c, 0x24, 32,        // stmxcsr [rsp + 32]
  0x49, 0xbb, ...qword(record),      // mov r11, record
  0x41, 0x0f, 0xae, 0x53, OLD_MXCSR, // ldmxcsr [r11 + OLD_MXCSR]
  0x41, 0xff, 0x43, CALLBACKS,       // inc dword [r11 + CALLBACKS]
  0x48, 0xb8, ...qword(callback),    // mov rax, callback
  0xff, 0xd0,                        // call rax
  0x49, 0xbb, ...qword(record),      // mov r11, record
  0x41, 0xff, 0x4b, CALLBACKS,       // dec dword [r11 + CALLBACKS]
  0x0f, 0xae, 0x54, 0x24, 32,        // ldmxcsr [rsp + 32]
  0x48, 0x83, 0xc4, 40,              // add rsp, 40
  0xc3,                              // ret
];

/** mov eax, 1; ret */
export const returnsOne: number[] = [0xb8, 1, 0, 0, 0, 0xc3];
