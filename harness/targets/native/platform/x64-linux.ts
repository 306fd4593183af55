/** x86-64 under the System V calling convention. */
import { OWN_FUNCTION } from '../../common/tuning.ts';
import { dword, qword } from './machine-code.ts';
import { CALLBACKS, JUNK_REGISTER, type LinuxProcessor, SIGNAL, seatsByKind, thread } from './processor.ts';
import * as x64 from './x64-relay.ts';

const SAVED = ['rbx', 'rbp', 'r12', 'r13', 'r14', 'r15'] as const;

// biome-ignore format: one instruction a line
const entering = (record: bigint): number[] => [
  ...x64.pushAll(SAVED),
  ...x64.noteState(record),
  ...[0, 1, 2, 3, 4, 5, 6, 7].flatMap((k) =>
    [0x0f, 0x10, 0x47 + 8 * k, 128 + 16 * k]), // movups xmm0 … xmm7, [rdi − 128 + 16 k]
  0x4c, 0x8b, 0x17,                   // mov r10, [rdi]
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
  ...x64.fillRegisters(SAVED, JUNK_REGISTER),
  0x41, 0xff, 0xd2,                   // call r10
];

// biome-ignore format: one instruction a line
const enquiry = (answers: bigint, skip: number): number[] => [
  0x49, 0xbb, ...qword(answers),                // mov r11, answers
  0x44, 0x8b, 0x17,                             // mov r10d, [rdi]        ISPEC
  0x41, 0x83, 0xe2, 31,                         // and r10d, 31
  0x41, 0x83, 0xfa, 1,                          // cmp r10d, 1
  0x75, 10,                                     // jne lookup
  0x41, 0x83, 0x39, 2,                          // cmp dword [r9], 2      N3
  0x75, 4,                                      // jne lookup
  0x41, 0x83, 0xc2, skip,                       // add r10d, skip
  0x4b, 0x8b, 0x04, 0xd3,                       // lookup: mov rax, [r11 + 8 r10]
  0x48, 0x85, 0xc0,                             // test rax, rax
  0x78, 1,                                      // js forward
  0xc3,                                         // ret
  0x41, 0xff, 0xa3, ...dword(8 * OWN_FUNCTION), // forward: jmp [r11 + 8 OWN_FUNCTION]
];

// biome-ignore format: one instruction a line
const fillStack = (words: number): number[] => [
  0x89, 0xf8,                                   // mov eax, edi
  0x48, 0x8d, 0xbc, 0x24, ...dword(-4 * words), // lea rdi, [rsp − 4 words]
  0xb9, ...dword(words),                        // mov ecx, words
  0xf3, 0xab,                                   // rep stosd
  0xc3,                                         // ret
];

// biome-ignore format: one instruction a line
const repeat = [
  0x53,                            // push rbx
  0x48, 0x89, 0xfb,                // mov rbx, rdi
  0x48, 0x8b, 0x7b, thread.TARGET, // again: mov rdi, [rbx + TARGET]
  0x48, 0x8b, 0x73, thread.IMAGE,  // mov rsi, [rbx + IMAGE]
  0x48, 0x8b, 0x4b, thread.BYTES,  // mov rcx, [rbx + BYTES]
  0xf3, 0xa4,                      // rep movsb
  0x48, 0x8b, 0x7b, thread.TABLE,  // mov rdi, [rbx + TABLE]
  0xff, 0x53, thread.RELAY,        // call [rbx + RELAY]
  0x48, 0xff, 0x43, thread.CALLS,  // inc qword [rbx + CALLS]
  0x80, 0x7b, thread.STOP, 0,      // cmp byte [rbx + STOP], 0
  0x74, 256 - 31,                  // je again
  0x5b,                            // pop rbx
  0xc3,                            // ret
];

// biome-ignore format: one instruction a line
const onTouch = (bounds: bigint): number[] => [
  0x48, 0x8b, 0x7e, 16,                // mov rdi, [rsi + 16]   si_addr
  0x49, 0xb8, ...qword(bounds),        // mov r8, bounds
  0x49, 0x3b, 0x38,                    // cmp rdi, [r8]
  0x72, 40,                            // jb die
  0x49, 0x3b, 0x78, 8,                 // cmp rdi, [r8 + 8]
  0x73, 34,                            // jae die
  0x49, 0x89, 0x78, 16,                // mov [r8 + 16], rdi
  0x48, 0x81, 0xe7, 0, 0xf0, 255, 255, // and rdi, -4096
  0xbe, 0, 0x10, 0, 0,                 // mov esi, 4096
  0xba, 3, 0, 0, 0,                    // mov edx, PROT_READ | PROT_WRITE
  0xb8, 10, 0, 0, 0,                   // mov eax, SYS_mprotect
  0x0f, 0x05,                          // syscall
  0x48, 0x85, 0xc0,                    // test rax, rax
  0x75, 1,                             // jnz die
  0xc3,                                // ret
  0xf4,                                // die: hlt              a second SIGSEGV, which kills
];

/** The offset of rip in a ucontext_t. */
const RIP = 168;

// biome-ignore format: one instruction a line
const onCrash = (record: bigint, wayOut: bigint): number[] => [
  0xb8, ...dword(186),             // mov eax, SYS_gettid
  0x0f, 0x05,                      // syscall
  0x3d, ...dword(process.pid),     // cmp eax, our thread
  0x75, 37,                        // jne die
  0x48, 0xb9, ...qword(record),    // mov rcx, record
  0x83, 0x79, CALLBACKS, 0,        // cmp dword [rcx + CALLBACKS], 0
  0x75, 21,                        // jne die
  0x89, 0x79, SIGNAL,              // mov [rcx + SIGNAL], edi
  0x48, 0xb9, ...qword(wayOut),    // mov rcx, wayOut
  0x48, 0x89, 0x8a, ...dword(RIP), // mov [rdx + RIP], rcx
  0xc3,                            // ret
  0x89, 0xfe,                      // die: mov esi, edi
  0x89, 0xc7,                      // mov edi, eax
  0xb8, ...dword(200),             // mov eax, SYS_tkill
  0x0f, 0x05,                      // syscall
  0xc3,                            // ret
];

export const x64Linux: LinuxProcessor = {
  entering,
  leaving: (record) => [...x64.restoreState(SAVED, record), ...x64.popAll(SAVED)],
  registerSlots: 6,
  seats: seatsByKind,
  changes: (record) => x64.changesIn(record, SAVED),
  shield: x64.shield,
  enquiry,
  returnsOne: x64.returnsOne,
  fillStack,
  repeat,
  onTouch,
  onCrash,
};
