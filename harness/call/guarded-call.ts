/** One call of one routine with every guard on: lay the arguments out, call, and see what was touched. */
import { allocate, MAX_ELEMENTS, used } from '../../matgen/matrix/arena.ts';
import type { Complex } from '../../matgen/matrix/complex.ts';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import type { Selector } from '../signature/argument.ts';
import type { Routine } from '../signature/routine.ts';
import { type Fault, fenceFault } from '../support/finding.ts';
import {
  CannotCall,
  type Complaint,
  type Condition,
  type Entry,
  type Frame,
  type Target,
} from '../targets/common/target.ts';
import { ArgumentState } from './argument-state.ts';
import { type CallOptions, type Fence, laidOver } from './call-options.ts';
import { frameKernels, numberOf, poisonOf, wordOf } from './memory.ts';
import { isInput, isResult, programOf } from './program.ts';
import * as is from './record.ts';
import { turn } from './turned.ts';
import { faultsOf, overranIntoAnother, refuse } from './wording.ts';

export type Given = Readonly<Record<string, unknown>>;

export interface Outcome {
  /** 0 for a routine that has none. */
  readonly info: number;
  readonly complaint: Complaint | undefined;
  /** What the guards saw. */
  readonly faults: readonly Fault[];
  /** Whether nothing may be built on the outputs: an integer is unwritten or out of range, or an overrun reached another array. */
  readonly broken: boolean;
  readonly outputs: Record<string, unknown>;
  /** After a query: the answer for each queried array. */
  readonly answers: readonly number[];
}

/** Told when the library is entered and left, so that a crash or a hang can be laid at the right door. */
export interface Watch {
  enter(routine: Routine, elements: number, options: CallOptions): void;
  leave(): void;
}

export const NONE: readonly never[] = [];

/** The arguments that the last call had overridden, whose marks the next one clears. */
let overridden: readonly ArgumentState[] = NONE;

export class GuardedCall implements Frame {
  readonly places: readonly ArgumentState[];
  selector: Selector | undefined = undefined;
  condition: Condition | undefined = undefined;
  /** The lengths that a query answers. */
  readonly queried: readonly ArgumentState[];
  private readonly scalarInputs: readonly ArgumentState[];
  private readonly arrays: readonly ArgumentState[];
  private readonly turned: readonly ArgumentState[];
  private readonly results: readonly ArgumentState[];
  private readonly selectorKey: string | undefined;
  private readonly program: number;
  private readonly entry: Entry;
  /** Of the last call: its INFO, what XERBLA was told, and whether it touched a guard page. */
  info = 0;
  complaint: Complaint | undefined = undefined;
  private touch: Fault | undefined = undefined;

  constructor(
    readonly routine: Routine,
    private readonly target: Target,
    private readonly watch: Watch,
  ) {
    const places = routine.parameters.map((parameter) => new ArgumentState(parameter));
    this.places = places;
    this.scalarInputs = places.filter(({ parameter }) => parameter.role === 'value' && isInput(parameter));
    this.arrays = places.filter(({ parameter }) => parameter.role === 'array');
    this.turned = places.filter(({ parameter }) => parameter.storedRows);
    this.results = places.filter(({ parameter }) => isResult(parameter));
    this.queried = places.filter(({ parameter: { role, spec } }) => role === 'length' && spec.length?.answer);
    this.selectorKey = routine.parameters.find(({ role }) => role === 'selector')?.key;
    this.program = programOf(routine, target.library.integerBits);
    this.entry = target.bind(routine);
  }

  /** Begins a call: takes the arguments that a suite gives, and works out the other scalars, with the least lengths. */
  settle(given: Given, options: CallOptions): void {
    const { scalarInputs, arrays } = this;
    frameKernels.choose(this.program, this.places.length);
    for (let k = 0; k < scalarInputs.length; k++) {
      scalarInputs[k].giveScalar(given[scalarInputs[k].parameter.key]);
    }
    for (let k = 0; k < arrays.length; k++) {
      const { key, spec } = arrays[k].parameter;
      arrays[k].giveArray(spec.read === false ? undefined : given[key], is.GIVEN);
    }
    this.selector = this.selectorKey ? (given[this.selectorKey] as Selector | undefined) : undefined;
    if (options.override || options.held || overridden !== NONE) this.takeOddities(options);
    const refusal = frameKernels.settle(options.padding ?? 0, options.tight ?? 0, options.evenly ? 1 : 0);
    if (refusal) refuse(this.routine, this.places, refusal);
  }

  private takeOddities({ override, held }: CallOptions): void {
    for (const state of overridden) state.override(undefined);
    overridden = override ? this.places.filter(({ parameter }) => override[parameter.name] !== undefined) : NONE;
    for (const state of overridden) state.override(override?.[state.parameter.name]);
    for (const state of held ? this.arrays : NONE)
      if (!state.field(wordOf.origin)) state.giveArray(held?.[state.parameter.key], is.HELD);
  }

  /**
   * The query before a call, made as callers make it: on the very arrays of that call. Whatever it does to them shows
   * there, so only the queried arrays are inspected here. The lengths become those that the options ask for.
   */
  ask(options: CallOptions): readonly Fault[] {
    this.invoke(options.illegal ? laidOver(options, { illegal: undefined }) : options, is.QUERY);
    const verdicts = frameKernels.inspectQuery(this.answered() ? 1 : 0, options.workspace ?? 1);
    return verdicts ? faultsOf(this.routine, this.places, true) : NONE;
  }

  /** Whether the last query was accepted. */
  answered(): boolean {
    return (this.info === 0 || this.info === this.routine.signature.emptyInfo) && !this.complaint;
  }

  /** What the last query answered for a length, if that was a usable number, and else 0. */
  answerFor(length: ArgumentState): number {
    const answer = this.queried.includes(length) ? length.number(numberOf.result) : 0;
    return answer > 0 && answer < MAX_ELEMENTS ? Math.floor(answer) : 0;
  }

  /** Calls with the scalars that are settled. `mode` is 0, QUERY, or AFTER_QUERY if `ask` came before. */
  finish(options: CallOptions, mode: number): Outcome {
    const value = this.invoke(options, mode | is.OVERRIDES);
    const { info, complaint, touch, routine, places } = this;
    // It stands for a crash, so nothing may be built on the outputs.
    if (touch) return { info, complaint, faults: [touch], broken: true, outputs: {}, answers: NONE };
    const query = mode === is.QUERY;
    const verdicts = frameKernels.inspect(mode, info === 0 && !query && !complaint ? 1 : 0, used());
    if (verdicts >= is.MISSING) refuse(routine, places, verdicts);
    allocate(frameKernels.resultsEnd() - used());
    return {
      info,
      complaint,
      faults: verdicts ? faultsOf(routine, places, query) : NONE,
      broken: (verdicts & is.BROKEN) !== 0 || ((verdicts & is.STRAY_WRITE) !== 0 && overranIntoAnother(places)),
      outputs: query ? {} : this.outputs(value),
      answers: query ? this.queried.map((length) => length.number(numberOf.result)) : NONE,
    };
  }

  private invoke(options: CallOptions, step: number): number | Complex | undefined {
    const { filler, lowerCase, offset = 0 } = options;
    this.condition = step & is.QUERY ? undefined : options.condition;
    if (this.condition && !this.target.conditions?.includes(this.condition)) throw new CannotCall();
    const fence = this.target.fences && options.fence;
    const fenced = !fence ? 0 : fence === 'after' ? is.FENCE_AFTER : is.FENCE_BEFORE;
    const mode = step | fenced | (lowerCase ? is.LOWER_CASE : 0) | (filler === undefined ? 0 : is.FILLER);
    const refusal = frameKernels.layOut(mode | (offset << is.OFFSET_BIT), filler ?? 0, used());
    if (refusal) refuse(this.routine, this.places, refusal);
    this.touch = undefined;
    this.watch.enter(this.routine, frameKernels.span(), options);
    for (let k = 0; k < this.turned.length; k++) turn(this.turned[k], this.places, 'to rows');
    const pages = fence && !(step & is.QUERY) ? this.closeFences(fence) : undefined;
    if (options.poisonStack) this.target.poisonStack?.(poisonOf(0xff));
    let value: number | Complex | undefined;
    try {
      value = this.entry(this);
    } finally {
      this.watch.leave();
      if (pages) this.openFences(pages);
    }
    for (let k = 0; k < this.turned.length; k++) turn(this.turned[k], this.places, 'to columns');
    const info = frameKernels.takeInfo();
    this.info = (info | 0) === info ? info | 0 : info;
    this.complaint = this.target.takeComplaint();
    return value;
  }

  private closeFences(fence: Fence): number[] {
    const pages = this.arrays.map(({ first, end, parameter }) => {
      // The near end of the page is poisoned, for a library that survives touching it.
      frameKernels.poison(fence === 'after' ? end : first - is.GUARD, is.GUARD, poisonOf(parameter.index));
      return fence === 'after' ? end : first - is.PAGE;
    });
    this.target.fences?.close(pages, is.PAGE);
    return pages;
  }

  private openFences(pages: readonly number[]): void {
    const word = this.target.fences?.open(pages, is.PAGE);
    if (word === undefined) return;
    const array = this.arrays[pages.findIndex((page) => page <= word && word < page + is.PAGE)];
    const where = `${word < array.word ? 'before the start' : 'past the end'} of ${array.parameter.label}`;
    this.touch = fenceFault(`it touched the page ${where}`);
  }

  private outputs(value: number | Complex | undefined): Outcome['outputs'] {
    const { results, routine } = this;
    const outputs: Outcome['outputs'] = {};
    for (let k = 0; k < results.length; k++) {
      const { role, key, plane, spec, machine } = results[k].parameter;
      let output: unknown;
      if (role === 'value') output = results[k].scalar();
      else if (plane === 'imaginary') output = Matrix.fromParts(outputs[key] as Matrix, results[k].matrix());
      else if (!spec.list) output = results[k].matrix();
      else output = machine === 'logical' ? results[k].matrix().toArray().map(Boolean) : results[k].matrix().toArray();
      outputs[key] = output;
    }
    if (routine.returns) outputs.returns = routine.returns.machine === 'logical' ? value !== 0 : value;
    return outputs;
  }
}
