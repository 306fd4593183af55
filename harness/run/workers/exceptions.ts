/** Windows has no signals. A process that crashes there has the code of the exception as its exit status. */

const EXCEPTIONS = new Map<number | null, readonly [signal: string, words: string]>([
  [0x80000002, ['SIGBUS', 'a misaligned access']],
  [0x80000003, ['SIGTRAP', 'a breakpoint']],
  [0xc0000005, ['SIGSEGV', 'an access violation']],
  [0xc000001d, ['SIGILL', 'an illegal instruction']],
  [0xc0000094, ['SIGFPE', 'an integer division by zero']],
  [0xc00000fd, ['SIGSEGV', 'a stack overflow']],
  [0xc0000374, ['SIGABRT', 'a corrupted heap']],
  [0xc0000409, ['SIGABRT', 'an abort, or an overrun on the stack']],
  [0xe06d7363, ['SIGABRT', 'a C++ exception']],
]);

/** The signal that the same fault is on other systems. */
export const signalOf = (status: number | null): string | null => EXCEPTIONS.get(status)?.[0] ?? null;

export const wordsFor = (status: number | null): string | undefined => EXCEPTIONS.get(status)?.[1];
