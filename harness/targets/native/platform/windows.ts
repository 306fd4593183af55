/** Windows on any processor. */
import { keepingState } from './fenv.ts';
import { functionsOf, koffi } from './ffi.ts';
import * as system from './kernel32.ts';
import type { Platform, SparseMemory, StartThread } from './platform.ts';

const { kernel32 } = system;
const runtime = functionsOf('ucrtbase.dll');

/** Windows sets memory aside for every page that may be touched. So of a larger stretch only what is copied to may be. */
const MOST_COMMITTED = 2 ** 26;
/** Around that, for a library that strays a little. */
const COMMITTED_MARGIN = 2 ** 16;
const MEM_RELEASE = 0x8000;

function sparseMemory(): SparseMemory {
  const uncommitted = new Map<number, number>();
  return {
    reserve(bytes) {
      const address = system.allocate(0, bytes, system.MEM_RESERVE | (bytes > MOST_COMMITTED ? 0 : system.MEM_COMMIT));
      if (address && bytes > MOST_COMMITTED) uncommitted.set(Number(address), bytes);
      return address === undefined ? undefined : Number(address);
    },
    release(address) {
      uncommitted.delete(address);
      kernel32('int __stdcall VirtualFree(uintptr_t, size_t, uint32_t)')?.(address, 0, MEM_RELEASE);
    },
    copy(to, from, bytes) {
      for (const [start, length] of uncommitted) {
        if (to < start || to >= start + length) continue;
        const first = Math.max(start, to - COMMITTED_MARGIN);
        system.allocate(first, Math.min(start + length, to + bytes + COMMITTED_MARGIN) - first, system.MEM_COMMIT);
      }
      runtime('uintptr_t memcpy(uintptr_t, uintptr_t, size_t)')?.(to, from, bytes);
    },
    isTouched(address) {
      const page = BigUint64Array.of(BigInt(address), 0n);
      kernel32('int __stdcall K32QueryWorkingSetEx(intptr_t, void *, uint32_t)')?.(system.THIS_PROCESS, page, 16);
      return (page[1] & 1n) === 1n;
    },
  };
}

function fileAt(address: bigint): string | undefined {
  const [FROM_ADDRESS_AND_UNCOUNTED, module] = [6, new BigUint64Array(1)];
  const find = kernel32('int __stdcall GetModuleHandleExW(uint32_t, uintptr_t, void *)');
  return find?.(FROM_ADDRESS_AND_UNCOUNTED, address, module) ? system.fileOf(module[0]) : undefined;
}

function mapFile(descriptor: number, bytes: number): ArrayBuffer | undefined {
  const FILE_MAP_WRITE = 2;
  // Node has a C runtime of its own, and only that knows its descriptors.
  const file = functionsOf(null)('intptr_t uv_get_osfhandle(int)')?.(descriptor);
  const create = kernel32(
    'uintptr_t __stdcall CreateFileMappingW(intptr_t, void *, uint32_t, uint32_t, uint32_t, void *)',
  );
  const mapping = file !== undefined && file > 0 && create?.(file, null, system.PAGE_READWRITE, 0, 0, null);
  const view = kernel32('uintptr_t __stdcall MapViewOfFile(uintptr_t, uint32_t, uint32_t, uint32_t, size_t)');
  const address = mapping && view?.(mapping, FILE_MAP_WRITE, 0, 0, bytes);
  return address ? koffi.view(BigInt(address), bytes) : undefined;
}

export const startWindowsThread: StartThread = (code, argument, stackBytes) => {
  const [ONLY_RESERVE_THE_STACK, FOR_EVER] = [0x10000, 0xffffffff];
  const create = kernel32('uintptr_t __stdcall CreateThread(void *, size_t, uintptr_t, uintptr_t, uint32_t, void *)');
  const thread = create?.(null, stackBytes, code, argument, ONLY_RESERVE_THE_STACK, null);
  if (!thread) return undefined;
  return () => {
    kernel32('uint32_t __stdcall WaitForSingleObject(uintptr_t, uint32_t)')?.(thread, FOR_EVER);
    kernel32('int __stdcall CloseHandle(uintptr_t)')?.(thread);
  };
};

export const windows = (): Platform => ({
  systemLibraries: {
    lapack: ['liblapack.dll', 'lapack.dll', 'libopenblas.dll', 'openblas.dll', 'mkl_rt.3.dll', 'mkl_rt.2.dll'],
    blas: ['libblas.dll'],
  },
  scopeOf: (path) => koffi.load(path),
  fileAt,
  pathOf(name) {
    const module = system.moduleNamed(name);
    return module ? system.fileOf(module) : undefined;
  },
  ...keepingState(runtime),
  sparse: sparseMemory(),
  protectPages: (address, bytes, closed) =>
    system.protect(address, bytes, closed ? system.PAGE_NOACCESS : system.PAGE_READWRITE) !== 0,
  mapFile,
});
