/**
 * A handler of access violations that opens the page and notes the address, if that lies in a stretch which is watched.
 * One stretch is our memory, with its guard pages. The others are the code of files, which is watched by forbidding to run it.
 */
import { existsSync, realpathSync } from 'node:fs';
import { heap } from '../../../../matgen/matrix/arena.ts';
import { peSections, type Section } from '../../files/pe.ts';
import { koffi } from './ffi.ts';
import * as system from './kernel32.ts';
import { dword, executable, qword } from './machine-code.ts';
import type { CodeWatch, Platform } from './platform.ts';

const [ACCESS_VIOLATION, FIRST_HANDLER, MOST_STRETCHES] = [0xc0000005, 1, 15];
/** A bit for each kind of access that Windows tells of. */
const [READ_OR_WRITE, EXECUTE] = [0b11, 1 << 8];

/** The 8-byte words of a stretch. The list ends at one that is opened to 0. */
const [START, END, OPENED_TO, ACCESSES, TOUCHED, STRETCH] = [0, 1, 2, 3, 4, 5];
const stretches = new BigUint64Array(new ArrayBuffer(8 * STRETCH * (MOST_STRETCHES + 1)));
let count = 0;

// biome-ignore format: one instruction a line
const handler = (beforeFirst: bigint, virtualProtect: bigint): number[] => [
  0x48, 0x8b, 0x01,                       // mov rax, [rcx]        the exception's record
  0x81, 0x38, ...dword(ACCESS_VIOLATION), // cmp dword [rax], ACCESS_VIOLATION
  0x74, 3,                                // je search
  0x31, 0xc0,                             // other: xor eax, eax   EXCEPTION_CONTINUE_SEARCH
  0xc3,                                   // ret
  0x8b, 0x50, 32,                         // search: mov edx, [rax + 32]   the kind of access
  0x48, 0x8b, 0x48, 40,                   // mov rcx, [rax + 40]   its address
  0x48, 0xb8, ...qword(beforeFirst),      // mov rax, beforeFirst
  0x48, 0x83, 0xc0, 8 * STRETCH,          // next: add rax, STRETCH
  0x4c, 0x8b, 0x40, 8 * OPENED_TO,        // mov r8, [rax + OPENED_TO]
  0x4d, 0x85, 0xc0,                       // test r8, r8
  0x74, 256 - 33,                         // jz other
  0x48, 0x3b, 0x08,                       // cmp rcx, [rax + START]
  0x72, 256 - 18,                         // jb next
  0x48, 0x3b, 0x48, 8 * END,              // cmp rcx, [rax + END]
  0x73, 256 - 24,                         // jae next
  0x0f, 0xa3, 0x50, 8 * ACCESSES,         // bt [rax + ACCESSES], edx
  0x73, 256 - 30,                         // jnc next
  0x48, 0x89, 0x48, 8 * TOUCHED,          // mov [rax + TOUCHED], rcx
  0x48, 0x83, 0xec, 40,                   // sub rsp, 40
  0xba, 1, 0, 0, 0,                       // mov edx, 1
  0x4c, 0x8d, 0x4c, 0x24, 32,             // lea r9, [rsp + 32]
  0x48, 0xb8, ...qword(virtualProtect),   // mov rax, VirtualProtect
  0xff, 0xd0,                             // call rax
  0x48, 0x83, 0xc4, 40,                   // add rsp, 40
  0xf7, 0xd8,                             // neg eax
  0x19, 0xc0,                             // sbb eax, eax          EXCEPTION_CONTINUE_EXECUTION, if it was opened
  0xc3,                                   // ret
];

function newStretch(start: bigint, bytes: number, openedTo: number, accesses: number): BigUint64Array {
  const stretch = stretches.subarray(STRETCH * count, STRETCH * ++count);
  stretch.set([start, start + BigInt(bytes), BigInt(openedTo), BigInt(accesses)], START);
  return stretch;
}

function watchCode(module: bigint, sections: readonly Section[]): CodeWatch | undefined {
  const code = sections.filter(({ code }) => code);
  // A section that may be written to would lose that right.
  if (code.length === 0 || code.some(({ writable }) => writable) || count + code.length > MOST_STRETCHES)
    return undefined;
  const own = code.map(({ address, bytes }) =>
    newStretch(module + BigInt(address), bytes, system.PAGE_EXECUTE_READ, EXECUTE),
  );
  const forget = (): void => {
    for (const stretch of own) {
      stretch[TOUCHED] = 0n;
      system.protect(stretch[START], Number(stretch[END] - stretch[START]), system.PAGE_READONLY);
    }
  };
  forget();
  return { touched: () => own.some((stretch) => stretch[TOUCHED] !== 0n), forget };
}

export function touchWatchers(): Pick<Platform, 'touchHandler' | 'watchCode'> {
  const beforeFirst = koffi.address(stretches) - BigInt(8 * STRETCH);
  const address = executable(...handler(beforeFirst, system.systemFunction('VirtualProtect')));
  if (!system.kernel32('uintptr_t AddVectoredExceptionHandler(uint32_t, uintptr_t)')?.(FIRST_HANDLER, address))
    return {};
  const ours = newStretch(koffi.address(heap), heap.byteLength, system.PAGE_READWRITE, 0);
  return {
    touchHandler: {
      install: () => ours.set([BigInt(READ_OR_WRITE), 0n], ACCESSES),
      remove() {
        ours[ACCESSES] = 0n;
        return Number(ours[TOUCHED]) || undefined;
      },
    },
    watchCode(file) {
      const isIt = (path: string): boolean => existsSync(path) && realpathSync.native(path) === file;
      const module = system.loadedModules().find((loaded) => isIt(system.fileOf(loaded)));
      return module ? watchCode(module, peSections(file) ?? []) : undefined;
    },
  };
}
