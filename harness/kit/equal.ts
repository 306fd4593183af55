import type { Expect } from './context.ts';

/** The statement holds if the output of this name has the wanted value. */
export const expectEqual = (expect: Expect, statement: string, name: string, value: number, wanted: number): boolean =>
  expect.that(statement, value === wanted, () => `${name} = ${value}, not ${wanted}`);
