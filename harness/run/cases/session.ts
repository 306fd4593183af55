/** Runs problems against a loaded library, in this process. */
import { isolated, scoped } from '../../../matgen/matrix/arena.ts';
import type { Matrix } from '../../../matgen/matrix/matrix.ts';
import { precisions } from '../../../matgen/matrix/precision.ts';
import { type Iseed, Random } from '../../../matgen/matrix/random.ts';
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import { type CallOptions, laidOver } from '../../call/call-options.ts';
import { heldVersion, holdTo } from '../../call/formula.ts';
import type { Given, Outcome, Watch } from '../../call/guarded-call.ts';
import { IllegalCall } from '../../call/wording.ts';
import { inPrecision, UserMatrix } from '../../input/matrices/user-matrix.ts';
import type { Call, Context } from '../../kit/context.ts';
import type { Test } from '../../kit/suite.ts';
import type { Point } from '../../kit/sweep.ts';
import { orderOf } from '../../kit/sweep.ts';
import { versionNumber } from '../../signature/releases.ts';
import type { Routine } from '../../signature/routine.ts';
import type { ExpectedInfo, Signature } from '../../signature/signature.ts';
import { now } from '../../support/clock.ts';
import { type Fault, fault, type InputClass } from '../../support/finding.ts';
import { mixed, mixedText } from '../../support/hash.ts';
import { CallCrashed, CannotCall, LibraryThrew, NotInInterface, type Target } from '../../targets/common/target.ts';
import { type Case, copyOptions, dictionaryOf, JobCases } from '../plan/cases.ts';
import { callsOf } from '../plan/given-up.ts';
import type { Item, Job, Plan } from '../plan/plan.ts';
import { addInternal, countsOf, emptyCounts, emptyTally, type Tally } from '../results/tally.ts';
import { type Binding, Bindings } from './bindings.ts';
import { InputClassifier } from './input-class.ts';
import { type CaseState, Judge } from './judge.ts';
import { CaseVerdicts, isUnderTest, noteEarlyEnd } from './verdicts.ts';

/** Thrown through a test to end its case: what follows would only build on a wrong or absent result. */
const ENDED = Symbol('the case has ended');

/** A call of such an order takes under a millisecond, and a port that hangs does so in many routines. */
const TINY = { order: 25, patience: 2 };

/** Up to this order reading the clock takes a tenth as long as the call, so one call in seven is timed for all. */
const SAMPLED = { order: 5, every: 7 };

export interface Observer {
  enter?(routine: Routine, elements: number, options: CallOptions, input: InputClass): void;
  leave?(): void;
  /** Case number `ordinal` of the current problem begins. */
  begin?(ordinal: number): void;
  /** Whether the library may be given this class of input. If not, the case ends. */
  admits?(input: InputClass): boolean;
  returned?(info: number): void;
  /** What it says of the library that a call has crashed with this signal. */
  crashed?(signal: string): Fault | undefined;
  /** May change a call's outputs before the test sees them. */
  tamper?(routine: Routine, outputs: Record<string, unknown>): void;
  /** Whether to end the case in place of a call with these arguments. */
  stops?(args: Given): boolean;
}

function infoFault({ info, complaint }: Outcome, expected: ExpectedInfo = 0): Fault | undefined {
  if (complaint) {
    const message = `XERBLA was called from ${complaint.routine} about argument ${complaint.position}; INFO = ${info}`;
    return fault('info', 'a legal call does not reach XERBLA', message);
  }
  if (info < 0) return fault('info', 'a legal call is accepted', `INFO = ${info} for a legal call`);
  if (expected === 'any' || (typeof expected === 'number' ? info === expected : expected(info))) return undefined;
  if (expected === 0) return fault('info', 'INFO = 0', `INFO = ${info}, and should be 0`);
  return fault(
    'info',
    'INFO is as documented',
    `INFO = ${info}${typeof expected === 'number' ? `, and should be ${expected}` : ''}`,
  );
}

/** 32 bits from a case's problem and options, which choose its padding and its own random stream. */
function scramble(iseed: Iseed, lead: string, { test: { steps }, point }: Case): number {
  let hash = mixedText((iseed[0] << 20) ^ (iseed[1] << 8) ^ iseed[2], lead);
  for (let k = 0; k < steps.length; k++) {
    const { key } = steps[k];
    if (key === undefined) continue;
    const value = point[key];
    hash = typeof value === 'string' ? mixedText(hash, value) : mixed(hash, Number(value));
  }
  hash = mixed(hash, 0);
  return hash ^ (hash >>> 16);
}

const since: Context['since'] = (release) => heldVersion() >= versionNumber(release);

type LiveContext = Record<string, unknown>;

export class Session {
  private tally: Tally = emptyTally();
  private readonly jobs: JobCases[] = [];
  private readonly bindings: Bindings;
  private readonly judges = new Map<string, Judge>();
  private readonly state: CaseState;
  private test: Test | undefined;
  private options: CallOptions = {};
  private running = '';
  private readonly input = new InputClassifier();
  private adopted: { readonly index: number; readonly matrix: UserMatrix } | undefined;
  private suite = '';
  /** Why the current case ended early, if not after a fault. */
  private stoppedBy: 'cutShort' | 'blocked' | undefined;
  /** See given-up.ts. */
  givenUp: readonly string[] = [];

  constructor(
    private readonly target: Target,
    private readonly plan: Plan,
    public observer: Observer = {},
  ) {
    holdTo(versionNumber(target.library.heldTo ?? target.library.version));
    this.state = {
      serial: 0,
      order: 0,
      threshold: 0,
      precision: precisions.d,
      counts: emptyCounts(),
      verdicts: new CaseVerdicts(plan, this.casesOf(0)),
      trace: undefined,
      judged: false,
      checkDeclared: (routine) => {
        if (this.test?.judges.some((signature) => this.bindings.of(signature)?.caller.routine.name === routine)) return;
        throw new Error(`the test judges ${routine} without declaring it`);
      },
    };
    let [entered, weight, tinyCalls] = [0, 0, 0];
    const watch: Watch = {
      enter: (routine, elements, options) => {
        this.running = routine.name;
        this.input.enter(routine, options);
        this.state.verdicts.input = this.input.current;
        if (this.givenUp.length > 0 && this.givenUp.includes(callsOf(routine.name, this.suite, this.input.current)))
          this.stop('cutShort');
        if (this.observer.admits?.(this.input.current) === false) throw ENDED;
        this.observer.enter?.(routine, elements, options, this.input.current);
        weight =
          options.patience !== TINY.patience || this.state.order > SAMPLED.order
            ? 1
            : tinyCalls++ % SAMPLED.every
              ? 0
              : SAMPLED.every;
        if (weight > 0) entered = now();
      },
      leave: () => {
        if (weight > 0) this.state.counts.librarySeconds += weight * (now() - entered);
        this.observer.leave?.();
        const faults = target.takeFaults?.();
        if (faults) for (const found of faults) this.state.verdicts.add(this.running, found);
      },
    };
    this.bindings = new Bindings(target, plan, watch, (name) => this.judgeOf(name));
  }

  private casesOf(job: number): JobCases {
    this.jobs[job] ??= new JobCases(this.plan.jobs[job]);
    return this.jobs[job];
  }

  /** The matrix or the pair that a job is given, if any. Only one file is kept, since a folder's matrices may not fit in memory together. */
  matricesOf({ matrix: index, entries, precision }: Job): Matrix[] {
    if (entries) return inPrecision(entries, precisions[precision]);
    if (index === undefined || !this.plan.matrices) return [];
    if (this.adopted?.index !== index) this.adopted = { index, matrix: UserMatrix.received(this.plan.matrices[index]) };
    return this.adopted.matrix.in(precisions[precision]);
  }

  private stop(why: 'cutShort' | 'blocked'): never {
    this.stoppedBy = why;
    throw ENDED;
  }

  private judgeOf(name: string): Judge {
    const judge =
      this.judges.get(name) ??
      new Judge(name, isUnderTest(this.plan, name), this.state, this.plan.trace === 'once' ? new Set() : undefined);
    this.judges.set(name, judge);
    return judge;
  }

  private bind(signature: Signature): Binding {
    const binding = this.bindings.of(signature);
    if (!binding) this.stop('blocked');
    if (this.givenUp.length > 0 && this.givenUp.includes(binding.caller.routine.name)) this.stop('cutShort');
    binding.expect.tally.calls++;
    return binding;
  }

  private readonly has: Context['has'] = (signature) => this.bindings.of(signature) !== undefined;

  private readonly direct: Context['direct'] = (signature) => ({
    ...this.bind(signature),
    options: this.options,
    intercepted: this.plan.intercepted,
  });

  private readonly call = ((signature: Signature, args: Given, more?: CallOptions): unknown => {
    if (this.observer.stops?.(args)) throw ENDED;
    const { caller, expect } = this.bind(signature);
    const { options } = this;
    const outcome = caller.run(args, more ? laidOver(options, more) : options);
    const { routine } = caller;
    const wrongInfo = infoFault(outcome, args.info as ExpectedInfo | undefined);
    for (let k = 0; k < outcome.faults.length; k++) this.state.verdicts.add(routine.name, outcome.faults[k]);
    if (wrongInfo) this.state.verdicts.add(routine.name, wrongInfo);
    if (wrongInfo || outcome.broken) throw ENDED;
    const { outputs } = outcome;
    this.observer.returned?.(outcome.info);
    this.observer.tamper?.(routine, outputs);
    outputs.info = outcome.info;
    outputs.expect = expect;
    return outputs;
  }) as Call;

  /** Runs the cases of one problem. Only a Refusal gets out. */
  run({ job, source, point: problem, from = 0, to = Infinity, trial }: Item): void {
    const cases = this.casesOf(job).narrowed(trial);
    const { state, plan } = this;
    const { settings } = cases;
    const { precision } = settings;
    const counts = countsOf(this.tally, job);
    const verdicts = new CaseVerdicts(plan, cases);
    this.suite = cases.job.suite;
    this.bindings.choose(precision.letter, cases.abi);
    state.precision = precision;
    state.counts = counts;
    state.verdicts = verdicts;
    state.trace = plan.trace ? this.tally.trace : undefined;
    const group = cases.groups[source];
    const iseed = cases.iseed(group.source, problem);
    const { call, has, direct } = this;
    const tools = { call, has, since, direct, precision, settings, threshold: 0, random: new Random(iseed, precision) };
    // The cases of a problem share one context, since making an object of this many keys costs as much as a call.
    let context: LiveContext | undefined;
    let shared: Readonly<Record<string, unknown>> = problem;
    let ordinal = -1;
    isolated(() => {
      cases.someCase(source, problem, (current) => {
        if (++ordinal < from || ordinal >= to) return ordinal >= to;
        const { test, point } = current;
        this.observer.begin?.(ordinal);
        state.judged = false;
        this.stoppedBy = undefined;
        let isCase = true;
        state.threshold = cases.threshold(test);
        try {
          if (has(test.judges[0])) {
            if (!context) {
              const [adopted, adoptedB] = this.matricesOf(cases.job);
              const draw = Object.assign({}, problem, tools, { adopted, adoptedB });
              shared = Object.assign({}, problem, group.source.generate(draw as unknown as Point & Context));
              context = Object.assign(dictionaryOf(shared), tools);
            }
            if (this.test && this.test !== test) copyOptions(this.test, shared, context);
            copyOptions(test, point, context);
            this.runCase(current, context, scramble(iseed, cases.lead(test), current));
          }
        } catch (error) {
          isCase = !(error instanceof NotInInterface);
          if (error instanceof CannotCall) this.stoppedBy = 'blocked';
          else if (error !== ENDED) this.interrupted(error, cases, current);
          noteEarlyEnd(this.tally, this.stoppedBy ?? 'cutShort', plan, cases, test);
        }
        if (state.judged || verdicts.wrong) counts.cases++;
        else if (isCase && (!test.judges[0].optional || has(test.judges[0]))) counts.skipped++;
        if (verdicts.any)
          verdicts.close(this.tally, current, { job, source, point: problem, from: ordinal, to: ordinal + 1, trial });
        return false;
      });
    });
    this.test = undefined;
  }

  private runCase({ test, point }: Case, context: LiveContext, hash: number): void {
    const { state } = this;
    state.serial++;
    state.order = orderOf(point);
    this.test = test;
    this.input.begin(point);
    state.verdicts.input = this.input.current;
    // Half of the cases have tight leading dimensions, and half padded ones.
    const padding = hash & 1 ? 1 + ((hash >>> 1) & 15) : 0;
    const patience = state.order > 0 && state.order <= TINY.order ? TINY.patience : undefined;
    // LAPACK hands the BLAS parts of its arrays, which begin anywhere.
    const offset = padding && test.judges[0].blas ? (hash >>> 5) & 255 : 0;
    this.options = { padding, offset, tuning: point.tuning as string | undefined, patience };
    context.threshold = state.threshold;
    context.random = new Random(
      [hash >>> 20, (hash >>> 8) & 4095, Math.imul(hash, 40503) & 4095, (hash & 4095) | 1],
      state.precision,
    );
    scoped(() => test.run(context as unknown as Point & Context));
  }

  private interrupted(error: unknown, cases: JobCases, current: Case): void {
    const { verdicts } = this.state;
    if (error instanceof CallCrashed) {
      const found = this.observer.crashed?.(error.message);
      this.target.takeComplaint();
      this.judgeOf(this.running).verdict(found);
      return;
    }
    if (error instanceof LibraryThrew)
      verdicts.add(this.running, fault('crash', 'the call returns', `it threw ${error.message}`));
    // After a wrong answer anything may happen to the code that builds on it, and the finding is already made.
    if (verdicts.wrong || cases.job.tentative) return;
    if (error instanceof Refusal) throw new Refusal(`${cases.id(current)}: ${error.message}`);
    if (error instanceof IllegalCall && cases.job.pins)
      throw new Refusal(`--case names no legal call: ${error.message}`);
    addInternal(this.tally, `${cases.id(current)}: ${error instanceof Error ? error.stack : error}`);
  }

  /** Whether the current case has shown the fault with this key and severity. */
  hasFound(key: string): boolean {
    return this.state.verdicts.has(key);
  }

  /** What has been counted since this was last asked. */
  drain(): Tally {
    const { tally } = this;
    this.tally = emptyTally();
    for (const [name, judge] of this.judges) {
      const counted = judge.drain();
      if (counted) tally.routines[name] = counted;
    }
    tally.missing = [...this.bindings.missing];
    this.bindings.missing.clear();
    return tally;
  }
}
