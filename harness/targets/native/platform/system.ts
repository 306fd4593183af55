/** The few services of the operating system that Node does not offer. Each says so where it cannot be had. */
import { createRequire } from 'node:module';
import type Koffi from 'koffi';

export const koffi: typeof Koffi = createRequire(import.meta.url)('koffi');

// Some LAPACK routines keep large arrays on the stack, which is koffi's own during a call.
koffi.config({ ...koffi.config(), sync_stack_size: 16 * 2 ** 20 });

/** Set to take the paths that other processors and systems take: no machine code and no shared memory. */
export const portable: boolean = Boolean(process.env.LAPACK_CHECK_PORTABLE);

type Native = (...args: unknown[]) => number | bigint;

const declared = new Map<string, Native | undefined>();

/** A function of the C library, by its prototype. */
export function libc(prototype: string): Native | undefined {
  if (!declared.has(prototype)) {
    try {
      declared.set(prototype, koffi.load(process.platform === 'win32' ? 'kernel32.dll' : null).func(prototype));
    } catch {
      declared.set(prototype, undefined);
    }
  }
  return declared.get(prototype);
}

const READ = 1;
const WRITE = 2;
const EXECUTE = 4;

function map(bytes: number, flags: number, descriptor: number): bigint | undefined {
  const mmap = libc('intptr_t mmap(void *, size_t, int, int, int, int64_t)');
  const address = portable ? undefined : mmap?.(null, bytes, READ | WRITE, flags, descriptor, 0);
  return address === undefined || Number(address) === -1 ? undefined : BigInt(address);
}

const mprotect = (address: number | bigint, bytes: number, access: number): boolean =>
  libc('int mprotect(uintptr_t, size_t, int)')?.(address, bytes, access) === 0;

/** The start of an open file as memory, such that what is written there outlives a crash. */
export function mapFile(descriptor: number, bytes: number): ArrayBuffer | undefined {
  const MAP_SHARED = 1;
  const address = map(bytes, MAP_SHARED, descriptor);
  return address === undefined ? undefined : koffi.view(address, bytes);
}

/** The address of a runnable copy of this x86-64 machine code, on Linux with such a processor. */
export function executable(code: Uint8Array): bigint | undefined {
  if (process.platform !== 'linux' || process.arch !== 'x64') return undefined;
  const PRIVATE_AND_ANONYMOUS = 0x22;
  const address = map(code.length, PRIVATE_AND_ANONYMOUS, -1);
  if (address === undefined) return undefined;
  new Uint8Array(koffi.view(address, code.length)).set(code);
  return mprotect(address, code.length, READ | EXECUTE) ? address : undefined;
}

export function protectPages(address: number, bytes: number, closed: boolean): void {
  const [PAGE_NOACCESS, PAGE_READWRITE] = [1, 4];
  const done =
    process.platform === 'win32'
      ? libc('int __stdcall VirtualProtect(uintptr_t, size_t, uint32_t, void *)')?.(
          address,
          bytes,
          closed ? PAGE_NOACCESS : PAGE_READWRITE,
          new Uint32Array(1),
        )
      : mprotect(address, bytes, closed ? 0 : READ | WRITE);
  if (!done) throw new Error('cannot change the protection of a guard page');
}

/** The file that an address was loaded from. Not on Windows. */
export function fileAt(address: bigint): string | undefined {
  const info = new BigUint64Array(4);
  if (!libc('int dladdr(uintptr_t, void *)')?.(address, info)) return undefined;
  return koffi.decode(info[0], 'char', -1);
}

/** On Linux: a worker stuck in the library still ends with its parent, and a crash writes no core file. */
export function tieToParent(): void {
  if (process.platform !== 'linux') return;
  const [PR_SET_PDEATHSIG, SIGKILL, RLIMIT_CORE] = [1, 9, 4];
  libc('int prctl(int, uintptr_t)')?.(PR_SET_PDEATHSIG, SIGKILL);
  libc('int setrlimit(int, void *)')?.(RLIMIT_CORE, new BigUint64Array(2));
}
