/** A second thread that makes one call over and over, with no JavaScript in it. */
import { koffi } from './ffi.ts';
import type { OtherThread } from './platform.ts';
import { libc } from './posix.ts';
import { executable } from './x64-code.ts';
import { lastCall, relayWith } from './x64-relay.ts';

/** As much as the first thread has for a call. */
const STACK_BYTES = 16 * 2 ** 20;

/** What the two threads share, and the places there. */
const shared = new BigUint64Array(new ArrayBuffer(128));
const [TARGET, IMAGE, BYTES, TABLE, RELAY, CALLS, STOP] = [0, 1, 2, 3, 4, 5, 6];
const record = new Int32Array(new ArrayBuffer(128));

// biome-ignore format: one instruction a line
const loop = [
  0x53,                            // push rbx
  0x48, 0x89, 0xfb,                // mov rbx, rdi
  0x48, 0x8b, 0x7b, 8 * TARGET,    // again: mov rdi, [rbx + TARGET]
  0x48, 0x8b, 0x73, 8 * IMAGE,     // mov rsi, [rbx + IMAGE]
  0x48, 0x8b, 0x4b, 8 * BYTES,     // mov rcx, [rbx + BYTES]
  0xf3, 0xa4,                      // rep movsb
  0x48, 0x8b, 0x7b, 8 * TABLE,     // mov rdi, [rbx + TABLE]
  0xff, 0x53, 8 * RELAY,           // call [rbx + RELAY]
  0x48, 0xff, 0x43, 8 * CALLS,     // inc qword [rbx + CALLS]
  0x80, 0x7b, 8 * STOP, 0,         // cmp byte [rbx + STOP], 0
  0x74, 256 - 31,                  // je again
  0x5b,                            // pop rbx
  0xc3,                            // ret
];

let start: bigint | undefined;
/** What a running thread reads must not be collected. */
const inUse = new Set<Int32Array>();

export function repeatInThread(image: Int32Array, target: number): OtherThread | undefined {
  start ??= executable(...loop);
  shared[RELAY] ||= relayWith(record);
  shared.set([BigInt(target), koffi.address(image), BigInt(image.byteLength), lastCall()], TARGET);
  shared.fill(0n, CALLS);
  const [thread, attributes] = [new BigUint64Array(1), new BigUint64Array(16)];
  libc('int pthread_attr_init(void *)')?.(attributes);
  libc('int pthread_attr_setstacksize(void *, size_t)')?.(attributes, STACK_BYTES);
  const create = libc('int pthread_create(void *, void *, uintptr_t, uintptr_t)');
  if (create?.(thread, attributes, start, koffi.address(shared)) !== 0) return undefined;
  inUse.add(image);
  return {
    calls: () => Number(Atomics.load(shared, CALLS)),
    stop() {
      shared[STOP] = 1n;
      libc('int pthread_join(uintptr_t, void *)')?.(thread[0], null);
      inUse.delete(image);
    },
  };
}
