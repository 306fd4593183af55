/** Puts into words what frame.as.ts has found: why a call cannot be made, and what one did wrong. */
import { refuseForMemory } from '../../matgen/matrix/arena.ts';
import { refuseForSize } from '../../matgen/matrix/matrix.ts';
import { Refusal } from '../../matgen/matrix/refusal.ts';
import type { Routine } from '../signature/routine.ts';
import { type Fault, fault } from '../support/finding.ts';
import { NotInInterface } from '../targets/common/target.ts';
import type { ArgumentState } from './argument-state.ts';
import { numberOf, wordOf } from './memory.ts';
import * as is from './record.ts';

/** A suite broke a routine's documented rules: our fault, or that of a case id that names no legal call. */
export class IllegalCall extends Error {}

export function refuse({ name }: Routine, states: readonly ArgumentState[], refusal: number): never {
  const reason = refusal & ~0xff;
  if (reason === is.NO_MEMORY) refuseForMemory();
  const state = states[refusal & 0xff];
  const { key, label } = state.parameter;
  if (reason === is.TOO_LARGE) refuseForSize(state.field(wordOf.takenRows), state.field(wordOf.takenCols));
  if (reason === is.TOO_LONG)
    throw new Refusal(`${label} would take ${state.number(numberOf.wrong)} elements, past the limit of 2^28`);
  if (reason === is.ILLEGAL && state.parameter.spec.narrowed) throw new NotInInterface();
  if (reason === is.ILLEGAL) throw new IllegalCall(`${name}: ${label} = ${state.value()} is not legal`);
  throw new Error(`${name}: the argument ${key} ${reason === is.MISSING ? 'is missing' : 'must be real'}`);
}

function strayWrite(state: ArgumentState): Fault {
  const { label, spec, byRows } = state.parameter;
  const [element, ld] = [state.field(wordOf.stray), state.field(wordOf.ld)];
  const written = (where: string, message: string): Fault => fault('memory', `no write ${where} of ${label}`, message);
  if (element < 0) return written('before the start', `${label}(${element + 1}) was written`);
  const place = ld > 0 ? [(element % ld) + 1, Math.floor(element / ld) + 1] : [element + 1];
  const entry = `${label}(${(byRows ? place.toReversed() : place).join(', ')})`;
  const elements = state.field(wordOf.elements);
  if (element >= elements)
    return written('past the end', `${entry} was written, and ${label} has ${elements} elements`);
  const padding = spec.storage === 'strided' || (ld > 0 && element % ld >= state.field(wordOf.usedRows));
  return written(`in the ${padding ? 'padding' : 'unreferenced part'}`, `${entry} was written`);
}

const changed = ({ parameter: { label } }: ArgumentState, query: boolean): Fault =>
  query
    ? fault('workspace', `a query leaves ${label} alone`, `the workspace query changed ${label}`)
    : fault('memory', `no write to the input ${label}`, `${label}, or the memory beside it, was changed`);

function poisoned(state: ArgumentState, { parameters }: Routine): Fault {
  const { label, spec, index, role } = state.parameter;
  if (role === 'info') return fault('info', 'INFO is set', 'the routine returned without setting INFO');
  const source = state.field(wordOf.poisonMet);
  const other = source === index ? undefined : parameters[source];
  const message = other
    ? `${label} holds poison from ${other.label}: the routine read memory that it had not written and may not use`
    : `${label} is left unwritten, or is computed from a part of itself that the routine may not read`;
  return fault('memory', `${label} holds no poison`, message, spec.gaps ? 'warning' : 'error');
}

function outOfRange(state: ArgumentState): Fault {
  const { label, spelling } = state.parameter;
  const message = spelling
    ? `${label} is ${JSON.stringify(state.value())}, which is none of ${spelling}`
    : `${label} holds ${state.number(numberOf.wrong)}, outside ${state.number(numberOf.least)} to ${state.number(numberOf.most)}`;
  return fault('property', `${label} is in its documented range`, message);
}

function noAnswer(state: ArgumentState): Fault {
  const { label } = state.parameter;
  return fault(
    'workspace',
    `a query answers ${label}`,
    `the query's answer for ${label} was ${state.number(numberOf.result)}`,
  );
}

/** Where a dimension is 0 or 1 a routine may return at once, and name the little that it used. */
function noLengthOnExit(state: ArgumentState, states: readonly ArgumentState[]): Fault[] {
  const { label, index } = state.parameter;
  const value = state.number(numberOf.result);
  const isCount = Number.isInteger(value) && value >= 0 && value < 2 ** 30;
  if (isCount && states.some((other) => other.parameter.spec.inferred && other.number() <= 1)) return [];
  const first = `${states[index - 1].parameter.label}(1)`;
  const held = isCount
    ? `is ${value}, and ${label} must be at least ${state.number(numberOf.least)}`
    : 'holds no length';
  return [fault('workspace', `${first} is a legal ${label} on exit`, `after the call ${first} ${held}`)];
}

/** Whether the end of one array was overrun as far as the start of another. */
export function overranIntoAnother(states: readonly ArgumentState[]): boolean {
  const strayed = states.filter((state) => state.field(wordOf.verdict) & is.STRAY_WRITE);
  return (
    strayed.some((state) => state.field(wordOf.stray) < 0) &&
    strayed.some((state) => state.field(wordOf.stray) >= state.field(wordOf.elements))
  );
}

export function faultsOf(routine: Routine, states: readonly ArgumentState[], query: boolean): Fault[] {
  const faults: Fault[] = [];
  for (const state of states) {
    const verdict = state.field(wordOf.verdict);
    if (verdict === 0) continue;
    if (verdict & is.POISONED) faults.push(poisoned(state, routine));
    if (verdict & is.OUT_OF_RANGE) faults.push(outOfRange(state));
    if (verdict & is.CHANGED) faults.push(changed(state, query));
    if (verdict & is.STRAY_WRITE) faults.push(strayWrite(state));
    if (verdict & is.NO_ANSWER) faults.push(noAnswer(state));
    if (verdict & is.NO_LENGTH_ON_EXIT) faults.push(...noLengthOnExit(state, states));
  }
  return faults;
}
