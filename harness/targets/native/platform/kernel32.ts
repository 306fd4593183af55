/** What we use of Windows in several places. */
import { type Functions, functionsOf } from './ffi.ts';

export const kernel32: Functions = functionsOf('kernel32.dll');

export const [PAGE_NOACCESS, PAGE_READWRITE, PAGE_EXECUTE_READ, PAGE_EXECUTE_READWRITE] = [1, 4, 0x20, 0x40];
export const [MEM_COMMIT, MEM_RESERVE] = [0x1000, 0x2000];
export const THIS_PROCESS = -1;

/** At this address, or with 0 anywhere. */
export function allocate(address: number | bigint, bytes: number, how = MEM_COMMIT | MEM_RESERVE): bigint | undefined {
  const virtualAlloc = kernel32('uintptr_t __stdcall VirtualAlloc(uintptr_t, size_t, uint32_t, uint32_t)');
  return BigInt(virtualAlloc?.(address, bytes, how, PAGE_READWRITE) ?? 0) || undefined;
}

/** Gives the protection that the first page had, or 0 if it failed. */
export function protect(address: number | bigint, bytes: number, protection: number): number {
  const earlier = new Uint32Array(1);
  const virtualProtect = kernel32('int __stdcall VirtualProtect(uintptr_t, size_t, uint32_t, void *)');
  return virtualProtect?.(address, bytes, protection, earlier) ? earlier[0] : 0;
}

/** The address at which a file is loaded, or 0. */
export const moduleNamed = (name: string): bigint =>
  BigInt(kernel32('uintptr_t __stdcall GetModuleHandleW(str16)')?.(name) ?? 0);

export const exportOf = (module: bigint, symbol: string): bigint =>
  BigInt(kernel32('uintptr_t __stdcall GetProcAddress(uintptr_t, const char *)')?.(module, symbol) ?? 0);

export const systemFunction = (name: string): bigint => exportOf(moduleNamed('kernel32.dll'), name);

export function loadedModules(): bigint[] {
  const [modules, bytes] = [new BigUint64Array(1024), new Uint32Array(1)];
  const enumerate = kernel32('int __stdcall K32EnumProcessModules(intptr_t, void *, uint32_t, void *)');
  enumerate?.(THIS_PROCESS, modules, modules.byteLength, bytes);
  return [...modules.subarray(0, bytes[0] / 8)];
}

export function fileOf(module: bigint): string {
  const name = Buffer.alloc(2 ** 16);
  const ask = kernel32('uint32_t __stdcall GetModuleFileNameW(uintptr_t, void *, uint32_t)');
  return name.toString('utf16le', 0, 2 * Number(ask?.(module, name, name.length / 2) ?? 0));
}
