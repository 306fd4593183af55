/** Signal handlers of our own, for the time of one call. */
import { heap } from '../../../../matgen/matrix/arena.ts';
import { CRASH_SIGNALS } from '../../common/target.ts';
import { koffi } from './ffi.ts';
import { executable } from './machine-code.ts';
import type { CrashCatcher, TouchHandler } from './platform.ts';
import { libc } from './posix.ts';
import type { LinuxProcessor } from './processor.ts';
import { recordAddress } from './table-relay.ts';

/** The system puts the default action back before the handler runs. */
const SA_RESETHAND = 0x8000_0000n;
const SA_SIGINFO = 4n;
/** The size of a struct sigaction and the place of its flags, in 8-byte words. */
const [ACTION, FLAGS] = [19, 17];

/** Node has handlers of its own, such as one of SIGSEGV for WebAssembly, which `remove` puts back. */
function handlerOf(signal: number, code: bigint, flags = 0n): { install(): void; remove(): void } {
  const [ours, usual] = [new BigUint64Array(ACTION), new BigUint64Array(ACTION)];
  ours[0] = code;
  ours[FLAGS] = SA_SIGINFO | flags;
  const sigaction = libc('int sigaction(int, void *, void *)');
  return { install: () => sigaction?.(signal, ours, usual), remove: () => sigaction?.(signal, usual, null) };
}

const bounds = new BigUint64Array(new ArrayBuffer(128));
const TOUCHED = 2;

/** Opens the page and notes the address, if that is in our memory. */
export function touchHandler(processor: LinuxProcessor): TouchHandler {
  const page = BigInt(libc('int getpagesize(void)')?.() ?? 0);
  bounds.set([koffi.address(heap), koffi.address(heap) + BigInt(heap.byteLength), 0n, page]);
  const handler = handlerOf(CRASH_SIGNALS.SIGSEGV, executable(...processor.onTouch(koffi.address(bounds))));
  return {
    install() {
      bounds[TOUCHED] = 0n;
      handler.install();
    },
    remove() {
      handler.remove();
      return Number(bounds[TOUCHED]) || undefined;
    },
  };
}

/** Has a crashed call go on at the end of its relay, as if it had returned. */
export function crashCatcher(processor: LinuxProcessor): CrashCatcher {
  const code = executable(...processor.onCrash(recordAddress, executable(...processor.leaving(recordAddress))));
  const handlers = Object.values(CRASH_SIGNALS).map((signal) => handlerOf(signal, code, SA_RESETHAND));
  return {
    arm() {
      for (const handler of handlers) handler.install();
    },
    disarm() {
      for (const handler of handlers) handler.remove();
    },
  };
}
