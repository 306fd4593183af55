/** What becomes of a batch whose worker has died. */
import type { Kind, Severity } from '../../support/finding.ts';
import { CaseVerdicts, isUnderTest, noteEarlyEnd } from '../cases/verdicts.ts';
import type { JobCases } from '../plan/cases.ts';
import { callsOf } from '../plan/given-up.ts';
import type { Item, Plan } from '../plan/plan.ts';
import { addInternal, addRoutines, countsOf, emptyRoutine, type Tally } from '../results/tally.ts';
import { type Death, faultOf } from './deaths.ts';

export interface Loss {
  /** What the worker had counted died with it, so all the other cases of its batch must run again. */
  readonly again: Item[][];
  /** Set if the library is to blame. `calls` names those like the fatal one (see given-up.ts). */
  readonly blame?: {
    readonly routine: string;
    readonly calls: string;
    readonly kind: Kind;
    readonly severity: Severity;
    /** Whether a sanitizer ended the worker. */
    readonly reported: boolean;
  };
}

/** Enters the case that a worker died in. */
export function recordDeath(
  tally: Tally,
  death: Death,
  items: readonly Item[],
  plan: Plan,
  jobs: readonly JobCases[],
): Loss {
  const { item: index, ordinal, routine, inside, input, survived } = death.status;
  const item = items[index];
  const cases = item && jobs[item.job].narrowed(item.trial);
  const current = cases?.caseAt(item.source, item.point, ordinal);
  if (!current || ordinal < (item.from ?? 0) || ordinal >= (item.to ?? Infinity))
    throw new Error(`a worker was lost between cases: ${death}`);
  const hasCases = ({ from = 0, to = Infinity }: Item): boolean => from < to;
  const again = [
    [...items.slice(0, index), { ...item, to: ordinal }],
    [{ ...item, from: survived ? ordinal : ordinal + 1 }, ...items.slice(index + 1)],
  ]
    .map((batch) => batch.filter(hasCases))
    .filter((batch) => batch.length > 0);
  // A crash that the worker survived may have left a lock held, so this case gets a fresh worker before any blame.
  if (survived) return { again };

  // A memory fault soon after a call comes of what the call did to the heap. Any other death out here is ours.
  if (!inside && !(routine && /SIG(SEGV|ABRT|BUS)/.test(death.signal ?? '') && !/FATAL ERROR/.test(death.output))) {
    addInternal(tally, `${cases.id(current)}: outside the library, ${death}`);
    return { again };
  }
  countsOf(tally, item.job).cases++;
  if (isUnderTest(plan, routine)) addRoutines(tally.routines, { [routine]: { ...emptyRoutine(), cases: 1, calls: 1 } });
  const found = faultOf(death);
  if (!found) return { again };
  const verdicts = new CaseVerdicts(plan, cases);
  verdicts.input = input;
  const severity = verdicts.add(routine, found);
  verdicts.close(tally, current, { ...item, from: ordinal, to: ordinal + 1 });
  noteEarlyEnd(tally, 'cutShort', plan, cases, current.test);
  return {
    again,
    blame: {
      routine,
      calls: callsOf(routine, cases.job.suite, input),
      kind: found.kind,
      severity,
      reported: found.detail !== undefined,
    },
  };
}
