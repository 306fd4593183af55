/** Exception handlers of our own, on Windows for x86-64. Each takes the record of an exception and the thread's registers. */
import { existsSync, realpathSync } from 'node:fs';
import { heap } from '../../../../matgen/matrix/arena.ts';
import { peFunctions } from '../../files/pe.ts';
import { koffi } from './ffi.ts';
import * as system from './kernel32.ts';
import { dword, executable, qword } from './machine-code.ts';
import type { CodeWatch, TouchHandler } from './platform.ts';

const [ACCESS_VIOLATION, BREAKPOINT] = [0xc0000005, 0x80000003];
const INT3 = 0xcc;
/** The offset of rip in a CONTEXT. */
const RIP = 0xf8;

const JUMPS = { below: 0x72, aboveOrEqual: 0x73, equal: 0x74, different: 0x75 } as const;
/** Unless the last comparison came out so, the exception is another handler's: xor eax, eax; ret */
const onlyIf = (outcome: keyof typeof JUMPS): number[] => [JUMPS[outcome], 3, 0x31, 0xc0, 0xc3];

/** Puts it ahead of all others. */
const addHandler = (code: number[]): boolean =>
  Boolean(system.kernel32('uintptr_t AddVectoredExceptionHandler(uint32_t, uintptr_t)')?.(1, executable(...code)));

/** Where our memory begins, where it ends while the handler is on, and the address that was touched. */
const bounds = new BigUint64Array(new ArrayBuffer(128));
const [END, TOUCHED] = [1, 2];

/** Opens the page and notes the address, if that is in our memory. */
export function windowsTouchHandler(): TouchHandler | undefined {
  const start = koffi.address(heap);
  // biome-ignore format: one instruction a line
  const added = addHandler([
    0x48, 0x8b, 0x01,                            // mov rax, [rcx]
    0x81, 0x38, ...dword(ACCESS_VIOLATION),      // cmp dword [rax], ACCESS_VIOLATION
    ...onlyIf('equal'),
    0x48, 0x8b, 0x48, 40,                        // mov rcx, [rax + 40]     the address
    0x48, 0xb8, ...qword(koffi.address(bounds)), // mov rax, bounds
    0x48, 0x3b, 0x08,                            // cmp rcx, [rax]
    ...onlyIf('aboveOrEqual'),
    0x48, 0x3b, 0x48, 8 * END,                   // cmp rcx, [rax + END]
    ...onlyIf('below'),
    0x48, 0x89, 0x48, 8 * TOUCHED,               // mov [rax + TOUCHED], rcx
    0x48, 0x83, 0xec, 40,                        // sub rsp, 40
    0xba, ...dword(1),                           // mov edx, 1
    0x41, 0xb8, ...dword(system.PAGE_READWRITE), // mov r8d, PAGE_READWRITE
    0x4c, 0x8d, 0x4c, 0x24, 32,                  // lea r9, [rsp + 32]
    0x48, 0xb8, ...qword(system.systemFunction('VirtualProtect')), // mov rax, VirtualProtect
    0xff, 0xd0,                                  // call rax
    0x48, 0x83, 0xc4, 40,                        // add rsp, 40
    0xf7, 0xd8,                                  // neg eax
    0x19, 0xc0,                                  // sbb eax, eax            −1 goes on, if it was opened
    0xc3,                                        // ret
  ]);
  if (!added) return undefined;
  return {
    install: () => bounds.set([start, start + BigInt(heap.byteLength), 0n]),
    remove() {
      bounds[END] = 0n;
      return Number(bounds[TOUCHED]) || undefined;
    },
  };
}

/** What a handler reads must not be collected. */
const kept: Uint8Array[] = [];

/**
 * Puts a breakpoint on each exported function, which the handler takes away again. Pages would tell nothing, since a DLL's
 * start-up code runs whenever a thread begins.
 */
export function watchExports(file: string): CodeWatch | undefined {
  const isIt = (path: string): boolean => existsSync(path) && realpathSync.native(path) === file;
  const module = system.loadedModules().find((loaded) => isIt(system.fileOf(loaded)));
  const entries = (peFunctions(file) ?? []).map(({ address }) => address).sort((p, q) => p - q);
  if (!module || entries.length === 0) return undefined;
  const [start, bytes] = [module + BigInt(entries[0]), entries[entries.length - 1] - entries[0] + 1];
  if (!system.protect(start, bytes, system.PAGE_EXECUTE_READWRITE)) return undefined;
  const code = new Uint8Array(koffi.view(start, bytes));
  const [original, entered] = [code.slice(), new Uint8Array(new ArrayBuffer(128))];
  kept.push(original, entered);
  // biome-ignore format: one instruction a line
  const added = addHandler([
    0x48, 0x8b, 0x01,                              // mov rax, [rcx]
    0x81, 0x38, ...dword(BREAKPOINT),              // cmp dword [rax], BREAKPOINT
    ...onlyIf('equal'),
    0x48, 0x8b, 0x50, 16,                          // mov rdx, [rax + 16]   its address
    0x49, 0xb8, ...qword(BigInt.asUintN(64, -start)), // mov r8, −start
    0x49, 0x01, 0xd0,                              // add r8, rdx
    0x49, 0x81, 0xf8, ...dword(bytes),             // cmp r8, bytes
    ...onlyIf('below'),
    0x48, 0xb8, ...qword(koffi.address(original)), // mov rax, original
    0x42, 0x8a, 0x04, 0x00,                        // mov al, [rax + r8]
    0x3c, INT3,                                    // cmp al, INT3
    ...onlyIf('different'),
    0x88, 0x02,                                    // mov [rdx], al
    0x48, 0x8b, 0x41, 8,                           // mov rax, [rcx + 8]
    0x48, 0x89, 0x90, ...dword(RIP),               // mov [rax + RIP], rdx
    0x48, 0xb8, ...qword(koffi.address(entered)),  // mov rax, entered
    0xc6, 0x00, 1,                                 // mov byte [rax], 1
    0x83, 0xc8, 0xff,                              // or eax, −1            goes on
    0xc3,                                          // ret
  ]);
  if (!added) return undefined;
  const forget = (): void => {
    entered[0] = 0;
    for (const entry of entries) code[entry - entries[0]] = INT3;
  };
  forget();
  return { touched: () => entered[0] === 1, forget };
}
