// One array argument of a call: its exact size, its guards, the poison in it, and what became of them.
import * as is from './record';
import { notePoison, watchRange } from './scalars.as';
import { addressOf, putNumber, Rule, ruleOf, State, stateOf } from './state.as';
import { COMPARE, firstSpoiled, PUT, poison, TAKE, transfer, WIPE } from './transfer.as';

/** Unwatched words between arrays, so that a long overrun is not blamed on a neighbour. Odd in cache lines. */
const GAP = 4096 + 48;
const ALL = 1 << 28;
export const MOST_ELEMENTS = <f64>ALL;

function extent(x: f64): i32 {
  return <i32>min(max(x, 0), <f64>(1 << 30));
}

/** Takes the extents from the scalar arguments. Gives false if the array is too long. */
export function measure(index: i32, query: bool): bool {
  const rule = ruleOf(index);
  const state = stateOf(index);
  const storage = rule.storage;
  // The leading dimension or the length, where one follows. A query gets the entries that it may write, and no more.
  const next = query && rule.traits & is.QUERIED ? rule.rows.value() : stateOf(index + 1).number;
  const referenced = rule.referenced.holds();
  const rows = referenced ? extent(rule.traits & is.SIZED ? next : rule.rows.value()) : 0;
  const cols = referenced ? extent(rule.cols.value()) : 0;
  state.rows = state.usedRows = rows;
  state.cols = cols;
  state.reads = i32(referenced && rule.read.holds());
  state.writes = i32(referenced && rule.write.holds());
  state.kl = <i32>rule.kl.value();
  state.ku = <i32>rule.ku.value();
  state.readKl = <i32>rule.readKl.value();
  state.readKu = <i32>rule.readKu.value();
  state.start = state.growth = 0;
  state.ld = state.step = storage == is.FULL || storage == is.BAND ? extent(next) : 0;
  let elements = storage == is.VECTOR ? <f64>rows : <f64>state.ld * cols;
  if (storage == is.BAND) {
    state.start = max(0, state.ku);
    state.usedRows = max(0, state.kl) + state.start + 1;
    if (rule.traits & is.TURNED) {
      elements = <f64>state.ld * state.usedRows;
      state.ld = state.usedRows;
    }
    state.step = state.ld - 1;
  } else if (storage == is.PACKED) {
    elements = (<f64>rows * (rows + 1)) / 2;
    state.step = state.ku > 0 ? 1 : rows - 1;
    state.growth = state.ku > 0 ? 1 : -1;
  } else if (storage == is.STRIDED) {
    state.step = <i32>rule.stride.value();
    elements = rows ? 1 + <f64>(rows - 1) * abs(state.step) : 0;
    state.start = state.step < 0 ? <i32>elements - 1 : 0;
  }
  state.wrong = elements;
  if (elements > MOST_ELEMENTS) return false;
  state.elements = <i32>elements;
  // Fortran has no empty dummy arrays to speak of: LAPACK sets WORK(1) even when there is nothing to do.
  if (elements == 0 && (rule.traits & is.SIZED || !(rule.traits & (is.RETURNED | is.INPUT)))) {
    state.elements = state.rows = state.cols = state.writes = 1;
  }
  state.words = state.elements * rule.elementWords;
  return true;
}

/** Finds room below `top`, and gives the top for the next array. */
export function place(index: i32, top: i32, mode: i32): i64 {
  const state = stateOf(index);
  const elementWords = ruleOf(index).elementWords;
  // A matrix gets one more column's worth of guard, since its overruns come in columns.
  const guard = is.GUARD + <i64>state.ld * elementWords;
  const words = <i64>state.words;
  const offset = mode >> is.OFFSET_BIT;
  const shift = ((offset + index * (offset >> 4)) * (elementWords / ruleOf(index).width)) & 15;
  let word = ((top - GAP - guard - words) & ~15) + shift;
  let first = word - guard;
  let end = word + words + guard;
  if (mode & is.FENCE_AFTER) {
    end = (top - is.PAGE) & -is.PAGE;
    // Even an empty array has an element that may be read: optimizers hoist the load of A(1) out of empty loops.
    word = end - max(words, <i64>elementWords);
    first = word - guard;
  } else if (mode & is.FENCE_BEFORE) {
    first = word = (top - guard - words) & -is.PAGE;
    end = word + words + guard;
  }
  state.word = <i32>word;
  state.first = <i32>first;
  state.end = <i32>end;
  return mode & is.FENCE_BEFORE ? word - is.PAGE : first;
}

function transferInput(action: i32, rule: Rule, state: State, pattern: i32): i32 {
  const rows = min(state.rows, state.sourceRows);
  const cols = min(state.cols, state.sourceCols);
  // biome-ignore format: one call
  return transfer(action, rule, state, rows, cols, state.readKl, state.readKu, state.sourceReal, state.sourceImag, state.sourceRows, pattern);
}

function guardOf(index: i32): i32 {
  const type = ruleOf(index).type;
  return (is.POISON | index) ^ (type == is.F64 ? is.QUIET_DOUBLE : type == is.F32 ? is.QUIET_FLOAT : 0);
}

/** Poisons everything, then writes the input. A larger input gives its leading block; a smaller one leaves poison. */
export function fill(index: i32, mode: i32, filler: f64): void {
  const rule = ruleOf(index);
  const state = stateOf(index);
  const after = state.word + state.words;
  poison(state.first, state.word - state.first, guardOf(index));
  poison(state.word, state.words, is.POISON | index);
  poison(after, state.end - after, guardOf(index));
  state.hasFiller = i32(mode & is.FILLER && rule.traits & is.TAKES_FILLER);
  for (let j = 0; state.hasFiller && j < state.cols; j++) {
    for (let i = 0; i < state.rows; i++) {
      const at = addressOf(state.word + (i + j * state.ld) * rule.elementWords);
      putNumber(rule.type, at, filler);
      if (rule.width == 2) putNumber(rule.type, at + 2 * rule.elementWords, 0);
    }
  }
  state.filled = i32(state.reads || state.origin == is.HELD);
  if (state.filled) transferInput(PUT, rule, state, 0);
}

/** The shape of the result, which may depend on the scalar results. */
export function measureResult(index: i32): f64 {
  const rule = ruleOf(index);
  const state = stateOf(index);
  state.takenRows = rule.writtenRows ? min(state.rows, extent(rule.writtenRows.value())) : state.rows;
  state.takenCols = rule.writtenCols ? min(state.cols, extent(rule.writtenCols.value())) : state.cols;
  return <f64>state.takenRows * state.takenCols;
}

/** Copies the result to the planes that it has been given, as a dense matrix that is zero outside the referenced part. */
export function take(index: i32, finished: bool): void {
  const rule = ruleOf(index);
  const state = stateOf(index);
  const rows = state.takenRows;
  const cols = state.takenCols;
  const real = state.takenReal;
  const imag = state.takenImag;
  if (state.kl < rows - 1 || state.ku < cols - 1) {
    poison(2 * real, 2 * rows * cols, 0);
    if (imag) poison(2 * imag, 2 * rows * cols, 0);
  }
  state.poisonMet = transfer(TAKE, rule, state, rows, cols, state.kl, state.ku, real, imag, rows, 0) - 1;
  if (!finished || !state.writes) return;
  if (state.poisonMet >= 0) notePoison(rule, state);
  else if (rule.traits & is.LIST) watchRange(rule, state, addressOf(2 * real), rows * cols);
}

/** Notes an input that no longer stands, and poisons it, so that `watchGuards` can pass over it. */
export function watchInput(index: i32): void {
  const state = stateOf(index);
  if (state.filled && transferInput(COMPARE, ruleOf(index), state, is.POISON | index)) state.verdict |= is.CHANGED;
}

/** Poisons all that the routine may write. */
export function wipe(index: i32): void {
  const state = stateOf(index);
  transfer(WIPE, ruleOf(index), state, state.rows, state.cols, state.kl, state.ku, 0, 0, 1, is.POISON | index);
}

/** Notes where the routine wrote outside what it may write, if it did. */
export function watchGuards(index: i32): void {
  const rule = ruleOf(index);
  const state = stateOf(index);
  const pattern = is.POISON | index;
  const rows = state.rows;
  const cols = state.cols;
  const solid =
    state.writes &&
    <i64>rows * cols * rule.elementWords == state.words &&
    state.kl >= rows - 1 &&
    state.ku >= cols - 1 &&
    rule.storage != is.BAND;
  if (state.writes && !solid) wipe(index);
  if (state.hasFiller) transfer(WIPE, rule, state, rows, cols, ALL, ALL, 0, 0, 1, pattern);
  let spoiled = firstSpoiled(state.first, state.word, guardOf(index));
  if (spoiled < 0 && !solid) spoiled = firstSpoiled(state.word, state.word + state.words, pattern);
  if (spoiled < 0) spoiled = firstSpoiled(state.word + state.words, state.end, guardOf(index));
  if (spoiled < 0) return;
  state.verdict |= is.STRAY_WRITE;
  state.stray = (spoiled - state.word) >> ctz(rule.elementWords);
}
