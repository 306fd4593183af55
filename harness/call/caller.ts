/** Calls one routine as a careful user would: with a query first, and then with exactly the workspace asked for. */
import { MAX_ELEMENTS } from '../../matgen/arena.ts';
import { type Fault, fault } from '../finding.ts';
import type { Scope } from '../signature/expression.ts';
import type { Parameter, Routine } from '../signature/routine.ts';
import type { Target } from '../targets/target.ts';
import { tune } from '../targets/tuning.ts';
import { GuardedCall, type Outcome, type Watch } from './guarded-call.ts';
import type { Manner } from './manner.ts';
import { type Given, scopeMaker } from './scope.ts';

const PADDINGS = [1, 3, 2, 7, 5];

export class Caller {
  private readonly call: GuardedCall;
  private readonly scopeOf: (given: Given) => Scope;
  private readonly leadings: readonly Parameter[];
  private readonly lengths: readonly Parameter[];

  constructor(
    readonly routine: Routine,
    target: Target,
    watch: Watch,
  ) {
    const { parameters } = routine;
    this.call = new GuardedCall(routine, target, watch);
    this.scopeOf = scopeMaker(routine);
    this.leadings = parameters.filter(({ role }) => role === 'leading');
    this.lengths = parameters.filter(({ role }) => role === 'length');
  }

  /** The scalar arguments of this call, with the least workspace lengths. */
  scope(given: Given, { padding, tight = 0, evenly, override }: Manner): Scope {
    const scope = this.scopeOf(given);
    for (let k = 0; k < this.leadings.length; k++) {
      const { index, name } = this.leadings[k];
      const least = scope[index] as number;
      const padded =
        padding && !((tight >> k) & 1) ? least + PADDINGS[(padding + (evenly ? 0 : index)) % PADDINGS.length] : least;
      scope[index] = override?.[name] === undefined ? padded : Math.max(least, override[name] as number);
    }
    return scope;
  }

  /** The workspace query alone. */
  query(given: Given, manner: Manner): Outcome {
    tune(manner.tuning ?? '');
    return this.call.run(given, this.scope(given, manner), manner, true);
  }

  run(given: Given, manner: Manner): Outcome {
    tune(manner.tuning ?? '');
    const { call } = this;
    const scope = this.scope(given, manner);
    if (this.lengths.length === 0) return call.run(given, scope, manner, false);
    const { override } = manner;
    const faults = call.queried.length > 0 ? this.takeQueriedLengths(given, scope, manner) : [];
    if (override)
      for (const { index, name } of this.lengths) scope[index] = Math.max(1, Number(override[name] ?? scope[index]));
    let outcome = call.queried.length > 0 ? call.finish(given, scope, manner) : call.run(given, scope, manner, false);
    const refused = outcome.info < 0 && !override ? this.routine.parameters[-outcome.info - 1] : undefined;
    if (refused?.role === 'length') {
      const size = (manner.workspace ?? 1) === 1 && refused.spec.length?.answer ? 'queried' : 'documented';
      const message = `${refused.label} = ${scope[refused.index]} was refused with INFO = ${outcome.info}`;
      faults.push(fault('workspace', `the ${size} ${refused.label} is accepted`, message));
      // With room to spare the results can still be judged.
      const roomy = this.scope(given, manner);
      for (const { index } of this.lengths)
        roomy[index] = 4 * Math.max(roomy[index] as number, scope[index] as number) + 4096;
      outcome = call.run(given, roomy, manner, false);
    }
    if (faults.length > 0) outcome.faults.unshift(...faults);
    return outcome;
  }

  /** Makes the query, and puts the lengths that the manner wants in place of the least ones. */
  private takeQueriedLengths(given: Given, scope: Scope, manner: Manner): Fault[] {
    const legal = manner.override ? { ...manner, override: undefined, illegal: undefined } : manner;
    const { info, complaint, faults, answers } = this.call.ask(given, scope, legal);
    if (info !== 0 || complaint) {
      const message = `the query was refused, blaming argument ${complaint?.position ?? -info}`;
      return [...faults, fault('workspace', 'a workspace query is accepted', message)];
    }
    const share = manner.workspace ?? 1;
    for (let k = 0; k < answers.length; k++) {
      const { index, spec, label } = this.call.queried[k];
      if (!(answers[k] >= 0 && answers[k] <= 8 * MAX_ELEMENTS)) {
        faults.push(
          fault('workspace', `a query answers ${label}`, `the query's answer for ${label} was ${answers[k]}`),
        );
        continue;
      }
      // No caller allocates nothing: an answer of 0 for an empty problem is the contract suite's business.
      const best = Math.max(1, Math.floor(answers[k]));
      const least = spec.rows === undefined ? best : (scope[index] as number);
      scope[index] = share === 1 ? best : Math.floor(least + share * Math.max(0, best - least));
    }
    return faults;
  }
}
