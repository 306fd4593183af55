/** Speaks to valgrind's Memcheck, through instructions that a real processor passes over. */
import { koffi } from './ffi.ts';
import { executable } from './machine-code.ts';
import type { MemoryChecker } from './platform.ts';

/** The numbers of valgrind's client requests. */
const [IS_RUNNING, DISABLE_ERRORS] = [0x1001, 0x1801];
const [NO_ACCESS, DEFINED, DISCARD_NAME, GIVE_NAME] = [0, 2, 3, 10].map((k) => 0x4d430000 + k);

export function memcheck(): MemoryChecker | undefined {
  // biome-ignore format: one instruction a line
  const address = executable(
    0x48, 0x89, 0xf8,     // mov rax, rdi    the request and its five arguments
    0x31, 0xd2,           // xor edx, edx    the answer without valgrind
    0x48, 0xc1, 0xc7, 3,  // rol rdi, 3
    0x48, 0xc1, 0xc7, 13, // rol rdi, 13
    0x48, 0xc1, 0xc7, 61, // rol rdi, 61
    0x48, 0xc1, 0xc7, 51, // rol rdi, 51
    0x48, 0x87, 0xdb,     // xchg rbx, rbx
    0x89, 0xd0,           // mov eax, edx
    0xc3,                 // ret
  );
  const send = koffi.decode(address, koffi.proto('int', ['void *']));
  const ask = (...request: number[]): number => send(BigInt64Array.from([...request, 0, 0, 0, 0, 0], BigInt));
  if (!ask(IS_RUNNING)) return undefined;
  const report = (on: boolean): void => void ask(DISABLE_ERRORS, on ? -1 : 1);
  report(false);
  const names = new Map<number, number>();
  return {
    forbid(start, bytes, name) {
      const text = Buffer.from(`${name}\0`);
      names.set(start, ask(GIVE_NAME, start, bytes, Number(koffi.address(text))));
      ask(NO_ACCESS, start, bytes);
    },
    allow(start, bytes) {
      ask(DISCARD_NAME, 0, names.get(start) ?? -1);
      ask(DEFINED, start, bytes);
    },
    report,
  };
}
