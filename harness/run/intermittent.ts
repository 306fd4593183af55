/** Marks the errors that come and go, since their replay may pass and a baseline cannot hold them. */
import { findingKey } from '../support/finding.ts';
import type { JobCases } from './plan/cases.ts';
import type { Plan } from './plan/plan.ts';
import type { Tally } from './results/tally.ts';
import type { Rerunner } from './workers/rerunner.ts';

/** A run with more errors than this has enough that stay. */
const MOST_FINDINGS = 20;
const TRIES = 8;
/** Past this order a case is tried once, and so is a crash, which costs a worker each time. */
const CHEAP_ORDER = 100;

export async function markIntermittent(
  tally: Tally,
  same: Rerunner,
  plan: Plan,
  jobs: readonly JobCases[],
): Promise<void> {
  const errors = Object.entries(tally.findings).filter(
    ([, { severity, kind }]) => severity === 'error' && kind !== 'hang',
  );
  if (errors.length > MOST_FINDINGS) return;
  for (const [key, finding] of errors) {
    const mayEndWorker = finding.kind === 'crash' || finding.input === 'illegal' || finding.detail;
    const tries = mayEndWorker || finding.order > CHEAP_ORDER ? 1 : TRIES;
    const failures = await same.failuresAmong(Array(tries).fill(tally.shownBy[key]), plan, jobs);
    const repeats = failures.filter(({ findings }) =>
      findings.some((other) => findingKey(other) === findingKey(finding)),
    );
    if (repeats.length < tries && !same.closed) tally.findings[key] = { ...finding, intermittent: true };
  }
}
