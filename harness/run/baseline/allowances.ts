/** What each entry of a baseline excuses. */
import { letters, precisions } from '../../../matgen/matrix/precision.ts';
import { suitesSharingTests } from '../../suites/index.ts';
import { GROSS, type InputClass } from '../../support/finding.ts';
import type { Allowance, Excuses } from '../plan/excuses.ts';
import { type Baseline, type Entry, entryKey } from './file.ts';
import { successorsOf } from './former-checks.ts';

/** A scope begins with its suite and its precision. */
export const suiteOf = (scope: string): string => scope.split(' ')[0];

/** An entry without a class holds for any, unless only the suite of NaN and Inf showed it. */
export function classOf({ input, seenIn = {} }: Entry): InputClass | undefined {
  const suites = Object.keys(seenIn).map(suiteOf);
  return input ?? (suites.length > 0 && suites.every((suite) => suite === 'special') ? 'nonfinite' : undefined);
}

/** Whether nothing could be much worse, so that the entry would excuse any fault at all. */
function isAtItsWorst({ kind, worstRatio = 0, seenIn = {} }: Entry): boolean {
  const seen = letters.filter((letter) => Object.keys(seenIn).some((scope) => scope.split(' ')[1] === letter));
  const givesNoResult = kind === 'crash' || kind === 'hang' || kind === 'info';
  return givesNoResult || seen.some((letter) => GROSS * worstRatio * precisions[letter].ulp >= 1);
}

function allowanceOf(entry: Entry): Allowance {
  const suites = Object.keys(entry.seenIn ?? {}).map(suiteOf);
  return {
    input: classOf(entry),
    upTo: entry.worstRatio ? GROSS * entry.worstRatio : Number.MAX_VALUE,
    suites: isAtItsWorst(entry) && suites.length > 0 ? [...new Set(suites.flatMap(suitesSharingTests))] : undefined,
  };
}

export function allowancesOf({ findings }: Baseline): NonNullable<Excuses['known']> {
  const known: Record<string, Allowance[]> = {};
  for (const entry of [...findings, ...findings.flatMap(successorsOf)])
    known[entryKey(entry)] = [...(known[entryKey(entry)] ?? []), allowanceOf(entry)];
  return known;
}
