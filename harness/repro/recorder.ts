/** In a worker: writes down the calls of one routine, each before it is made, since it may never return. */
import { writeFileSync } from 'node:fs';
import { serialize } from 'node:v8';
import type { Complex } from '../../matgen/complex.ts';
import { Cell } from '../call/cells.ts';
import { poisonOf, words } from '../call/memory.ts';
import { Slot } from '../call/slot.ts';
import type { Routine } from '../signature/routine.ts';
import type { Complaint, Frame, Place, Target } from '../targets/target.ts';
import { answers } from '../targets/tuning.ts';

export interface RecordedArgument {
  /** The argument's own words, before the call and after it. */
  readonly before: Int32Array;
  after?: Int32Array;
  /** Words that the call changed and may not change, counted from the argument's first. */
  strays: number[];
  /** Set if it lay against an inaccessible page. */
  readonly fence?: 'after' | 'before';
}

export interface RecordedCall {
  readonly args: readonly RecordedArgument[];
  readonly query: boolean;
  /** ILAENV's two tables, with −1 where the library answers. */
  readonly tuning: readonly number[];
  /** What SELECT was asked, and its answer. */
  readonly selections: { alpha: Complex; beta: Complex; chosen: boolean }[];
  complaint?: Complaint;
  value?: number | Complex;
}

/** Enough for a result that is judged against the one before, each with its query. */
const KEPT_CALLS = 6;

function straysOf(place: Place, before: Int32Array, query: boolean): number[] {
  const after = words.slice(place.first, place.end);
  const own = (k: number): boolean => k >= place.word - place.first && k < place.word - place.first + place.length;
  let allowed = (k: number): boolean =>
    place instanceof Cell &&
    own(k) &&
    place.parameter.spec.write !== false &&
    place.parameter.role !== 'leading' &&
    place.parameter.role !== 'length';
  if (place instanceof Slot && place.writes && !(query && place.reads)) {
    place.wipe();
    const wiped = words.slice(place.first, place.end);
    words.set(after, place.first);
    allowed = (k) => wiped[k] === poisonOf(place.parameter.index);
  }
  const strays: number[] = [];
  for (let k = 0; k < after.length; k++)
    if (after[k] !== before[k] && !allowed(k)) strays.push(k + place.first - place.word);
  return strays;
}

const fenceOf = (place: Place): RecordedArgument['fence'] =>
  place instanceof Slot
    ? place.first === place.word
      ? 'before'
      : place.end - place.word - place.length < 8
        ? 'after'
        : undefined
    : undefined;

/** The target, with its calls of `name` saved to `file` for as long as `goesOn` says. */
export function recording(target: Target, name: string, file: string, goesOn: () => boolean): Target {
  let calls: RecordedCall[] = [];
  let complaint: Complaint | undefined;
  const save = (): void => writeFileSync(file, serialize(calls));

  function begin({ parameters }: Routine, { places }: Frame): RecordedCall {
    const args = places.map((place) => ({
      before: words.slice(place.word, place.word + place.length),
      strays: [],
      fence: fenceOf(place),
    }));
    const query = parameters.some(
      ({ role, index, spec }) => role === 'length' && spec.length?.answer && args[index].before[0] === -1,
    );
    const call = { args, query, tuning: Array.from(answers, Number), selections: [] };
    calls = [...calls, call].slice(-KEPT_CALLS);
    save();
    return call;
  }

  const bind: Target['bind'] = (routine) => {
    const entry = target.bind(routine);
    return (frame) => {
      if (routine.name !== name || !goesOn()) return entry(frame);
      const call = begin(routine, frame);
      const before = frame.places.map(({ first, end }) => words.slice(first, end));
      const selector: Frame['selector'] = (alpha, beta) => {
        const chosen = frame.selector?.(alpha, beta) ?? false;
        call.selections.push({ alpha, beta, chosen });
        return chosen;
      };
      call.value = entry({ places: frame.places, selector: frame.selector && selector });
      complaint = target.takeComplaint();
      call.complaint = complaint;
      for (const [k, place] of frame.places.entries()) {
        call.args[k].after = words.slice(place.word, place.word + place.length);
        call.args[k].strays = straysOf(place, before[k], call.query);
      }
      save();
      return call.value;
    };
  };
  const takeComplaint = (): Complaint | undefined => {
    const taken = complaint ?? target.takeComplaint();
    complaint = undefined;
    return taken;
  };
  return { ...target, bind, takeComplaint };
}
