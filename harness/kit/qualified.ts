import type { Expect } from './context.ts';

/**
 * The same checks, with a circumstance, if there is one, added to the name of each ratio and property. A baseline knows
 * a finding by its check, so one that accepts a fault under this circumstance would otherwise hide faults on ordinary
 * input too.
 */
export function qualified(expect: Expect, circumstance: string | false | undefined): Expect {
  if (!circumstance) return expect;
  return {
    ratio: (formula, value, guaranteed) => expect.ratio(`${formula}, ${circumstance}`, value, guaranteed),
    that: (statement, holds, seen) => expect.that(`${statement}, ${circumstance}`, holds, seen),
    usually: (statement, holds, seen) => expect.usually(statement, holds, seen),
    same: (statement, x, y, apart) => expect.same(statement, x, y, apart),
    ascending: (name, values) => expect.ascending(name, values),
    descending: (name, values) => expect.descending(name, values),
    verdict: (found) => expect.verdict(found),
  };
}
