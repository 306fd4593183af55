import type { Suite } from '../suite/suite.ts';
import { contract, special } from './contract/index.ts';
import { writtenSuites } from './written.ts';

/** The derived suites come last: a routine that hangs in them has had its other cases by then. */
export const suites: readonly Suite[] = [...writtenSuites, contract, special];

export function suiteNamed(name: string): Suite {
  const suite = suites.find((known) => known.name === name);
  if (!suite) throw new Error(`there is no suite ${name}`);
  return suite;
}
