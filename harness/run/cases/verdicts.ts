/** Turns the faults of one case into findings. */
import { precisions } from '../../../matgen/matrix/precision.ts';
import type { Test } from '../../kit/suite.ts';
import { orderOf } from '../../kit/sweep.ts';
import { isDerived } from '../../suites/index.ts';
import { type Fault, type Finding, findingKey, type InputClass, type Severity } from '../../support/finding.ts';
import { shellWord } from '../../support/text.ts';
import { type Case, type JobCases, judgesIn } from '../plan/cases.ts';
import { excuseFor } from '../plan/excuses.ts';
import type { Item, Plan } from '../plan/plan.ts';
import { addFailedCase, type FailedCase, isOpen, type Tally } from '../results/tally.ts';

/** Whether the plan tests this routine, and does not merely use it on the way. */
export const isUnderTest = (plan: Plan, routine: string): boolean => plan.routines?.includes(routine) ?? true;

/** Notes the routine that a case was there to judge, so that the run can tell if no case ever got that far. */
export function noteEarlyEnd(
  tally: Tally,
  why: 'cutShort' | 'blocked',
  plan: Plan,
  { job, abi }: JobCases,
  test: Test,
): void {
  const routine = judgesIn(test, abi)
    .map(({ names }) => names[job.precision])
    .find((name) => name && isUnderTest(plan, name));
  if (routine && !isDerived(job.suite) && !tally[why].includes(routine)) tally[why].push(routine);
}

/** The faults of one routine, check, class of input and severity. */
interface Repeated {
  readonly routine: string;
  readonly input: InputClass;
  readonly severity: Severity;
  readonly ignored: boolean;
  /** The worst of them. */
  readonly fault: Fault;
  readonly worst: number | null;
  times: number;
}

export class CaseVerdicts {
  private readonly faults = new Map<string, Repeated>();
  /** Whether the library has done something wrong in this case, whatever the baseline or the filter make of it. */
  wrong = false;
  /** Of the latest call, which the next fault is put down to. */
  input: InputClass = 'ordinary';

  constructor(
    private readonly plan: Plan,
    private readonly cases: JobCases,
  ) {}

  add(routine: string, fault: Fault): Severity {
    const key = `${findingKey({ routine, ...fault })} ${fault.severity}`;
    const { input, plan } = this;
    const { precision, suite } = this.cases.job;
    const worst =
      fault.ratio === undefined ? null : Number.isNaN(fault.ratio) ? 1 / precisions[precision].ulp : fault.ratio;
    const aside = !isUnderTest(plan, routine);
    const excuse = aside ? undefined : excuseFor(plan, key, input, suite, worst);
    const severity = aside ? 'warning' : excuse ? 'known' : fault.severity;
    this.wrong ||= fault.severity === 'error';
    const fold = `${key} ${input} ${excuse}`;
    const earlier = this.faults.get(fold);
    if (earlier && (worst ?? 0) <= (earlier.worst ?? 0)) earlier.times++;
    else {
      const times = (earlier?.times ?? 0) + 1;
      this.faults.set(fold, { routine, input, severity, ignored: excuse === 'ignored', fault, worst, times });
    }
    return severity;
  }

  has(key: string): boolean {
    return [...this.faults.keys()].some((own) => own.startsWith(key));
  }

  get any(): boolean {
    return this.faults.size > 0;
  }

  /** Enters the findings in a tally, and starts afresh. `item` is the case alone, for running it again. */
  close(tally: Tally, current: Case, item: Item): void {
    const { cases } = this;
    const { source } = current.test;
    const id = cases.id(current);
    const ofCase = {
      threshold: cases.threshold(current.test),
      order: orderOf(current.point),
      matrix: cases.describe(source, current.point, cases.iseed(source, current.point)),
      replay: `${cases.job.replay} --case ${shellWord(id)}`,
    };
    const repeated = [...this.faults.values()];
    const findings = repeated.map(({ routine, input, severity, ignored, fault, worst }): Finding => {
      const { kind, check, message, ratio, severity: own, ...more } = fault;
      const aside = !isUnderTest(this.plan, routine);
      return {
        case: id,
        routine,
        kind,
        severity,
        check,
        input,
        ratio: Number.isNaN(ratio) ? null : worst,
        worstRatio: worst,
        count: 1,
        message: aside ? `${message} (in a routine that is used here, but is not under test)` : message,
        ...more,
        ...ofCase,
        seenIn: { [cases.job.scope]: 1 },
        ...(severity === 'known' && { was: own }),
        ...(ignored && { ignored }),
        ...(aside && { aside }),
      };
    });
    const failed: FailedCase = { item, findings, times: repeated.map(({ times }) => times) };
    if (this.plan.compares && findings.some(isOpen)) tally.unsettled.push(failed);
    else addFailedCase(tally, failed);
    this.faults.clear();
    this.wrong = false;
  }
}
