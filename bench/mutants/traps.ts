/**
 * Finds which sites a program executes. A copy of the library has a trap at each of them, and a preloaded handler
 * puts the instruction back, in the file, and goes on. So the file is the record, whatever becomes of the program.
 */
import { readFileSync } from 'node:fs';
import { compileLibrary } from '../../fixtures/testing/command.ts';
import type { MachineCode } from './machine-code.ts';

const TRAP = 0xcc;

const handlerSource = (original: string): string => `
#define _GNU_SOURCE
#include <dlfcn.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/mman.h>
#include <ucontext.h>
#include <unistd.h>

static char *base, *original, *copy;

static char *mapped(const char *path, int mode, int protection) {
  int file = open(path, mode);
  char *bytes = mmap(0, lseek(file, 0, SEEK_END), protection, MAP_SHARED, file, 0);
  close(file);
  return bytes;
}

static void restore(int number, siginfo_t *info, void *context) {
  char *site = (char *)--((ucontext_t *)context)->uc_mcontext.gregs[REG_RIP];
  if (!base) {
    Dl_info library;
    dladdr(site, &library);
    original = mapped(${JSON.stringify(original)}, O_RDONLY, PROT_READ);
    copy = mapped(library.dli_fname, O_RDWR, PROT_READ | PROT_WRITE);
    base = library.dli_fbase;
  }
  copy[site - base] = original[site - base];
}

__attribute__((constructor)) static void install(void) {
  sigaction(SIGTRAP, &(struct sigaction){.sa_sigaction = restore, .sa_flags = SA_SIGINFO}, 0);
}

/* A Fortran program would install its own handler here, for backtraces. */
void _gfortran_set_options(int count, int *options) {}
`;

export class Traps {
  /** The library to preload. */
  readonly handler: string;
  /** The contents of a copy with every trap set. */
  readonly bytes: Uint8Array;

  constructor(
    private readonly code: MachineCode,
    original: string,
    folder: string,
  ) {
    // OpenBLAS runs code of its kernels while it is loaded.
    this.handler = compileLibrary(folder, 'traps', handlerSource(original), ['-Wl,-z,initfirst']);
    this.bytes = code.bytes.slice();
    for (const { address } of code.sites) this.bytes[address] = TRAP;
  }

  /** The addresses of the sites that have been executed in a copy. */
  executedIn(copy: string): number[] {
    const bytes = readFileSync(copy);
    return this.code.sites.map(({ address }) => address).filter((address) => bytes[address] !== TRAP);
  }
}
