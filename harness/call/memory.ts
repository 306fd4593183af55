/** The WebAssembly side of a call, and the memory that it works in. Places there are counted in 4-byte words. */
import { loadKernels } from '../../matgen/matrix/arena.ts';
import { keep, words } from '../targets/common/memory.ts';
import { MOST_ARGUMENTS, POISON, QUIET_DOUBLE, QUIET_FLOAT } from './record.ts';

/**
 * The poison of an argument: a NaN at either width, and an absurd integer. Arithmetic hands a NaN's payload on, so a
 * result that holds it names the argument that was misread.
 */
export const poisonOf = (index: number): number => POISON | index;

/** The index of the argument whose poison this word is, or −1. */
export const poisonSource = (word: number): number =>
  ((word & 0x7fffff00) | QUIET_FLOAT | QUIET_DOUBLE) === POISON ? word & 0xff : -1;

/** The steps of a call, in their order. record.ts has the refusals, modes and verdicts. */
interface FrameKernels {
  connect(states: number, top: number): void;
  /** Makes a routine the current one. Its inputs are then written into the states. */
  choose(rules: number, count: number): void;
  /** Works out the other scalars. Like `layOut` it gives 0 or a refusal. */
  settle(padding: number, tight: number, evenly: number): number;
  /** Arrays go to the top of the memory, and must stay above the `used` doubles of the arena. */
  layOut(mode: number, filler: number, used: number): number;
  /** The class of the inputs that have been laid out, by their sizes. */
  classify(): number;
  /** How many words the arrays take. */
  span(): number;
  /** The first step after the library returns. */
  takeInfo(): number;
  /**
   * For the query before a call: inspects the queried arrays only, and gives all the verdicts together. Each length
   * goes a `share` of the way from its least to its answer.
   */
  inspectQuery(accepted: number, share: number): number;
  /** Copies the results to the arena, from `used` to `resultsEnd()`. Gives a refusal, or all the verdicts together. */
  inspect(mode: number, finished: number, used: number): number;
  resultsEnd(): number;
  /** Poisons all that the routine may write of one array. */
  wipe(index: number): void;
  poison(word: number, count: number, pattern: number): void;
  /** The formula at this byte address, on the states that begin at this word. */
  evaluate(formula: number, states: number): number;
}

export const frameKernels: FrameKernels = loadKernels(new URL('./frame.wasm', import.meta.url), {
  'formula.as': { log2: Math.log2 },
});

const layout = frameKernels as unknown as Readonly<Record<string, WebAssembly.Global>>;

/** The places of a record's fields, by their names in state.as.ts and in units of `bytes`. */
function placesIn<Field extends string>(record: 'state' | 'rule', bytes: number): Readonly<Record<Field, number>> {
  const fields = Object.keys(layout).filter((name) => name.startsWith(`${record}_`));
  const places = fields.map((name) => [name.slice(record.length + 1), layout[name].value / bytes]);
  return Object.fromEntries(places);
}

type Extent = 'Rows' | 'Cols' | 'Real' | 'Imag';
export const numberOf = placesIn<
  'number' | 'imaginary' | 'substitute' | 'result' | 'resultImaginary' | 'wrong' | 'least' | 'most'
>('state', 8);
export const wordOf = placesIn<
  | `source${Extent}`
  | `taken${Extent}`
  | 'origin'
  | 'overridden'
  | 'word'
  | 'words'
  | 'first'
  | 'end'
  | 'verdict'
  | 'poisonMet'
  | 'stray'
  | 'ld'
  | 'usedRows'
  | 'reads'
  | 'writes'
  | 'elements'
>('state', 4);
export const ruleWordOf = placesIn<string>('rule', 4);
export const RULE_WORDS: number = layout.ruleBytes.value / 4;
const STATE_WORDS = layout.stateBytes.value / 4;

const states = keep(STATE_WORDS * (MOST_ARGUMENTS + 1));
const scratch = keep(STATE_WORDS * MOST_ARGUMENTS);
frameKernels.connect(states, words.length);

/** The first word of an argument's state in the current call. */
export const stateAt = (index: number): number => states + STATE_WORDS * index;

/** The same, for a formula that is evaluated between calls. */
export const scratchAt = (index: number): number => scratch + STATE_WORDS * index;
