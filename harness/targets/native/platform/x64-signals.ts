/** Signal handlers of our own, for the time of one call. */
import { libc } from './posix.ts';

const SA_SIGINFO = 4n;
/** The size of a struct sigaction and the place of its flags, in 8-byte words. */
const [ACTION, FLAGS] = [19, 17];

/** Node has handlers of its own, such as one of SIGSEGV for WebAssembly, which `remove` puts back. */
export function handlerOf(signal: number, code: bigint, flags = 0n): { install(): void; remove(): void } {
  const [ours, usual] = [new BigUint64Array(ACTION), new BigUint64Array(ACTION)];
  ours[0] = code;
  ours[FLAGS] = SA_SIGINFO | flags;
  const sigaction = libc('int sigaction(int, void *, void *)');
  return { install: () => sigaction?.(signal, ours, usual), remove: () => sigaction?.(signal, usual, null) };
}
