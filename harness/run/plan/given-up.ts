/** Which calls are left out because a routine keeps hanging or crashing. */
import type { InputClass } from '../../support/finding.ts';

/** A routine's calls in one suite on one class of input. Its name alone stands for all its calls. */
export const callsOf = (routine: string, suite: string, input: InputClass): string => `${routine} ${suite} ${input}`;

export const routinesGivenUp = (givenUp: readonly string[]): string[] =>
  [...new Set(givenUp.map((calls) => calls.split(' ')[0]))].sort();
