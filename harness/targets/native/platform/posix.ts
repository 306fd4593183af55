/** What Linux, macOS and their kin share. */
import { keepingState } from './fenv.ts';
import { type Functions, functionsOf, koffi } from './ffi.ts';
import type { Platform, SparseMemory, StartThread } from './platform.ts';

export const libc: Functions = functionsOf(null);

export const [READ, WRITE, EXECUTE] = [1, 2, 4];
const MAP_SHARED = 1;

export function map(bytes: number, flags: number, descriptor: number): bigint | undefined {
  const mmap = libc('intptr_t mmap(void *, size_t, int, int, int, int64_t)');
  const address = mmap?.(null, bytes, READ | WRITE, flags, descriptor, 0);
  return address === undefined || Number(address) === -1 ? undefined : BigInt(address);
}

export const mprotect = (address: number | bigint, bytes: number, access: number): boolean =>
  libc('int mprotect(uintptr_t, size_t, int)')?.(address, bytes, access) === 0;

/** `flags` ask for private, anonymous memory with no swap space set aside. `advice` is for madvise. */
export const sparseMemory = (flags: number, advice = 0): SparseMemory => ({
  reserve(bytes) {
    const address = map(bytes, flags, -1);
    if (address === undefined) return undefined;
    libc('int madvise(uintptr_t, size_t, int)')?.(address, bytes, advice);
    return Number(address);
  },
  release: (address, bytes) => libc('int munmap(uintptr_t, size_t)')?.(address, bytes),
  copy: (to, from, bytes) => libc('uintptr_t memcpy(uintptr_t, uintptr_t, size_t)')?.(to, from, bytes),
  isTouched(address) {
    const resident = new Uint8Array(1);
    libc('int mincore(uintptr_t, size_t, void *)')?.(address, 1, resident);
    return (resident[0] & 1) === 1;
  },
});

export const startThread: StartThread = (code, argument, stackBytes) => {
  const [thread, attributes] = [new BigUint64Array(1), new BigUint64Array(16)];
  libc('int pthread_attr_init(void *)')?.(attributes);
  libc('int pthread_attr_setstacksize(void *, size_t)')?.(attributes, stackBytes);
  if (libc('int pthread_create(void *, void *, uintptr_t, uintptr_t)')?.(thread, attributes, code, argument) !== 0)
    return undefined;
  return () => libc('int pthread_join(uintptr_t, void *)')?.(thread[0], null);
};

export const posix: Omit<Platform, 'systemLibraries' | 'restoreState' | 'relayTo'> = {
  scopeOf: () => koffi.load(null),
  fileAt(address) {
    const info = new BigUint64Array(4);
    return libc('int dladdr(uintptr_t, void *)')?.(address, info) ? koffi.decode(info[0], 'char', -1) : undefined;
  },
  protectPages: (address, bytes, closed) => mprotect(address, bytes, closed ? 0 : READ | WRITE),
  mapFile(descriptor, bytes) {
    const address = map(bytes, MAP_SHARED, descriptor);
    return address === undefined ? undefined : koffi.view(address, bytes);
  },
};

const accelerate = '/System/Library/Frameworks/Accelerate.framework/Accelerate';
const homebrew = ['/opt/homebrew/opt', '/usr/local/opt'].map((root) => `${root}/openblas/lib/libopenblas.dylib`);

const PRIVATE_AND_ANONYMOUS = 0x1002;

export const macos = (): Platform => ({
  ...posix,
  sparse: sparseMemory(PRIVATE_AND_ANONYMOUS),
  ...keepingState(libc),
  systemLibraries: { lapack: [accelerate, ...homebrew], blas: [accelerate] },
});
