/** Calls one routine as a careful user would: with a query first, and then with exactly the workspace asked for. */

import { heap } from '../../matgen/matrix/arena.ts';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import { blamedBy } from '../signature/abi.ts';
import type { Scope } from '../signature/expression.ts';
import type { Routine } from '../signature/routine.ts';
import { type Fault, fault } from '../support/finding.ts';
import { floats } from '../targets/common/memory.ts';
import { type Condition, NotInInterface, type Target } from '../targets/common/target.ts';
import { tune } from '../targets/common/tuning.ts';
import type { ArgumentState } from './argument-state.ts';
import type { CallOptions } from './call-options.ts';
import { type Given, GuardedCall, NONE, type Outcome, type Watch } from './guarded-call.ts';
import { AFTER_QUERY, QUERY } from './record.ts';

export class Caller {
  private readonly call: GuardedCall;
  private readonly lengths: readonly ArgumentState[];

  constructor(
    readonly routine: Routine,
    private readonly target: Target,
    watch: Watch,
  ) {
    this.call = new GuardedCall(routine, target, watch);
    this.lengths = this.call.places.filter(({ parameter }) => parameter.role === 'length');
  }

  /** The scalar arguments of this call, with the least leading dimensions and lengths. */
  scope(given: Given): Scope {
    this.call.settle(given, {});
    return this.call.places.map((state) => state.value());
  }

  offers(condition: Condition): boolean {
    return this.target.conditions?.includes(condition) ?? false;
  }

  /** The workspace query alone. */
  query(given: Given, options: CallOptions): Outcome {
    tune(options.tuning ?? '');
    this.call.settle(given, options);
    return this.call.finish(options, QUERY);
  }

  /** Right after `query`: the second entry of the floating-point array that has this length, if there is one. */
  secondAnswer(length: string): number | undefined {
    const state = this.lengths.find(({ parameter }) => parameter.name === length);
    if (!state) return undefined;
    const { word, parameter } = this.call.places[state.parameter.index - 1];
    return parameter.machine === 'f64' ? heap[word / 2 + parameter.width] : floats[word + parameter.width];
  }

  run(given: Given, options: CallOptions): Outcome {
    tune(options.tuning ?? '');
    const { call } = this;
    const { override } = options;
    if (override && this.routine.signature.abi) this.checkQueries(override);
    call.settle(given, options);
    const asks = call.queried.length > 0;
    let faults = asks ? this.ask(options) : NONE;
    if (override)
      for (const length of this.lengths)
        length.setNumber(Math.max(1, Number(override[length.parameter.name] ?? length.number())));
    let outcome = call.finish(options, asks ? AFTER_QUERY : 0);
    const refused = outcome.info < 0 && !override ? blamedBy(this.routine, outcome.info) : undefined;
    if (refused?.role === 'length') {
      faults = [...faults, this.lengthRefused(call.places[refused.index], options)];
      outcome = this.withRoomToSpare(given, options);
    }
    if (this.routine.signature.abi && outcome.info === 0 && !override) outcome = this.withRecordsChecked(outcome);
    return faults.length > 0 ? { ...outcome, faults: [...faults, ...outcome.faults] } : outcome;
  }

  /** A factor in the library's own form may have gaps. A wrapper that hands back none of it would crash the next routine. */
  private withRecordsChecked(outcome: Outcome): Outcome {
    const { places } = this.call;
    if (places.some((state) => state.parameter.spec.inferred && state.number() === 0)) return outcome;
    const lost = this.routine.parameters.find(({ role, spec, key }) => {
      const record = role === 'array' && spec.gaps && spec.length && outcome.outputs[key];
      return record instanceof Matrix && record.realPart().toArray().every(Number.isNaN);
    });
    if (!lost) return outcome;
    const unwritten = fault('memory', `${lost.label} is written`, `no entry of ${lost.label} was written`);
    return { ...outcome, faults: [...outcome.faults, unwritten], broken: true };
  }

  /** LAPACKE's high-level forms have no workspace to ask about. */
  private checkQueries(override: NonNullable<CallOptions['override']>): void {
    const isAbsent = (name: string): boolean => !this.routine.parameters.some((parameter) => parameter.name === name);
    if (Object.entries(override).some(([name, value]) => Number(value) < 0 && isAbsent(name)))
      throw new NotInInterface();
  }

  private ask(options: CallOptions): readonly Fault[] {
    const faults = this.call.ask(options);
    const { info, complaint } = this.call;
    if (this.call.answered()) return faults;
    const message = `the query was refused, blaming argument ${complaint?.position ?? -info}`;
    return [...faults, fault('workspace', 'a workspace query is accepted', message)];
  }

  private lengthRefused(length: ArgumentState, { workspace = 1 }: CallOptions): Fault {
    const { label, spec } = length.parameter;
    const size = workspace === 1 && spec.length?.answer ? 'queried' : 'documented';
    const message = `${label} = ${length.number()} was refused with INFO = ${this.call.info}`;
    return fault('workspace', `the ${size} ${label} is accepted`, message);
  }

  /** After a refused length, so that the results can still be judged. */
  private withRoomToSpare(given: Given, options: CallOptions): Outcome {
    const refused = this.lengths.map((length) => Math.max(length.number(), this.call.answerFor(length)));
    this.call.settle(given, options);
    for (const [k, length] of this.lengths.entries())
      length.setNumber(4 * Math.max(length.number(), refused[k]) + 4096);
    return this.call.finish(options, 0);
  }
}
