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

const REMEMBERED_QUERIES = 4096;
const PADDINGS = [1, 3, 2, 7, 5];

export class Caller {
  private readonly call: GuardedCall;
  private readonly scopeOf: (given: Given) => Scope;
  private readonly leadings: readonly Parameter[];
  private readonly lengths: readonly Parameter[];
  /** The scalars that a query's answer may depend on, or nothing if it may depend on an array. */
  private readonly queryKeys: readonly number[] | undefined;
  /** Only queries that went without fault are remembered, so findings do not depend on what a worker ran before. */
  private readonly answers = new Map<number, number[]>();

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
    const selects = parameters.some(
      ({ role, machine, spec }) => role === 'array' && machine === 'logical' && spec.read,
    );
    const discrete = parameters.filter(
      ({ role, machine }) => role !== 'array' && machine !== 'f64' && machine !== 'f32',
    );
    this.queryKeys = selects ? undefined : discrete.map(({ index }) => index);
  }

  /** The scalar arguments of this call, with the least workspace lengths. */
  scope(given: Given, { padding, override }: Manner): Scope {
    const scope = this.scopeOf(given);
    for (const { index, name } of this.leadings) {
      const least = scope[index] as number;
      const padded = padding ? least + PADDINGS[(padding + index) % PADDINGS.length] : least;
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
    const tuningId = tune(manner.tuning ?? '');
    const scope = this.scope(given, manner);
    if (this.lengths.length === 0) return this.call.run(given, scope, manner, false);
    const least = scope.slice();
    const faults: Fault[] = [];
    const answers = this.answersFor(given, scope, manner, tuningId, faults);
    const share = manner.workspace ?? 1;
    for (let k = 0; k < answers.length; k++) {
      const { index, spec } = this.call.queried[k];
      const low = spec.rows === undefined ? answers[k] : (least[index] as number);
      scope[index] = share === 1 ? answers[k] : Math.floor(low + share * Math.max(0, answers[k] - low));
    }
    if (manner.override) {
      for (const { index, name } of this.lengths)
        scope[index] = Math.max(1, Number(manner.override[name] ?? scope[index]));
    }
    const offered = scope.slice();
    let outcome = this.call.run(given, scope, manner, false);
    const refused = outcome.info < 0 && !manner.override ? this.routine.parameters[-outcome.info - 1] : undefined;
    if (refused?.role === 'length') {
      const size = share === 1 && refused.spec.length?.answer ? 'queried' : 'documented';
      const message = `${refused.label} = ${offered[refused.index]} was refused with INFO = ${outcome.info}`;
      faults.push(fault('workspace', `the ${size} ${refused.label} is accepted`, message));
      // With room to spare the results can still be judged.
      for (const { index } of this.lengths)
        offered[index] = 4 * Math.max(offered[index] as number, least[index] as number, ...answers) + 64;
      outcome = this.call.run(given, offered, manner, false);
    }
    if (faults.length > 0) outcome.faults.unshift(...faults);
    return outcome;
  }

  private answersFor(given: Given, scope: Scope, manner: Manner, tuningId: number, faults: Fault[]): number[] {
    const { queried } = this.call;
    if (queried.length === 0) return [];
    const key = this.queryKeys && !manner.fence && !manner.lowerCase ? hash(scope, this.queryKeys, tuningId) : -1;
    const known = this.answers.get(key);
    if (known) return known;
    const outcome = this.call.run(given, scope, { ...manner, override: undefined, illegal: undefined }, true);
    faults.push(...outcome.faults);
    if (outcome.info !== 0 || outcome.complaint) {
      const position = outcome.complaint?.position ?? -outcome.info;
      faults.push(
        fault('workspace', 'a workspace query is accepted', `the query was refused, blaming argument ${position}`),
      );
      return queried.map(({ index }) => scope[index] as number);
    }
    const answers = outcome.answers.map((answer, k) => {
      // No caller allocates nothing: an answer of 0 for an empty problem is the contract suite's business.
      if (answer >= 0 && answer <= 8 * MAX_ELEMENTS) return Math.max(1, Math.floor(answer));
      const { label, index } = queried[k];
      faults.push(fault('workspace', `a query answers ${label}`, `the query's answer for ${label} was ${answer}`));
      return scope[index] as number;
    });
    if (this.answers.size >= REMEMBERED_QUERIES) this.answers.clear();
    if (key >= 0 && faults.length === 0) this.answers.set(key, answers);
    return answers;
  }
}

/** 52 bits that stand for these scalars. */
function hash(scope: Scope, indices: readonly number[], seed: number): number {
  let high = seed;
  let low = seed;
  for (const index of indices) {
    const value = scope[index];
    const code = typeof value === 'string' ? value.charCodeAt(0) : value;
    high = Math.imul(high ^ (high >>> 15), 0x9e3779b1) + code;
    low = Math.imul(low ^ (low >>> 13), 0x85ebca6b) + code;
  }
  return (high >>> 0) * 2 ** 20 + (Math.imul(low, 0xc2b2ae35) >>> 12);
}
