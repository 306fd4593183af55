/** From the names that a user gives to suites, precisions and routines. */
import { type Letter, letters, precisions } from '../../matgen/precision.ts';
import { Refusal } from '../../matgen/refusal.ts';
import type { Suite } from '../suite/suite.ts';
import { suites } from '../suites/index.ts';
import { routineNames, signatures } from '../suites/routines.ts';
import { suggestion } from '../text.ts';

export interface SuiteChoice {
  readonly suite: Suite;
  readonly precisions: readonly Letter[];
}

/** Every name of every suite: its own, its complex one, and netlib's with a precision in front. */
function suiteNames(): Map<string, SuiteChoice> {
  const names = new Map<string, SuiteChoice>();
  for (const suite of suites) {
    const { name, complexName = name } = suite;
    for (const letter of letters)
      names.set(letter + (precisions[letter].complex ? complexName : name), { suite, precisions: [letter] });
    names.set(complexName, { suite, precisions: ['c', 'z'] });
  }
  for (const suite of suites) names.set(suite.name, { suite, precisions: letters });
  return names;
}

export function chooseSuite(given: string): SuiteChoice {
  const name = given.toLowerCase();
  const choice = suiteNames().get(name);
  if (choice) return choice;
  throw new Refusal(
    `there is no suite "${given}"${suggestion(
      name,
      suites.map((suite) => suite.name),
    )}; "lapack-check list" shows them all`,
  );
}

/** The routines that a name stands for: itself, a whole family by its real stem, or the members with this stem. */
export function chooseRoutines(given: string): string[] {
  const name = given.toLowerCase().replace(/_$/, '');
  if (routineNames().includes(name)) return [name];
  const members = signatures.flatMap(({ names }) => {
    const all = Object.values(names);
    return all[0].slice(1) === name ? all : all.filter((member) => member.slice(1) === name);
  });
  if (members.length > 0) return [...new Set(members)];
  throw new Refusal(
    `lapack-check has no test for a routine "${given}"${suggestion(name, routineNames())}; "lapack-check list routines" shows them all`,
  );
}
