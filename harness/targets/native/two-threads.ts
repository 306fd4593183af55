/** A call that is made over and over while another thread calls the same routine on other data. */
import type { Parameter, Routine } from '../../signature/routine.ts';
import { now } from '../../support/clock.ts';
import { type Fault, fault } from '../../support/finding.ts';
import { floats, words } from '../common/memory.ts';
import { CannotCall, type Entry, type Frame, type Place } from '../common/target.ts';
import { memoryStart } from './fences.ts';
import { koffi, platform } from './platform/index.ts';

type Value = ReturnType<Entry>;

/** How long the threads run side by side, and the most that a busy machine may take to start the second. */
const SECONDS = { blas: 0.003, lapack: 0.001, most: 0.25 };
const LEAST_CALLS = 3;
const [NEVER_SIGNALLED, NAP_MILLISECONDS] = [new Int32Array(new SharedArrayBuffer(4)), 0.05];

const LINE_WORDS = 16;
/** Words around each of the other thread's arguments, for a library that strays a little. */
const GUARD_WORDS = 2 ** 10;

/** The other thread's arguments. A relay wants its scalars at one address, so this is made once. */
let rivalMemory: Int32Array | undefined;
const RIVAL_WORDS = 2 ** 23;

interface Rival {
  readonly image: Int32Array;
  /** Counted from the start of the image. */
  readonly starts: readonly number[];
}

/** A copy of a call's arguments, the scalars first. */
function rivalOf(parameters: readonly Parameter[], { places }: Frame): Rival {
  let size = LINE_WORDS * parameters.length + GUARD_WORDS;
  const starts = parameters.map(({ role, index }) => {
    if (role !== 'array') return LINE_WORDS * index;
    const start = size;
    size += LINE_WORDS * Math.ceil(places[index].length / LINE_WORDS) + GUARD_WORDS;
    return start;
  });
  if (size > RIVAL_WORDS) throw new CannotCall();
  const image = new Int32Array(size);
  for (const [k, { word, length }] of places.entries()) image.set(words.subarray(word, word + length), starts[k]);
  return { image, starts };
}

const wordsOf = ({ word, length }: Place): Int32Array => words.subarray(word, word + length);
const bytesOf = ({ buffer, byteOffset, byteLength }: Int32Array): Buffer => Buffer.from(buffer, byteOffset, byteLength);

/** A library that shares its work out anew when it is busy may round otherwise, so half of the digits must agree. */
function agree(alone: ArrayLike<number>, beside: ArrayLike<number>, ulp: number): boolean {
  let size = 0;
  for (let k = 0; k < alone.length; k++) if (Number.isFinite(alone[k])) size = Math.max(size, Math.abs(alone[k]));
  for (let k = 0; k < alone.length; k++)
    if (!Object.is(alone[k], beside[k]) && !(Math.abs(alone[k] - beside[k]) <= Math.sqrt(ulp) * size)) return false;
  return true;
}

function holdsStill({ machine }: Parameter, place: Place, alone: Int32Array): boolean {
  if (bytesOf(alone).equals(bytesOf(wordsOf(place)))) return true;
  const { word, length } = place;
  if (machine === 'f32') return agree(new Float32Array(alone.buffer), floats.subarray(word, word + length), 2 ** -23);
  const doubles = (data: Int32Array): Float64Array => new Float64Array(data.buffer, data.byteOffset, length / 2);
  return machine === 'f64' && agree(doubles(alone), doubles(wordsOf(place)), 2 ** -52);
}

const partsOf = (value: Value): number[] => (typeof value === 'object' ? [value.re, value.im] : [value ?? 0]);

export class TwoThreads {
  private rival: Rival | undefined;

  /** `other` is a second entry of the routine, which nothing else uses. */
  constructor(
    private readonly routine: Routine,
    private readonly own: Entry,
    private readonly other: Entry,
    private readonly onFault: (found: Fault) => void,
  ) {}

  keepAsRival(frame: Frame): Value {
    this.rival = rivalOf(this.routine.parameters, frame);
    return this.own(frame);
  }

  call(frame: Frame): Value {
    const { parameters, precision, signature } = this.routine;
    const { image, starts } = this.rival ?? rivalOf(parameters, frame);
    this.rival = undefined;
    const { places } = frame;
    const given = places.map((place) => wordsOf(place).slice());
    const value = this.own(frame);
    const alone = places.map((place) => wordsOf(place).slice());
    const results = parameters.filter(({ role, spec }) => role === 'info' || (role !== 'leading' && spec.returned));
    /** Calls again, and names a result that has changed. */
    const changed = (): string | undefined => {
      for (const [k, { word }] of places.entries()) words.set(given[k], word);
      if (!agree(partsOf(value), partsOf(this.own(frame)), precision.ulp)) return 'the result';
      return results.find((result) => !holdsStill(result, places[result.index], alone[result.index]))?.label;
    };

    rivalMemory ??= new Int32Array(RIVAL_WORDS);
    rivalMemory.set(image);
    const address = Number(koffi.address(rivalMemory));
    const theirs = starts.map((start) => (address - memoryStart) / 4 + start);
    this.other({ places: theirs.map((word) => ({ word, length: 0, first: word, end: word })), selector: undefined });
    const thread = platform.repeatInThread?.(image, address);
    if (!thread) throw new CannotCall();
    const deadline = now() + SECONDS.most;
    while (thread.calls() === 0 && now() < deadline) Atomics.wait(NEVER_SIGNALLED, 0, 0, NAP_MILLISECONDS);
    const enough = now() + (signature.blas ? SECONDS.blas : SECONDS.lapack);
    let [calls, wrong] = [0, undefined as string | undefined];
    while (!wrong && (now() < enough || calls < LEAST_CALLS)) {
      wrong = changed();
      calls++;
    }
    thread.stop();

    // Results that vary with no second thread, as eigenvectors of a threaded library may, show nothing.
    if (wrong && Array.from({ length: Math.max(LEAST_CALLS, calls) }, changed).every((label) => !label)) {
      const message = `${wrong} differs from a lone call's while another thread calls the routine on arrays of its own`;
      this.onFault(fault('property', 'two threads may call at once', message));
    }
    for (const [k, { word }] of places.entries()) words.set(alone[k], word);
    return value;
  }
}
