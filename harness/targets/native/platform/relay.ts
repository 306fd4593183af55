/**
 * On x86-64 Linux a routine is called through a few instructions that take its arguments from a table. koffi then
 * converts one argument in place of twenty, which for a small matrix takes as long as the routine.
 */
import type { TypeObject } from 'koffi';
import { heap } from '../../../../matgen/matrix/arena.ts';
import { keep, words } from '../../common/memory.ts';
import { executable, koffi } from './system.ts';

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

let address: bigint | undefined;
const relays = new Map<string | TypeObject, (table: bigint) => unknown>();

/** A routine with its list of 64-bit arguments, which keep their values from call to call. */
export interface Relay {
  set(position: number, value: number): void;
  call(): unknown;
}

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

class PlainRelay implements Relay {
  private readonly args: number[];

  constructor(
    private readonly routine: (...args: number[]) => unknown,
    count: number,
  ) {
    this.args = new Array(count).fill(0);
  }

  set(position: number, value: number): void {
    this.args[position] = value;
  }

  call(): unknown {
    return this.routine(...this.args);
  }
}

export function relayTo(routine: bigint, result: string | TypeObject, count: number): Relay {
  address ??= executable(code);
  if (address === undefined)
    return new PlainRelay(koffi.decode(routine, koffi.proto(result, Array(count).fill('uintptr_t'))), count);
  const relay = relays.get(result) ?? koffi.decode(address, koffi.proto(result, ['uintptr_t']));
  relays.set(result, relay);
  return new TableRelay(relay, routine, count);
}
