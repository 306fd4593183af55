/** In a worker: writes down the calls of one routine, each before it is made, since it may never return. */
import { writeFileSync } from 'node:fs';
import type { Complex } from '../../../matgen/matrix/complex.ts';
import { ArgumentState } from '../../call/argument-state.ts';
import { frameKernels, poisonOf, wordOf } from '../../call/memory.ts';
import { isResult } from '../../call/program.ts';
import { turn } from '../../call/turned.ts';
import type { Routine } from '../../signature/routine.ts';
import { v8 } from '../../support/v8.ts';
import { words } from '../../targets/common/memory.ts';
import type { Complaint, Condition, Frame, Target } from '../../targets/common/target.ts';
import { answers } from '../../targets/common/tuning.ts';

export interface RecordedArgument {
  /** The argument's own words, before the call and after it. */
  readonly before: Int32Array;
  after?: Int32Array;
  /** Words that the call changed and may not change, counted from the argument's first. */
  strays: number[];
  /** Set if it lay against an inaccessible page. */
  readonly fence?: 'after' | 'before';
  /** How many bytes past a 64-byte boundary it began. */
  readonly offset: number;
}

export interface RecordedCall {
  readonly args: readonly RecordedArgument[];
  readonly query: boolean;
  readonly condition?: Condition;
  /** ILAENV's two tables, with −1 where the library answers. */
  readonly tuning: readonly number[];
  /** What SELECT was asked, and its answer. */
  readonly selections: { alpha: Complex; beta: Complex; chosen: boolean }[];
  complaint?: Complaint;
  value?: number | Complex;
}

/** Enough for a result that is judged against the one before, each with its query. */
const KEPT_CALLS = 6;

function straysOf(
  place: ArgumentState,
  places: readonly ArgumentState[],
  before: Int32Array,
  query: boolean,
): number[] {
  const after = words.slice(place.first, place.end);
  const own = (k: number): boolean => k >= place.word - place.first && k < place.word - place.first + place.length;
  const { role, index } = place.parameter;
  let allowed = (k: number): boolean => own(k) && (role === 'info' || (role === 'value' && isResult(place.parameter)));
  if (role === 'array' && place.field(wordOf.writes) && !(query && place.field(wordOf.reads))) {
    turn(place, places, 'to columns');
    frameKernels.wipe(index);
    turn(place, places, 'to rows');
    const wiped = words.slice(place.first, place.end);
    words.set(after, place.first);
    allowed = (k) => wiped[k] === poisonOf(index);
  }
  const strays: number[] = [];
  for (let k = 0; k < after.length; k++)
    if (after[k] !== before[k] && !allowed(k)) strays.push(k + place.first - place.word);
  return strays;
}

function fenceOf({ parameter, first, word, length, end }: ArgumentState): RecordedArgument['fence'] {
  if (parameter.role !== 'array') return undefined;
  return first === word ? 'before' : end - word - length < 8 ? 'after' : undefined;
}

/** The target, with its calls of `name` saved to `file` for as long as `goesOn` says. */
export function recording(target: Target, name: string, file: string, goesOn: () => boolean): Target {
  let calls: RecordedCall[] = [];
  let complaint: Complaint | undefined;
  const save = (): void => writeFileSync(file, v8().serialize(calls));

  function begin({ parameters }: Routine, places: readonly ArgumentState[], condition?: Condition): RecordedCall {
    const args = places.map((place) => ({
      before: words.slice(place.word, place.word + place.length),
      strays: [],
      fence: fenceOf(place),
      offset: 4 * (place.word & 15),
    }));
    const query = parameters.some(
      ({ role, index, spec }) => role === 'length' && spec.length?.answer && args[index].before[0] === -1,
    );
    const call = { args, query, condition, tuning: Array.from(answers, Number), selections: [] };
    calls = [...calls, call].slice(-KEPT_CALLS);
    save();
    return call;
  }

  const bind: Target['bind'] = (routine) => {
    const entry = target.bind(routine);
    const places = routine.parameters.map((parameter) => new ArgumentState(parameter));
    return (frame) => {
      if (routine.name !== name || !goesOn()) return entry(frame);
      const call = begin(routine, places, frame.condition);
      const before = frame.places.map(({ first, end }) => words.slice(first, end));
      const selector: Frame['selector'] = (alpha, beta) => {
        const chosen = frame.selector?.(alpha, beta) ?? false;
        call.selections.push({ alpha, beta, chosen });
        return chosen;
      };
      call.value = entry({ places: frame.places, selector: frame.selector && selector, condition: frame.condition });
      complaint = target.takeComplaint();
      call.complaint = complaint;
      for (const [k, place] of places.entries()) {
        call.args[k].after = words.slice(place.word, place.word + place.length);
        call.args[k].strays = straysOf(place, places, before[k], call.query);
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
