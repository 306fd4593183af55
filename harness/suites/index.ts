import type { Suite } from '../suite/suite.ts';
import { writtenSuites } from './written.ts';

export const suites: readonly Suite[] = [...writtenSuites];

export function suiteNamed(name: string): Suite {
  const suite = suites.find((known) => known.name === name);
  if (!suite) throw new Error(`there is no suite ${name}`);
  return suite;
}
