/** A second thread that makes one call over and over, with no JavaScript in it. */
import { koffi } from './ffi.ts';
import { executable } from './machine-code.ts';
import type { Platform, StartThread } from './platform.ts';
import { newRecord, type Processor, thread } from './processor.ts';
import { lastCall, relayWith } from './table-relay.ts';

/** As much as the first thread has for a call. */
const STACK_BYTES = 16 * 2 ** 20;

const shared = new BigUint64Array(new ArrayBuffer(128));
const [RELAY, CALLS, STOP] = [thread.RELAY / 8, thread.CALLS / 8, thread.STOP / 8];
const record = newRecord();

/** What a running thread reads must not be collected. */
const inUse = new Set<Int32Array>();

export function repeater(processor: Processor, start: StartThread): Platform['repeatInThread'] {
  let loop: bigint | undefined;
  return (image, target) => {
    loop ??= executable(...processor.repeat);
    shared[RELAY] ||= relayWith(processor, record);
    shared.set([BigInt(target), koffi.address(image), BigInt(image.byteLength), lastCall()], thread.TARGET / 8);
    shared.fill(0n, CALLS);
    const join = start(loop, koffi.address(shared), STACK_BYTES);
    if (!join) return undefined;
    inUse.add(image);
    return {
      calls: () => Number(Atomics.load(shared, CALLS)),
      stop() {
        shared[STOP] = 1n;
        join();
        inUse.delete(image);
      },
    };
  };
}
