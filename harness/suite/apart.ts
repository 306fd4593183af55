import type { Expect } from './context.ts';

export type Checks = Pick<Expect, 'ratio' | 'that'>;

/** Gives the checks of a rare situation names of their own, so that a baseline for it hides nothing else. */
export function apart(expect: Checks, situation: string | false): Checks {
  if (!situation) return expect;
  return {
    ratio: (formula, value) => expect.ratio(`${formula}, ${situation}`, value),
    that: (statement, holds, seen) => expect.that(`${statement}, ${situation}`, holds, seen),
  };
}
