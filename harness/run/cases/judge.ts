/** The `expect` of one routine: counts its checks, and reports those that fail. */
import { difference, type Measure, ratioOf } from '../../../checks/common/measure.ts';
import { asColumn, type Matrix } from '../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../matgen/matrix/precision.ts';
import type { Expect } from '../../kit/context.ts';
import { type Fault, fault } from '../../support/finding.ts';
import { formatRatio } from '../../support/text.ts';
import { binOf, type Counts, emptyRoutine, type RoutineTally, type TracedRatio } from '../results/tally.ts';
import { whatHappened } from './contrary.ts';
import type { CaseVerdicts } from './verdicts.ts';

/** The case that is running. */
export interface CaseState {
  /** Changes with each case. */
  serial: number;
  order: number;
  threshold: number;
  precision: Precision;
  counts: Counts;
  verdicts: CaseVerdicts;
  trace: TracedRatio[] | undefined;
  /** Whether anything has been judged in this case. */
  judged: boolean;
  /** Throws unless the test has declared that it judges this routine. */
  checkDeclared(routine: string): void;
}

export class Judge implements Expect {
  tally: RoutineTally = emptyRoutine();
  /** The worst ratios since the session began. A tally holds only those that have risen, which keeps it small. */
  private readonly byCheck = new Map<string, number>();
  private readonly byOrder = new Map<number, number>();

  private lastCase = -1;

  constructor(
    private readonly routine: string,
    /** If not, its checks are made but not counted. */
    private readonly underTest: boolean,
    private readonly state: CaseState,
    /** Given if the trace is to hold each check once. */
    private readonly listed?: Set<string>,
  ) {}

  /** What has been counted since the last time, if the routine was judged or called. */
  drain(): RoutineTally | undefined {
    const { tally } = this;
    if (!this.underTest || tally.calls + tally.cases === 0) return undefined;

    this.tally = emptyRoutine();

    return tally;
  }

  private open(): void {
    const { state } = this;
    if (this.lastCase === state.serial) return;
    this.lastCase = state.serial;
    state.checkDeclared(this.routine);
    state.judged ||= this.underTest;
    this.tally.cases++;
  }

  private record(check: string, ratio: number | undefined, found: Fault | undefined): void {
    const { state, routine } = this;
    const threshold = ratio === undefined ? undefined : state.threshold;
    const key = `${check} ${threshold}`;
    if (state.trace && !this.listed?.has(key))
      state.trace.push({
        routine,
        check,
        ratio: Number.isNaN(ratio) ? null : (ratio ?? null),
        threshold,
        passed: !found,
      });
    this.listed?.add(key);
    if (found && state.verdicts.add(routine, found) === 'error') state.counts.failedRatios++;
  }

  private raise(check: string, size: number): void {
    const { tally, byCheck, byOrder } = this;
    const { order } = this.state;
    tally.byCheck[check] = Math.max(size, byCheck.get(check) ?? 0);
    tally.byOrder[order] = Math.max(size, byOrder.get(order) ?? 0);
    byCheck.set(check, tally.byCheck[check]);
    byOrder.set(order, tally.byOrder[order]);
    tally.worstRatio = Math.max(tally.worstRatio, size);
  }

  /** Counts one ratio, or one property if there is no ratio. */
  private count(check: string, ratio: number | undefined, found: Fault | undefined): boolean {
    const { state, tally } = this;
    this.open();
    if (found || state.trace) this.record(check, ratio, found);
    if (!this.underTest) return !found;
    tally.ratios++;
    state.counts.ratios++;
    if (ratio === undefined) state.counts.properties++;
    else {
      const size = ratio >= 0 ? ratio : 1 / state.precision.ulp;
      if (size > (this.byCheck.get(check) ?? -1) || size > (this.byOrder.get(state.order) ?? -1))
        this.raise(check, size);
      tally.histogram[binOf(size)]++;
    }
    return !found;
  }

  private passes(ratio: number): boolean {
    // A ratio at its cap stands for any error at all, so no threshold excuses it.
    return ratio >= 0 && ratio < this.state.threshold && ratio < 1 / this.state.precision.ulp;
  }

  ratio(formula: string, value: Measure | number, guaranteed?: () => Measure | number): boolean {
    const ratio = ratioOf(value, this.state.precision);
    if (this.passes(ratio)) return this.count(formula, ratio, undefined);
    const message = `${formula} = ${formatRatio(ratio)}, and the threshold is ${this.state.threshold}`;
    const excused = guaranteed !== undefined && this.passes(ratioOf(guaranteed(), this.state.precision));
    const excuse = excused ? ', but the weaker bound that the algorithm guarantees holds' : '';
    this.count(formula, ratio, { ...fault('ratio', formula, message + excuse, excused ? 'warning' : 'error'), ratio });
    return excused;
  }

  that(statement: string, holds: boolean, seen?: () => string, severity?: Fault['severity']): boolean {
    const found = holds ? undefined : fault('property', statement, whatHappened(statement, seen?.()), severity);
    return this.count(statement, undefined, found);
  }

  usually(statement: string, holds: boolean, seen?: () => string): boolean {
    return this.that(statement, holds, seen, 'warning');
  }

  private ordered(name: string, values: readonly number[], sign: number, statement: string): boolean {
    let k = 1;
    while (k < values.length && sign * values[k - 1] <= sign * values[k]) k++;
    return this.that(
      statement,
      k >= values.length,
      () => `${name}(${k}) = ${values[k - 1]} and ${name}(${k + 1}) = ${values[k]}`,
    );
  }

  ascending(name: string, values: readonly number[]): boolean {
    return this.ordered(name, values, 1, `${name} is in ascending order`);
  }

  descending(name: string, values: readonly number[]): boolean {
    return this.ordered(name, values, -1, `${name} is in descending order`);
  }

  same(
    statement: string,
    x: Matrix | readonly number[],
    y: Matrix | readonly number[],
    apart?: () => Measure | number,
  ): boolean {
    const first = asColumn(x);
    const second = asColumn(y);
    if (first.equals(second)) return this.count(statement, 0, undefined);
    const alike = first.rows === second.rows && first.cols === second.cols;
    const measure = apart?.() ?? (alike ? difference(first, second, Math.max(first.rows, first.cols)) : Infinity);
    const ratio = ratioOf(measure, this.state.precision);
    const harmless = this.passes(ratio);
    const seen = `a difference of ratio ${formatRatio(ratio)}, ${harmless ? 'within' : 'past'} the error bound`;
    const message = whatHappened(statement, seen);
    this.count(statement, ratio, { ...fault('mismatch', statement, message, harmless ? 'warning' : 'error'), ratio });
    return harmless;
  }

  verdict(found: Fault | undefined): boolean {
    this.open();
    if (found) this.state.verdicts.add(this.routine, found);
    return !found;
  }
}
