/** Linux on any processor. The other systems with ELF files get as much of it as they have. */
import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { LibraryHandle } from 'koffi';
import { keepingState } from './fenv.ts';
import { koffi } from './ffi.ts';
import { watchCode } from './linux-pages.ts';
import type { MemoryChecker, Platform } from './platform.ts';
import { libc, posix, sparseMemory } from './posix.ts';
import { placeOfValue, sharedObject } from './shared-object.ts';
import { changesInEnvironment } from './x64-state.ts';

function ownHeader(): Buffer {
  const header = Buffer.alloc(64);
  const descriptor = openSync('/proc/self/exe', 'r');
  readSync(descriptor, header);
  closeSync(descriptor);
  return header;
}

/** koffi unloads a library when its handle is collected. */
const kept: unknown[] = [];

/** musl, and glibc before 2.28, add the address of a file even to its absolute symbols. So the loaded table takes that off. */
function undoShift(library: LibraryHandle, symbols: ReadonlyMap<string, bigint>): void {
  for (const [k, [name, address]] of [...symbols].entries()) {
    const base = BigInt.asUintN(64, library.symbol(name) - address);
    if (base !== 0n) koffi.encode(base + BigInt(placeOfValue(k)), 'uint64_t', BigInt.asUintN(64, address - base));
  }
}

function interpose(symbols: ReadonlyMap<string, bigint>): void {
  let folder: string | undefined;
  try {
    const header = ownHeader();
    const [bits64, littleEndian] = [header[4] === 2, header[5] === 1];
    if (!bits64 || !littleEndian) return;
    folder = mkdtempSync(join(tmpdir(), 'lapack-check-'));
    const file = join(folder, 'hooks.so');
    writeFileSync(file, sharedObject(header, symbols));
    const library = koffi.load(file, { global: true });
    kept.push(library);
    undoShift(library, symbols);
  } catch {
    // The run goes on without hooks, and its report says so.
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}

function tieToParent(): void {
  const [PR_SET_PDEATHSIG, SIGKILL, RLIMIT_CORE] = [1, 9, 4];
  libc('int prctl(int, uintptr_t)')?.(PR_SET_PDEATHSIG, SIGKILL);
  libc('int setrlimit(int, void *)')?.(RLIMIT_CORE, new BigUint64Array(2));
}

/** A handle of the loader is its link_map, whose second word is the path. */
function pathOf(name: string): string | undefined {
  const LAZY_AND_NO_LOAD = 5;
  const handle = libc('uintptr_t dlopen(const char *, int)')?.(name, LAZY_AND_NO_LOAD);
  return handle ? koffi.decode(BigInt(handle), 8, 'const char *') : undefined;
}

/** dladdr also searches the file's symbols, which takes a millisecond in OpenBLAS. glibc 2.35 can do without. */
function fileAt(address: bigint): string | undefined {
  const LINK_MAP = 3;
  const found = new BigUint64Array(16);
  const isFound = libc('int _dl_find_object(uintptr_t, void *)')?.(address, found) === 0;
  return (isFound && koffi.decode(found[LINK_MAP], 8, 'const char *')) || posix.fileAt?.(address);
}

function addressSanitizer(): MemoryChecker | undefined {
  const forbid = libc('void __asan_poison_memory_region(uintptr_t, size_t)');
  const allow = libc('void __asan_unpoison_memory_region(uintptr_t, size_t)');
  return forbid && allow && { forbid: (address, bytes) => forbid(address, bytes), allow };
}

const [PRIVATE_ANONYMOUS_NORESERVE, MADV_NOHUGEPAGE] = [0x4022, 15];

export const linux = (): Platform => ({
  ...posix,
  ...keepingState(libc, process.platform === 'linux' && process.arch === 'x64' ? changesInEnvironment : undefined),
  systemLibraries: {
    lapack: [
      'liblapack.so.3',
      'liblapack.so',
      'libflexiblas.so.3',
      'libopenblas.so.0',
      'libmkl_rt.so.3',
      'libmkl_rt.so.2',
    ],
    blas: ['libblas.so.3', 'libblas.so', 'libopenblas.so.0'],
  },
  interpose,
  tieToParent,
  pathOf,
  fileAt,
  watchCode,
  sparse: sparseMemory(PRIVATE_ANONYMOUS_NORESERVE, MADV_NOHUGEPAGE),
  memoryChecker: addressSanitizer,
});
