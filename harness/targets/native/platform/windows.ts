import { keepingState } from './fenv.ts';
import { functionsOf, koffi } from './ffi.ts';
import type { Platform } from './platform.ts';

const kernel32 = functionsOf('kernel32.dll');
const [PAGE_NOACCESS, PAGE_READWRITE] = [1, 4];

export const windows = (): Platform => ({
  systemLibraries: {
    lapack: ['liblapack.dll', 'lapack.dll', 'libopenblas.dll', 'openblas.dll', 'mkl_rt.2.dll'],
    blas: ['libblas.dll'],
  },
  scopeOf: (path) => koffi.load(path),
  ...keepingState(functionsOf('ucrtbase.dll')),
  protectPages(address, bytes, closed) {
    const protect = kernel32('int __stdcall VirtualProtect(uintptr_t, size_t, uint32_t, void *)');
    return Boolean(protect?.(address, bytes, closed ? PAGE_NOACCESS : PAGE_READWRITE, new Uint32Array(1)));
  },
});
