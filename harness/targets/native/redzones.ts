/** Our arrays lie in our own memory, whose guards ASan and valgrind know nothing of until they are told. */
import type { Parameter } from '../../signature/routine.ts';
import type { Entry } from '../common/target.ts';
import { memoryStart } from './fences.ts';
import type { MemoryChecker } from './platform/platform.ts';

/** A guard is as long as a column, and that may be very long. */
const MOST_WORDS = 2 ** 16;

/** The entry, with the guards of its arrays forbidden for the time of each call. */
export function withRedzones(entry: Entry, parameters: readonly Parameter[], checker: MemoryChecker): Entry {
  const arrays = parameters.filter(({ role }) => role === 'array');
  return (frame) => {
    const zones = arrays.flatMap(({ index, label, machine, width }) => {
      const { first, word, length, end } = frame.places[index];
      // Even an empty array has an element that may be read: optimizers hoist the load of A(1) out of empty loops.
      const past = word + (length || width * (machine === 'f32' ? 1 : 2));
      return [
        { from: Math.max(first, word - MOST_WORDS), to: word, name: `guard before the start of ${label}` },
        { from: past, to: Math.min(end, past + MOST_WORDS), name: `guard past the end of ${label}` },
      ].filter(({ from, to }) => from < to);
    });
    for (const { from, to, name } of zones) checker.forbid(memoryStart + 4 * from, 4 * (to - from), name);
    checker.report?.(true);
    const value = entry(frame);
    checker.report?.(false);
    for (const { from, to } of zones) checker.allow(memoryStart + 4 * from, 4 * (to - from));
    return value;
  };
}
