/**
 * Guard pages. On x86-64 Linux a touch of one is noted and the call goes on, since a library whose kernels read past
 * their arrays would cost hundreds of workers. Elsewhere the touch ends the worker, and gives the same finding.
 */
import { heap } from '../../../../matgen/matrix/arena.ts';
import type { Fences } from '../../common/target.ts';
import { executable, koffi, libc, protectPages } from './system.ts';

const memoryStart = Number(koffi.address(heap));
const [SIGSEGV, SA_SIGINFO] = [11, 4n];
/** The size of a struct sigaction and the place of its flags, in 8-byte words. */
const [ACTION, FLAGS] = [19, 17];

/** The handler's own memory: where ours begins and ends, and the address that was touched. */
const record = new BigUint64Array(new ArrayBuffer(128));
const TOUCHED = 2;

/** An action for SIGSEGV that opens the page and notes the address, if that is in our memory. */
function forgivingAction(): BigUint64Array | undefined {
  record.set([BigInt(memoryStart), BigInt(memoryStart + heap.byteLength)]);
  const address = new Uint8Array(BigUint64Array.of(koffi.address(record)).buffer);
  // biome-ignore format: one instruction a line
  const handler = executable(Uint8Array.of(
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
  ));
  if (handler === undefined) return undefined;
  const action = new BigUint64Array(ACTION);
  action[0] = handler;
  action[FLAGS] = SA_SIGINFO;
  return action;
}

export function nativeFences(): Fences {
  const forgiving = forgivingAction();
  // Node has a handler of its own, for WebAssembly, which is put back after each call.
  const usual = new BigUint64Array(ACTION);
  const handle = (action: BigUint64Array, earlier: BigUint64Array | null): unknown =>
    libc('int sigaction(int, void *, void *)')?.(SIGSEGV, action, earlier);
  return {
    close(pages, count) {
      for (const word of pages) protectPages(memoryStart + 4 * word, 4 * count, true);
      record[TOUCHED] = 0n;
      if (forgiving) handle(forgiving, usual);
    },
    open(pages, count) {
      if (forgiving) handle(usual, null);
      // One system call for them all: what lies between is open already.
      const [first, last] = [Math.min(...pages), Math.max(...pages)];
      if (pages.length > 0) protectPages(memoryStart + 4 * first, 4 * (last + count - first), false);
      return record[TOUCHED] ? Math.floor((Number(record[TOUCHED]) - memoryStart) / 4) : undefined;
    },
  };
}
