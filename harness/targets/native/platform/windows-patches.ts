/**
 * A DLL calls its own functions directly, so no symbol can be put ahead of them. Each exported function that has a hook
 * gets a jump over its first instructions, which move to a stub nearby.
 */
import { koffi } from './ffi.ts';
import {
  allocate,
  exportOf,
  kernel32,
  loadedModules,
  PAGE_EXECUTE_READ,
  PAGE_EXECUTE_READWRITE,
  protect,
  THIS_PROCESS,
} from './kernel32.ts';
import { dword, qword } from './machine-code.ts';
import type { Platform } from './platform.ts';
import { JUMP_BYTES, movedStart } from './x64-decoder.ts';

/** Allocations begin at multiples of this, and a jump of five bytes reaches twice this many of them. */
const [GRANULE, GRANULES_SEARCHED] = [2n ** 16n, 2n ** 14n];
/** As much as five bytes of instructions can take, with the last one begun. */
const MOST_MOVED = 20;

function allocateNear(address: bigint, bytes: number): bigint | undefined {
  for (let k = 1n; k <= GRANULES_SEARCHED && k < address / GRANULE; k++) {
    const found = allocate((address / GRANULE - k) * GRANULE, bytes);
    if (found) return found;
  }
  return undefined;
}

function write(address: bigint, code: readonly number[], afterwards?: number): void {
  const earlier = protect(address, code.length, PAGE_EXECUTE_READWRITE);
  if (!earlier) return;
  new Uint8Array(koffi.view(address, code.length)).set(code);
  protect(address, code.length, afterwards ?? earlier);
  kernel32('int FlushInstructionCache(intptr_t, uintptr_t, size_t)')?.(THIS_PROCESS, address, code.length);
}

/** A function without an entry in the unwind tables is a leaf of Microsoft's compiler, which pads those to 16 bytes. */
function hasRoomForJump(address: bigint): boolean {
  const base = new BigUint64Array(1);
  const entry = kernel32('uintptr_t RtlLookupFunctionEntry(uintptr_t, void *, void *)')?.(address, base, null);
  if (!entry) return address % 16n === 0n;
  return base[0] + BigInt(koffi.decode(BigInt(entry), 4, 'uint32_t')) - address >= JUMP_BYTES;
}

/** `hook` is entered with the function as it was in r10. One that never calls that can do without. */
function patch(address: bigint, hook: bigint, callsOriginal: boolean): void {
  const original = movedStart(new Uint8Array(koffi.view(address, MOST_MOVED)), address);
  if (original === undefined && (callsOriginal || !hasRoomForJump(address))) return;
  // biome-ignore format: one instruction a line
  const code = [
    0x4c, 0x8d, 0x15, ...dword(12), // lea r10, [original]
    0x48, 0xb8, ...qword(hook),     // mov rax, hook
    0xff, 0xe0,                     // jmp rax
    ...(original ?? []),            // original:
  ];
  const stub = allocateNear(address, code.length);
  if (!stub) return;
  write(stub, code, PAGE_EXECUTE_READ);
  write(address, [0xe9, ...dword(Number(stub - address) - JUMP_BYTES)]);
}

export function patcher(): Pick<Platform, 'interpose' | 'afterLoading'> {
  const hooks = new Map<string, bigint>();
  // Node and the system have no such functions.
  const others = new Set(loadedModules());
  const patched = new Set<bigint>();
  function afterLoading(): void {
    for (const module of loadedModules().filter((loaded) => !others.has(loaded))) {
      for (const [symbol, hook] of hooks) {
        const address = exportOf(module, symbol);
        if (!address || patched.has(address)) continue;
        patched.add(address);
        patch(address, hook, /ilaenv/i.test(symbol));
      }
    }
  }
  return {
    afterLoading,
    interpose(symbols) {
      for (const [symbol, hook] of symbols) hooks.set(symbol, hook);
      afterLoading();
    },
  };
}
