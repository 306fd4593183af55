/** LAPACKE's search for NaN. It is off but for the calls that test it, since a fault of it would end every other case. */
import type { Entry } from '../common/target.ts';
import type { Symbols } from './conventions.ts';
import { platform } from './platform/index.ts';

/** A build may leave the search out, and keep its switch. */
function isLeftOut(symbols: Symbols): boolean {
  return (
    symbols.call('LAPACKE_dsterf', 'int32_t', 1, new Float64Array(16).fill(Number.NaN), new Float64Array(16)) === 0
  );
}

/** Turns it off. Where the library has it, gives what makes an entry heed the condition `nan-check`. */
export function nanCheckOf(libraries: readonly (Symbols | undefined)[]): ((entry: Entry) => Entry) | undefined {
  const switches = libraries
    .flatMap((symbols) => symbols?.address('LAPACKE_set_nancheck') ?? [])
    .map((address) => platform.relayTo(address, 'void', ['intptr_t']));
  const set = (on: number): void => {
    for (const relay of switches) {
      relay.set(0, on);
      relay.call();
    }
  };
  if (switches.length === 0) return undefined;
  set(1);
  const isAbsent = libraries.some((symbols) => symbols && isLeftOut(symbols));
  set(0);
  if (isAbsent) return undefined;
  return (entry) => (frame) => {
    if (frame.condition !== 'nan-check') return entry(frame);
    set(1);
    try {
      return entry(frame);
    } finally {
      set(0);
    }
  };
}
