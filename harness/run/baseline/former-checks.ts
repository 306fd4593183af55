/** Checks that an earlier release knew by other names, so that the baselines which it wrote still excuse them. */
import type { Entry } from './file.ts';

interface Change {
  readonly routines: RegExp;
  readonly former: string;
  readonly present: string;
  /** By how much the present ratio may exceed the former, for the same error. */
  readonly factor: number;
}

/** √n at the largest order that HSEIN is given. */
const ROOT_OF_ORDER = 12;

const changes: readonly Change[] = [
  { routines: /^.(gels[dsty]?|getsls)$/, former: 'κ |r̂|) max(m, n) ulp)', present: 'κ |r̂|) max(m, n) eps)', factor: 2 },
  { routines: /^.hsein$/, former: ' n √n ulp)', present: ' n ulp)', factor: ROOT_OF_ORDER },
];

/** An overflow in TRSYL showed as a residual at its cap. */
const overflowed = ({ routine, kind, worstRatio = 0 }: Entry): boolean =>
  /^.trsyl3?$/.test(routine) && kind === 'ratio' && worstRatio > 8e6;

/** The entries that stand for this one today, beside itself: stored reports still have the former names. */
export function successorsOf(entry: Entry): Entry[] {
  if (entry.input) return [];
  if (overflowed(entry)) return [{ ...entry, kind: 'property', check: 'X is finite', worstRatio: undefined }];
  return changes
    .filter(({ routines, former }) => routines.test(entry.routine) && entry.check.includes(former))
    .map(({ former, present, factor }) => ({
      ...entry,
      check: entry.check.replace(former, present),
      worstRatio: entry.worstRatio && factor * entry.worstRatio,
    }));
}
