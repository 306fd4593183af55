/** Linux on x86-64, where a few instructions of our own do what is slow or impossible from JavaScript. */
import { answers, OWN_FUNCTION, SECOND_BLOCK, TABLE_ENTRIES } from '../../common/tuning.ts';
import { koffi } from './ffi.ts';
import type { Platform } from './platform.ts';
import { dword, executable, NoMachineCode, qword } from './x64-code.ts';
import { crashCatcher } from './x64-crashes.ts';
import { touchHandler } from './x64-fences.ts';
import { tableRelays } from './x64-relay.ts';
import { repeatInThread } from './x64-thread.ts';
import { memcheck } from './x64-valgrind.ts';

function enquiry(table: number): bigint {
  const address = qword(koffi.address(answers) + BigInt(8 * table * TABLE_ENTRIES));
  const own = 8 * OWN_FUNCTION;
  // biome-ignore format: one instruction a line
  return executable(
    0x49, 0xbb, ...address,                         // mov r11, table
    0x44, 0x8b, 0x17,                               // mov r10d, [rdi]        ISPEC
    0x41, 0x83, 0xe2, 31,                           // and r10d, 31
    0x41, 0x83, 0xfa, 1,                            // cmp r10d, 1
    0x75, 10,                                       // jne lookup
    0x41, 0x83, 0x39, 2,                            // cmp dword [r9], 2      N3
    0x75, 4,                                        // jne lookup
    0x41, 0x83, 0xc2, table ? 0 : SECOND_BLOCK - 1, // add r10d, ...
    0x4b, 0x8b, 0x04, 0xd3,                         // lookup: mov rax, [r11 + 8 r10]
    0x48, 0x85, 0xc0,                               // test rax, rax
    0x78, 1,                                        // js forward
    0xc3,                                           // ret
    0x41, 0xff, 0xa3, own & 255, own >> 8, 0, 0,    // forward: jmp [r11 + own]
  );
}

/** koffi runs every call on one stack of its own, where nothing else writes between two of them. */
function stackPoisoner(): (pattern: number) => void {
  const WORDS = 1 << 14;
  // biome-ignore format: one instruction a line
  const address = executable(
    0x89, 0xf8,                                   // mov eax, edi
    0x48, 0x8d, 0xbc, 0x24, ...dword(-4 * WORDS), // lea rdi, [rsp − 4 WORDS]
    0xb9, ...dword(WORDS),                        // mov ecx, WORDS
    0xf3, 0xab,                                   // rep stosd
    0xc3,                                         // ret
  );
  return koffi.decode(address, koffi.proto('void', ['int']));
}

export function withMachineCode(linux: Platform): Platform {
  try {
    return {
      ...linux,
      ...tableRelays(),
      enquiry,
      repeatInThread,
      // mov eax, 1; ret
      returnsOne: executable(0xb8, ...dword(1), 0xc3),
      poisonStack: stackPoisoner(),
      touchHandler: touchHandler(),
      crashCatcher: crashCatcher(),
      memoryChecker: () => linux.memoryChecker?.() ?? memcheck(),
    };
  } catch (error) {
    if (error instanceof NoMachineCode) return linux;
    throw error;
  }
}
