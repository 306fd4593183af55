import type { Expect } from '../suite/index.ts';

/**
 * The same checks under longer names. A baseline knows a finding by its check, so one that accepts a fault under this
 * circumstance would otherwise hide faults on ordinary input too.
 */
export const qualified = (expect: Expect, circumstance: string): Expect => ({
  ratio: (name, value, guaranteed) => expect.ratio(`${name}, ${circumstance}`, value, guaranteed),
  that: (name, holds, seen) => expect.that(`${name}, ${circumstance}`, holds, seen),
  usually: (name, holds, seen) => expect.usually(`${name}, ${circumstance}`, holds, seen),
  same: (name, x, y, apart) => expect.same(`${name}, ${circumstance}`, x, y, apart),
  ascending: (name, values) => expect.ascending(name, values),
  descending: (name, values) => expect.descending(name, values),
  verdict: (found) => expect.verdict(found),
});
