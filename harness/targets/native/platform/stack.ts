/** Poison for the stack that a routine runs on, so that a variable which it leaves unset holds the same every time. */
import { executable, koffi } from './system.ts';

const WORDS = 1 << 14;
const bytesOf = (value: number): Uint8Array => new Uint8Array(Int32Array.of(value).buffer);

/** On x86-64 Linux. koffi runs every call on one stack of its own, where nothing else writes between two of them. */
export function stackPoisoner(): ((pattern: number) => void) | undefined {
  // biome-ignore format: one instruction a line
  const address = executable(Uint8Array.of(
    0x89, 0xf8,                                     // mov eax, edi
    0x48, 0x8d, 0xbc, 0x24, ...bytesOf(-4 * WORDS), // lea rdi, [rsp − 4 WORDS]
    0xb9, ...bytesOf(WORDS),                        // mov ecx, WORDS
    0xf3, 0xab,                                     // rep stosd
    0xc3,                                           // ret
  ));
  return address === undefined ? undefined : koffi.decode(address, koffi.proto('void', ['int']));
}
