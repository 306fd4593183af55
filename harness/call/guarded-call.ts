/** One call of one routine with every guard on: lay the arguments out, call, and see what was touched. */
import { refuseForMemory, used } from '../../matgen/arena.ts';
import type { Complex } from '../../matgen/complex.ts';
import { Matrix } from '../../matgen/matrix.ts';
import { type Fault, fault, fenceFault } from '../finding.ts';
import type { Selector } from '../signature/argument.ts';
import type { Scope } from '../signature/expression.ts';
import type { Parameter, Routine } from '../signature/routine.ts';
import type { Complaint, Entry, Frame, Place, Target } from '../targets/target.ts';
import { BELOW_CELLS, Cell, clearCells, firstChangedCell, rememberCells } from './cells.ts';
import type { Manner } from './manner.ts';
import type { Given } from './scope.ts';
import { type Fence, PAGE, Slot } from './slot.ts';

export interface Outcome {
  /** 0 for a routine that has none. */
  readonly info: number;
  readonly complaint: Complaint | undefined;
  /** What the guards saw. */
  readonly faults: Fault[];
  /** Whether an integer result is unwritten or out of range, so that nothing may be built on the outputs. */
  readonly broken: boolean;
  readonly outputs: Record<string, unknown>;
  /** After a query: the answer for each queried array. */
  readonly answers: number[];
}

/** Told when the library is entered and left, so that a crash or a hang can be laid at the right door. */
export interface Watch {
  enter(routine: Routine, elements: number, manner: Manner): void;
  leave(): void;
}

const NO_ANSWERS: number[] = [];

export class GuardedCall implements Frame {
  readonly places: readonly Place[];
  selector: Selector | undefined;
  /** The lengths that a query answers. */
  readonly queried: readonly Parameter[];
  private readonly cells: readonly Cell[];
  private readonly outputCells: readonly Cell[];
  private readonly slots: readonly Slot[];
  /** The arrays that a query answers in, which are laid out anew after it, and the others. */
  private readonly askedSlots: readonly Slot[];
  private readonly dataSlots: readonly Slot[];
  private belowData = 0;
  private bottom = 0;
  private readonly selectorKey: string | undefined;
  private readonly entry: Entry;
  private faults: Fault[] = [];
  private broken = false;
  /** Set if the call touched a guard page. */
  private touch: Fault | undefined;

  constructor(
    readonly routine: Routine,
    private readonly target: Target,
    private readonly watch: Watch,
  ) {
    const integerWords = target.library.integerBits / 32;
    const places = routine.parameters.map((p) =>
      p.role === 'array' ? new Slot(p, integerWords) : new Cell(p, integerWords),
    );
    this.places = places;
    this.slots = places.filter((place) => place instanceof Slot);
    this.askedSlots = this.slots.filter(({ parameter: { spec } }) => spec.length?.answer || spec.answers);
    this.dataSlots = this.slots.filter((slot) => !this.askedSlots.includes(slot));
    this.cells = places.filter((place): place is Cell => place instanceof Cell && place.parameter.role !== 'selector');
    this.outputCells = this.cells.filter(
      ({ parameter: { role, spec } }) => role === 'info' || (role === 'value' && spec.write !== false),
    );
    this.queried = routine.parameters.filter(({ role, spec }) => role === 'length' && spec.length?.answer);
    this.selectorKey = routine.parameters.find(({ role }) => role === 'selector')?.key;
    this.entry = target.bind(routine);
  }

  /** Calls with the scalars of `scope`, or as a workspace query. The outputs among them are written back to it. */
  run(given: Given, scope: Scope, manner: Manner, query: boolean): Outcome {
    this.layOutData(given, scope, manner);
    return this.finish(given, scope, manner, query);
  }

  /**
   * The query before a call, made as callers make it: on the very arrays of that call, which `finish` then uses.
   * Whatever it does to them shows there, so only the queried arrays are inspected here.
   */
  ask(given: Given, scope: Scope, manner: Manner): Pick<Outcome, 'info' | 'complaint' | 'faults' | 'answers'> {
    this.layOutData(given, scope, manner);
    this.invoke(given, scope, manner, true);
    this.faults = [];
    const info = this.takeInfo();
    const answers = this.answers();
    for (const slot of this.askedSlots) if (slot.writes) this.noteTrespass(slot);
    return { info, complaint: this.target.takeComplaint(), faults: this.faults, answers };
  }

  /** The call, on the arrays that are already laid out. */
  finish(given: Given, scope: Scope, manner: Manner, query = false): Outcome {
    const outcome = this.inspect(scope, query, this.invoke(given, scope, manner, query));
    if (2 * used() > this.bottom) refuseForMemory();
    return outcome;
  }

  private layOutData(given: Given, scope: Scope, manner: Manner): void {
    this.belowData = this.layOut(this.dataSlots, BELOW_CELLS, given, scope, manner, false);
    this.selector = this.selectorKey ? (given[this.selectorKey] as Selector | undefined) : undefined;
  }

  private layOut(
    slots: readonly Slot[],
    start: number,
    given: Given,
    scope: Scope,
    manner: Manner,
    query: boolean,
  ): number {
    let top = start;
    for (const slot of slots) {
      const { index, spec, key } = slot.parameter;
      slot.measure(scope, (query && spec.length?.answer) || (scope[index + 1] as number));
      top = slot.place(top, this.target.fences && manner.fence);
      const held = manner.held?.[key];
      const input = slot.reads ? slot.converted(given[key]) : held && slot.converted(held);
      if (top < 2 * used()) refuseForMemory();
      slot.fill(input, scope, manner.litter);
    }
    return top;
  }

  private invoke(given: Given, scope: Scope, manner: Manner, query: boolean): number | Complex | undefined {
    this.bottom = this.layOut(this.askedSlots, this.belowData, given, scope, manner, query);
    this.putScalars(given, scope, manner, query);
    this.touch = undefined;
    const pages = manner.fence && !query && this.closeFences(manner.fence);
    this.watch.enter(this.routine, BELOW_CELLS - this.bottom, manner);
    try {
      return this.entry(this);
    } finally {
      this.watch.leave();
      if (pages) this.openFences(pages);
    }
  }

  private answers(): number[] {
    return this.queried.map(({ index }) => (this.places[index - 1] as Slot).firstNumber());
  }

  private noteTrespass(slot: Slot): void {
    const trespass = slot.trespass();
    if (trespass) this.faults.push(fault('memory', `no write ${trespass.where}`, trespass.detail));
  }

  private putScalars(given: Given, scope: Scope, { override, lowerCase }: Manner, query: boolean): void {
    clearCells(this.places.length);
    for (const cell of this.cells) {
      const { parameter } = cell;
      const value = override?.[parameter.name] ?? scope[parameter.index];
      if (parameter.spec.read !== true && !parameter.read(scope)) cell.poison();
      else if (typeof value === 'string') {
        const letter = parameter.spelled(value);
        cell.put((lowerCase ? letter.toLowerCase() : letter).charCodeAt(0));
      } else if (query && parameter.role === 'length' && parameter.spec.length?.answer) cell.put(-1);
      else cell.put(value, parameter.width === 2 ? ((given[parameter.key] as Complex | undefined)?.im ?? 0) : 0);
    }
    rememberCells(this.places.length);
  }

  private closeFences(fence: Fence): number[] | undefined {
    const { fences } = this.target;
    if (!fences) return undefined;
    const pages = this.slots.map((slot) => slot.guardPage(fence));
    fences.close(pages, PAGE);
    return pages;
  }

  private openFences(pages: readonly number[]): void {
    const word = this.target.fences?.open(pages, PAGE);
    if (word === undefined) return;
    const slot = this.slots[pages.findIndex((page) => page <= word && word < page + PAGE)];
    const where = `${word < slot.word ? 'before the start' : 'past the end'} of ${slot.parameter.label}`;
    this.touch = fenceFault(`it touched the page ${where}`);
  }

  private inspect(scope: Scope, query: boolean, value: number | Complex | undefined): Outcome {
    this.faults = [];
    this.broken = false;
    const outputs: Record<string, unknown> = {};
    const info = this.takeInfo();
    const complaint = this.target.takeComplaint();
    const answers = query ? this.answers() : NO_ANSWERS;
    // It stands for a crash, so nothing may be built on the outputs.
    if (this.touch) return { info, complaint, faults: [this.touch], broken: true, outputs, answers };
    const finished = info === 0 && !query && !complaint;
    const before = this.outputCells.length > 1 ? scope.slice() : scope;
    for (const cell of this.outputCells) {
      if (cell.parameter.role === 'value' && !query) this.takeScalar(cell, before, scope, finished, outputs);
      else if (cell.parameter.role === 'info' || !cell.parameter.read(scope)) cell.release();
    }
    const changed = firstChangedCell(this.places.length);
    if (changed >= 0) this.changedInput(this.routine.parameters[changed], query);
    for (const slot of this.slots) {
      if (slot.parameter.spec.returned && !query) this.takeArray(slot, scope, finished, outputs);
      const spared = query ? !slot.parameter.spec.answers : !slot.writes;
      if (spared && !slot.unchanged(before)) this.changedInput(slot.parameter, query);
      this.noteTrespass(slot);
    }
    if (this.routine.returns) outputs.returns = this.routine.returns.machine === 'logical' ? value !== 0 : value;
    return { info, complaint, faults: this.faults, broken: this.broken, outputs, answers };
  }

  private takeInfo(): number {
    for (const cell of this.outputCells) {
      if (cell.parameter.role !== 'info') continue;
      if (cell.poisonHeld() < 0) return cell.number();
      this.faults.push(fault('info', 'INFO is set', 'the routine returned without setting INFO'));
    }
    return 0;
  }

  private takeScalar(cell: Cell, before: Scope, scope: Scope, finished: boolean, outputs: Outcome['outputs']): void {
    const { parameter } = cell;
    const value = cell.value();
    outputs[parameter.key] = value;
    if (parameter.write(before)) cell.release();
    if (!parameter.referenced(before) || !parameter.write(before)) return;
    scope[parameter.index] = typeof value === 'string' ? value : cell.number();
    if (!finished) return;
    const source = cell.poisonHeld();
    if (source >= 0) this.metPoison(parameter, source);
    else if (typeof value === 'number') this.checkBounds(parameter, [value], scope);
    else if (typeof value === 'string' && !parameter.spelling.includes(value)) {
      this.refuse(parameter, `${parameter.label} is ${JSON.stringify(value)}, which is none of ${parameter.spelling}`);
    }
  }

  private takeArray(slot: Slot, scope: Scope, finished: boolean, outputs: Outcome['outputs']): void {
    const { parameter } = slot;
    const result = slot.take(scope);
    if (slot.poisonMet >= 0 && finished && slot.writes) this.metPoison(parameter, slot.poisonMet);
    if (parameter.plane === 'imaginary')
      outputs[parameter.key] = Matrix.fromParts(outputs[parameter.key] as Matrix, result);
    else if (!parameter.spec.list) outputs[parameter.key] = result;
    else {
      const list = result.toArray();
      if (finished && slot.writes && slot.poisonMet < 0) this.checkBounds(parameter, list, scope);
      outputs[parameter.key] = parameter.machine === 'logical' ? list.map((entry) => entry !== 0) : list;
    }
  }

  private changedInput({ label }: Parameter, query: boolean): void {
    if (query)
      this.faults.push(fault('workspace', `a query leaves ${label} alone`, `the workspace query changed ${label}`));
    else
      this.faults.push(
        fault('memory', `no write to the input ${label}`, `${label}, or the memory beside it, was changed`),
      );
  }

  private metPoison({ label, spec, index, machine }: Parameter, source: number): void {
    if (spec.gaps === 'allowed') return;
    const other = source === index ? undefined : this.routine.parameters[source];
    const message = other
      ? `${label} holds poison from ${other.label}: the routine read memory that it had not written and may not use`
      : `${label} is left unwritten, or is computed from a part of itself that the routine may not read`;
    this.faults.push(fault('memory', `${label} holds no poison`, message, spec.gaps ? 'warning' : 'error'));
    if (machine !== 'f64' && machine !== 'f32' && !spec.gaps) this.broken = true;
  }

  private checkBounds(parameter: Parameter, values: readonly number[], scope: Scope): void {
    if (!parameter.least) return;
    const least = parameter.least(scope);
    const most = parameter.most?.(scope) ?? Infinity;
    const wrong = values.find((value) => !(value >= least && value <= most));
    if (wrong !== undefined) this.refuse(parameter, `${parameter.label} holds ${wrong}, outside ${least} to ${most}`);
  }

  private refuse({ label }: Parameter, message: string): void {
    this.faults.push(fault('property', `${label} is in its documented range`, message));
    this.broken = true;
  }
}
