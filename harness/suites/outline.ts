/** The names in each group of suites, which tell a run what to load. The build puts the value in place of this file. */
import { type Suite, signaturesOf } from '../suite/suite.ts';
import { groups } from './groups.ts';

export interface GroupOutline {
  readonly suites: readonly Pick<Suite, 'name' | 'complexName'>[];
  /** The routines that they judge, by family. */
  readonly families: readonly (readonly string[])[];
}

export const outline: readonly GroupOutline[] = groups.map((group) => ({
  suites: group().map(({ name, complexName }) => ({ name, complexName })),
  families: signaturesOf(group()).map(({ names }) => Object.values(names)),
}));
