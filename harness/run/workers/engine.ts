/** How a worker's Node is set up. Most runs are over in seconds, so compiling costs them as much as computing. */
import { v8 } from '../../support/v8.ts';

const INLINING = '--max-inlined-bytecode-size-cumulative';

/** Node refuses to start with a flag that it does not know, so each has the last major version that it was tried on. */
const FLAGS: readonly (readonly [flag: string, last: number])[] = [
  // Each test would get its own inlined copy of the call and the checks.
  [`${INLINING}=30`, 24],
  // A case's garbage then stays in the processor's cache.
  ['--max-semi-space-size=2', 24],
  // Every core has a worker already.
  ['--single-threaded', 20],
  ['--v8-pool-size=1', 20],
  // All code gets the quick compiler at once, and the slow one later than usual.
  ['--always-sparkplug', 20],
  ['--interrupt-budget=150000', 20],
  // The kernels are unrolled where that pays.
  ['--no-wasm-loop-unrolling', 20],
];

export const engineFlags: readonly string[] = FLAGS.filter(
  ([, last]) => Number.parseInt(process.versions.node, 10) <= last,
).map(([flag]) => flag);

/** Spares page faults: glibc takes huge pages, and keeps the compiler's scratch memory between two functions. */
export const engineEnvironment = {
  GLIBC_TUNABLES: `glibc.malloc.hugetlb=1:glibc.malloc.top_pad=${2 ** 23}:glibc.malloc.mmap_threshold=${2 ** 25}:glibc.malloc.trim_threshold=${2 ** 26}`,
};

/** A library in JavaScript has inner loops of its own, which gain from V8's usual inlining. */
export function tuneForScripts(): void {
  if (engineFlags.length > 0) v8().setFlagsFromString(`${INLINING}=920`);
}
