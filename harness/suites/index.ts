/** All the suites of some groups: the written ones, and those that follow from them. */
import type { Suite } from '../suite/suite.ts';
import { type DerivedSuites, derivedFrom } from './contract/index.ts';
import { groups } from './groups.ts';

export interface Catalog extends DerivedSuites {
  /** By their places in groups.ts. */
  readonly groups: readonly number[];
  readonly written: readonly Suite[];
  /** The derived suites come last: a routine that hangs in them has had its other cases by then. */
  readonly suites: readonly Suite[];
}

const catalogs = new Map<string, Catalog>();

export function catalogOf(chosen: readonly number[] = [...groups.keys()]): Catalog {
  let catalog = catalogs.get(chosen.join());
  if (!catalog) {
    const written = chosen.flatMap((group) => groups[group]());
    const derived = derivedFrom(written);
    catalog = { ...derived, groups: chosen, written, suites: [...written, derived.contract, derived.special] };
    catalogs.set(chosen.join(), catalog);
  }
  return catalog;
}

export function suiteOf(job: { readonly suite: string; readonly groups: readonly number[] }): Suite {
  const suite = catalogOf(job.groups).suites.find(({ name }) => name === job.suite);
  if (!suite) throw new Error(`there is no suite ${job.suite}`);
  return suite;
}
