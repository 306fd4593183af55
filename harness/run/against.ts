/** Settles whose fault a finding is by experiment: its case is run on the library of `--against`, and on the base. */

import { Refusal } from '../../matgen/matrix/refusal.ts';
import type { RunOptions } from '../input/options.ts';
import { isCName } from '../signature/c-interfaces.ts';
import { type Finding, findingKey, GROSS } from '../support/finding.ts';
import type { Library } from '../targets/common/target.ts';
import type { JobCases } from './plan/cases.ts';
import type { Item, Plan } from './plan/plan.ts';
import { addFailedCase, countsOf, type FailedCase, isCounted, isOpen, type Tally } from './results/tally.ts';
import { Rerunner } from './workers/rerunner.ts';

const caseKey = ({ job, source, point, from, trial }: Item): string =>
  JSON.stringify([job, source, point, from, trial]);

/** Whether the other library fails the same check, about as badly and, where a case makes many calls, about as often. */
function isShared(finding: Finding, times: number, theirs: FailedCase | undefined): boolean {
  const alike = (other: Finding, k: number): boolean =>
    findingKey(other) === findingKey(finding) &&
    other.input === finding.input &&
    (other.severity === 'error' || finding.severity === 'warning') &&
    (finding.worstRatio ?? 0) <= GROSS * (other.worstRatio ?? 0) &&
    times <= 2 * (theirs?.times[k] ?? 0);
  return theirs?.findings.some(alike) ?? false;
}

export class OtherLibraries {
  private readonly against: Rerunner | undefined;
  private readonly base: Rerunner | undefined;

  constructor({ against, againstBlas, base, blas, timeout }: RunOptions) {
    if (againstBlas !== undefined && against === undefined) throw new Refusal('--against-blas needs --against');
    this.against = against === undefined ? undefined : new Rerunner({ lib: against, blas: againstBlas }, timeout);
    this.base = base === undefined ? undefined : new Rerunner({ lib: base, blas }, timeout);
  }

  get any(): boolean {
    return this.against !== undefined || this.base !== undefined;
  }

  /** Loads the library of `--against`, so that a wrong one costs no run. */
  async open(): Promise<Library | undefined> {
    try {
      return await this.against?.open();
    } catch (error) {
      throw error instanceof Refusal ? new Refusal(`--against: ${error.message.replace(/^--lib /, '')}`) : error;
    }
  }

  /** Moves the cases that wait in a tally to its findings, and gives them. */
  async settle(tally: Tally, plan: Plan, jobs: readonly JobCases[]): Promise<FailedCase[]> {
    const waiting = tally.unsettled.splice(0);
    if (waiting.length === 0) return [];
    const items = waiting.map(({ item }) => item);
    const failuresOn = async (other: Rerunner | undefined): Promise<Map<string, FailedCase> | undefined> =>
      other && new Map((await other.failuresAmong(items, plan, jobs)).map((failed) => [caseKey(failed.item), failed]));
    const [against, base] = await Promise.all([failuresOn(this.against), failuresOn(this.base)]);
    if (this.against?.closed || this.base?.closed) return [];
    return waiting.map((failed) => {
      const key = this.any ? caseKey(failed.item) : '';
      const findings = failed.findings.map((finding, k): Finding => {
        if (!isOpen(finding)) return finding;
        const times = failed.times[k];
        const inBase = base && isShared(finding, times, base.get(key));
        // A base that lacks the C name has not passed.
        const marked = inBase || (base && !isCName(finding.routine)) ? { ...finding, inBase } : finding;
        if (!isShared(finding, times, against?.get(key))) return marked;
        const counts = countsOf(tally, failed.item.job);
        const was = finding.severity === 'error' ? 'error' : 'warning';
        if (was === 'error' && isCounted(finding)) counts.failedRatios = Math.max(0, counts.failedRatios - times);
        return { ...marked, severity: 'known', was, inherited: true };
      });
      addFailedCase(tally, { ...failed, findings });
      return { ...failed, findings };
    });
  }

  close(): void {
    this.against?.close();
    this.base?.close();
  }
}
