/** Turns the faults of one case into findings. */

import { precisions } from '../../../matgen/matrix/precision.ts';
import { orderOf } from '../../kit/sweep.ts';
import { type Fault, findingKey, type InputClass, type Severity } from '../../support/finding.ts';
import { shellWord } from '../../support/text.ts';
import type { Case, JobCases } from '../plan/cases.ts';
import type { Plan } from '../plan/plan.ts';
import { addFinding, type Counts, countRepeat, type Tally } from '../results/tally.ts';

/** Whether the plan tests this routine, and does not merely use it on the way. */
export const isUnderTest = (plan: Plan, routine: string): boolean => plan.routines?.includes(routine) ?? true;

export class CaseVerdicts {
  private readonly faults = new Map<
    string,
    { routine: string; fault: Fault; severity: Severity; input: InputClass; worst: number | null }
  >();

  constructor(
    private readonly plan: Plan,
    private readonly cases: JobCases,
  ) {}

  /** Whether the library has done something wrong in this case, whatever the baseline or the filter make of it. */
  wrong = false;
  /** Of the latest call, which the next fault is put down to. */
  input: InputClass = 'ordinary';

  add(routine: string, fault: Fault): Severity {
    const key = `${findingKey({ routine, ...fault })} ${fault.severity}`;
    const { known } = this.plan;
    const { input } = this;
    const cap = 1 / precisions[this.cases.job.precision].ulp;
    const size = fault.ratio === undefined ? null : Number.isNaN(fault.ratio) ? cap : fault.ratio;
    const excused = known === 'all' || (size ?? 0) <= (known?.[key] ?? -1);
    const severity = !isUnderTest(this.plan, routine) ? 'warning' : excused ? 'known' : fault.severity;
    this.wrong ||= fault.severity === 'error';
    const earlier = this.faults.get(`${key} ${severity} ${input}`);
    if (!earlier || (size ?? 0) > (earlier.worst ?? 0))
      this.faults.set(`${key} ${severity} ${input}`, { routine, fault, severity, input, worst: size });
    return severity;
  }

  has(key: string): boolean {
    return [...this.faults.keys()].some((own) => own.startsWith(key));
  }

  get any(): boolean {
    return this.faults.size > 0;
  }

  /** Enters the findings in a tally, and starts afresh. */
  close(tally: Tally, counts: Counts, current: Case): void {
    const { cases } = this;
    const { source } = current.test;
    const id = cases.id(current);
    const order = orderOf(current.point);
    const replay = `${cases.job.replay} --case ${shellWord(id)}`;
    const { scope } = cases.job;
    const severities = new Set<Severity>();
    for (const { routine, fault, severity, input, worst } of this.faults.values()) {
      const aside = !isUnderTest(this.plan, routine);
      severities.add(severity);
      const was = severity === 'known' ? fault.severity : undefined;
      const { kind, check } = fault;
      if (countRepeat(tally, { routine, kind, check, input, severity, was, order, replay, worstRatio: worst }, scope))
        continue;
      addFinding(tally, {
        case: id,
        routine,
        kind,
        severity,
        check,
        input,
        ratio: Number.isNaN(fault.ratio) ? null : worst,
        worstRatio: worst,
        threshold: cases.threshold(current.test),
        count: 1,
        message: aside ? `${fault.message} (in a routine that is used here, but is not under test)` : fault.message,
        order,
        matrix: cases.describe(source, current.point, cases.iseed(source, current.point)),
        replay,
        seenIn: { [scope]: 1 },
        ...(was && { was }),
        ...(aside && { aside }),
      });
    }
    counts.failed += Number(severities.has('error'));
    counts.warnings += Number(severities.has('warning'));
    counts.known += Number(severities.has('known'));
    this.faults.clear();
    this.wrong = false;
  }
}
