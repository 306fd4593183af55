/** From the names that a user gives to suites, precisions and routines. */
import { type Letter, letters } from '../../../matgen/matrix/precision.ts';
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import { cInterfaces } from '../../signature/c-interfaces.ts';
import { suites } from '../../suites/index.ts';
import { cNames, routineNames, signatures, signaturesIn, stemOf } from '../../suites/routines.ts';
import { suggestion } from '../../support/text.ts';

export interface SuiteChoice {
  /** The suite's own name. */
  readonly name: string;
  readonly precisions: readonly Letter[];
}

/** A suite goes by its own name, by its complex one, and by netlib's with a precision in front. */
export function chooseSuite(given: string): SuiteChoice {
  const wanted = given.toLowerCase();
  if (suites.some(({ name }) => name === wanted)) return { name: wanted, precisions: letters };
  for (const { name, complexName = name } of suites.toReversed()) {
    if (wanted === complexName) return { name, precisions: ['c', 'z'] };
    const letter = letters.find((letter, k) => wanted === letter + (k < 2 ? name : complexName));
    if (letter) return { name, precisions: [letter] };
  }
  const hint = suggestion(
    wanted,
    suites.map(({ name }) => name),
  );
  throw new Refusal(`there is no suite "${given}"${hint}; "lapack-check list" shows them all`);
}

/** A whole interface by its name, one routine, or a family such as cblas_gemm. */
function chooseCRoutines(name: string, given: string): string[] {
  const abi = cInterfaces.find((each) => each.name === name);
  if (abi) return [...new Set(signaturesIn(abi).flatMap(({ names }) => Object.values(names)))];
  const members = cNames().filter((member) => member.toLowerCase() === name || stemOf(member).toLowerCase() === name);
  if (members.length > 0) return members;
  throw new Refusal(`lapack-check has no test for a routine "${given}"${suggestion(given, cNames())}`);
}

/** The routines that a name stands for: itself, a whole family by its real stem, or the members with this stem. */
export function chooseRoutines(given: string): string[] {
  const name = given.toLowerCase().replace(/_$/, '');
  if (/^(cblas|lapacke)/.test(name)) return chooseCRoutines(name, given);
  if (routineNames.includes(name)) return [name];
  const members = signatures.flatMap(({ names, stems }) =>
    stems.includes(name) ? Object.values(names).filter((member) => stems[0] === name || member.endsWith(name)) : [],
  );
  if (members.length > 0) return [...new Set(members)];
  throw new Refusal(
    `lapack-check has no test for a routine "${given}"${suggestion(name, routineNames)}; "lapack-check list routines" shows them all`,
  );
}
