/** A handler of SIGSEGV that opens the page and notes the address, if that is in our memory. */
import { heap } from '../../../../matgen/matrix/arena.ts';
import { CRASH_SIGNALS } from '../../common/target.ts';
import { koffi } from './ffi.ts';
import type { TouchHandler } from './platform.ts';
import { executable, qword } from './x64-code.ts';
import { handlerOf } from './x64-signals.ts';

/** The handler's own memory: where ours begins and ends, and the address that was touched. */
const record = new BigUint64Array(new ArrayBuffer(128));
const TOUCHED = 2;

export function touchHandler(): TouchHandler {
  record.set([koffi.address(heap), koffi.address(heap) + BigInt(heap.byteLength)]);
  const address = qword(koffi.address(record));
  // biome-ignore format: one instruction a line
  const code = executable(
    0x48, 0x8b, 0x7e, 16,                // mov rdi, [rsi + 16]   si_addr
    0x49, 0xb8, ...address,              // mov r8, record
    0x49, 0x3b, 0x38,                    // cmp rdi, [r8]
    0x72, 40,                            // jb die
    0x49, 0x3b, 0x78, 8,                 // cmp rdi, [r8 + 8]
    0x73, 34,                            // jae die
    0x49, 0x89, 0x78, 8 * TOUCHED,       // mov [r8 + 16], rdi
    0x48, 0x81, 0xe7, 0, 0xf0, 255, 255, // and rdi, -4096
    0xbe, 0, 0x10, 0, 0,                 // mov esi, 4096
    0xba, 3, 0, 0, 0,                    // mov edx, PROT_READ | PROT_WRITE
    0xb8, 10, 0, 0, 0,                   // mov eax, SYS_mprotect
    0x0f, 0x05,                          // syscall
    0x48, 0x85, 0xc0,                    // test rax, rax
    0x75, 1,                             // jnz die
    0xc3,                                // ret
    0xf4,                                // die: hlt              a second SIGSEGV, which kills
  );
  const handler = handlerOf(CRASH_SIGNALS.SIGSEGV, code);
  return {
    install() {
      record[TOUCHED] = 0n;
      handler.install();
    },
    remove() {
      handler.remove();
      return Number(record[TOUCHED]) || undefined;
    },
  };
}
