/** A handler of SIGSEGV that opens the page and notes the address, if that is in our memory. */
import { heap } from '../../../../matgen/matrix/arena.ts';
import { koffi } from './ffi.ts';
import type { TouchHandler } from './platform.ts';
import { libc } from './posix.ts';
import { executable, qword } from './x64-code.ts';

const [SIGSEGV, SA_SIGINFO] = [11, 4n];
/** The size of a struct sigaction and the place of its flags, in 8-byte words. */
const [ACTION, FLAGS] = [19, 17];

/** The handler's own memory: where ours begins and ends, and the address that was touched. */
const record = new BigUint64Array(new ArrayBuffer(128));
const TOUCHED = 2;

export function touchHandler(): TouchHandler {
  record.set([koffi.address(heap), koffi.address(heap) + BigInt(heap.byteLength)]);
  const address = qword(koffi.address(record));
  const ours = new BigUint64Array(ACTION);
  // biome-ignore format: one instruction a line
  ours[0] = executable(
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
  ours[FLAGS] = SA_SIGINFO;
  // Node has a handler of its own, for WebAssembly, which is put back after each call.
  const usual = new BigUint64Array(ACTION);
  const handle = (action: BigUint64Array, earlier: BigUint64Array | null): unknown =>
    libc('int sigaction(int, void *, void *)')?.(SIGSEGV, action, earlier);
  return {
    install() {
      record[TOUCHED] = 0n;
      handle(ours, usual);
    },
    remove() {
      handle(usual, null);
      return Number(record[TOUCHED]) || undefined;
    },
  };
}
