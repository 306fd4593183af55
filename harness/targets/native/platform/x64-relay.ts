/**
 * A routine is called through a few instructions that take its arguments from a table. koffi then
 * converts one argument in place of twenty, which for a small matrix takes as long as the routine.
 */
import { heap } from '../../../../matgen/matrix/arena.ts';
import { keep, words } from '../../common/memory.ts';
import { koffi } from './ffi.ts';
import type { Platform, Relay, ResultType } from './platform.ts';
import { executable } from './x64-code.ts';

// biome-ignore format: one instruction a line
const code = Uint8Array.of(
  0x55,                         // push rbp
  0x48, 0x89, 0xe5,             // mov rbp, rsp
  0x48, 0x89, 0xf8,             // mov rax, rdi           the table: routine, count, arguments
  0x48, 0x8b, 0x48, 8,          // mov rcx, [rax + 8]
  0xff, 0x74, 0xc8, 8,          // next: push [rax + 8 rcx + 8]
  0x48, 0xff, 0xc9,             // dec rcx
  0x75, 0xf7,                   // jnz next
  0x5f, 0x5e, 0x5a, 0x59,       // pop rdi, rsi, rdx, rcx
  0x41, 0x58, 0x41, 0x59,       // pop r8, r9
  0xff, 0x10,                   // call [rax]
  0xc9,                         // leave
  0xc3,                         // ret
);

class TableRelay implements Relay {
  private readonly table: number;
  private readonly pointer: bigint;

  constructor(
    private readonly relay: (table: bigint) => unknown,
    routine: bigint,
    count: number,
  ) {
    // Six go into registers, and an even number of the others keeps the stack aligned.
    const pushed = Math.max(6, count + (count & 1));
    this.table = keep(2 * (pushed + 2)) + 4;
    this.pointer = koffi.address(heap) + BigInt(4 * (this.table - 4));
    this.set(-2, Number(routine));
    this.set(-1, pushed);
  }

  set(position: number, value: number): void {
    words[this.table + 2 * position] = value;
    words[this.table + 2 * position + 1] = value / 2 ** 32;
  }

  call(): unknown {
    return this.relay(this.pointer);
  }
}

export function tableRelays(): Pick<Platform, 'relayTo'> {
  const address = executable(...code);
  const relays = new Map<ResultType, (table: bigint) => unknown>();
  return {
    relayTo(routine, result, count) {
      const relay = relays.get(result) ?? koffi.decode(address, koffi.proto(result, ['uintptr_t']));
      relays.set(result, relay);
      return new TableRelay(relay, routine, count);
    },
  };
}
