// Lays a call's arguments out and inspects them afterwards. It is AssemblyScript because most runs end before
// JavaScript of this size has paid for its own compiling. memory.ts says what each export does.
import { fill, MOST_ELEMENTS, measure, measureResult, place, take, watchGuards, watchInput } from './arrays.as';
import * as is from './record';
import { putScalars, takeScalar, watchCells } from './scalars.as';
import { addressOf, CELL, cells, count, numberAt, ruleOf, stateOf } from './state.as';

export { wipe } from './arrays.as';
export { evaluate } from './formula.as';
export * from './layout.as';
export { classify } from './magnitudes.as';
export { settle, takeInfo } from './scalars.as';
export { choose, connect } from './state.as';
export { poison } from './transfer.as';

/** The lowest word of all the arrays, and of those that no query answers in. */
let bottom = 0;
let belowData = 0;
let arenaTop = 0;

function isAnsweredIn(index: i32): bool {
  return ruleOf(index).role == is.ARRAY && (ruleOf(index).traits & (is.QUERIED | is.ANSWERS)) != 0;
}

function layOutArrays(answeredIn: bool, mode: i32, filler: f64, used: i32): i32 {
  for (let k = 0; k < count; k++) {
    const rule = ruleOf(k);
    const state = stateOf(k);
    if (rule.role != is.ARRAY || isAnsweredIn(k) != answeredIn) continue;
    if (!measure(k, answeredIn && (mode & is.QUERY) != 0)) return is.TOO_LONG + k;
    if (state.reads && state.origin != is.GIVEN) return is.MISSING + k;
    if (state.reads && rule.width == 1 && state.sourceImag) return is.NOT_REAL + k;
    const top = place(k, bottom, mode);
    if (top < 2 * <i64>used) return is.NO_MEMORY;
    bottom = <i32>top;
    fill(k, mode, filler);
  }
  return 0;
}

export function layOut(mode: i32, filler: f64, used: i32): i32 {
  if (!(mode & is.AFTER_QUERY)) {
    bottom = cells - CELL;
    const refusal = layOutArrays(false, mode, filler, used);
    if (refusal) return refusal;
    belowData = bottom;
  }
  bottom = belowData;
  const refusal = layOutArrays(true, mode, filler, used);
  if (refusal) return refusal;
  putScalars(mode);
  return 0;
}

export function span(): i32 {
  return cells - CELL - bottom;
}

function verdicts(): i32 {
  let all = 0;
  for (let k = 0; k < count; k++) all |= stateOf(k).verdict;
  return all;
}

/** The real part of an array's first element becomes the result of its length. */
function takeAnswers(): void {
  for (let k = 1; k < count; k++) {
    if (ruleOf(k).role == is.LENGTH && ruleOf(k).traits & is.QUERIED)
      stateOf(k).result = numberAt(ruleOf(k - 1).type, addressOf(stateOf(k - 1).word));
  }
}

export function inspectQuery(accepted: bool, share: f64): i32 {
  takeAnswers();
  for (let k = 0; k < count; k++) {
    const rule = ruleOf(k);
    const state = stateOf(k);
    if (isAnsweredIn(k) && state.writes) watchGuards(k);
    if (rule.role == is.LENGTH) state.least = 1;
    if (!accepted || rule.role != is.LENGTH || !(rule.traits & is.QUERIED)) continue;
    if (state.result >= 0 && state.result <= MOST_ELEMENTS) {
      // No caller allocates nothing: an answer of 0 for an empty problem is the contract suite's business.
      const best = max(1, floor(state.result));
      const least = rule.traits & is.HAS_LEAST ? state.number : best;
      if (rule.traits & is.HAS_LEAST) state.least = min(least, best);
      state.number = share == 1 ? best : floor(least + share * max(0, best - least));
    } else state.verdict |= is.NO_ANSWER;
  }
  return verdicts();
}

function takeResult(index: i32, finished: bool): i32 {
  const state = stateOf(index);
  const size = measureResult(index);
  if (size > MOST_ELEMENTS / 8) return is.TOO_LARGE + index;
  const plane = (<i32>size + 1) & ~1;
  const complex = ruleOf(index).width == 2;
  state.takenReal = arenaTop;
  state.takenImag = complex ? arenaTop + plane : 0;
  arenaTop += complex ? 2 * plane : plane;
  if (arenaTop > bottom >> 1) return is.NO_MEMORY;
  take(index, finished);
  return 0;
}

/** Notes each first entry that no caller could take for the next call's length. It need not be the query's answer. */
function watchLengthsOnExit(): void {
  takeAnswers();
  for (let k = 1; k < count; k++) {
    const state = stateOf(k);
    if (ruleOf(k).role != is.LENGTH || !(ruleOf(k).traits & is.LENGTH_ON_EXIT) || !ruleOf(k - 1).referenced.holds())
      continue;
    const usable = state.result >= state.least && state.result <= MOST_ELEMENTS && state.result == floor(state.result);
    if (!usable) state.verdict |= is.NO_LENGTH_ON_EXIT;
  }
}

export function inspect(mode: i32, finished: bool, used: i32): i32 {
  const query = mode == is.QUERY;
  arenaTop = used;
  if (query) takeAnswers();
  else if (finished && mode == is.AFTER_QUERY) watchLengthsOnExit();
  for (let k = 0; k < count && !query; k++)
    if (ruleOf(k).role == is.VALUE && ruleOf(k).traits & is.RETURNED) takeScalar(k, finished);
  watchCells(query);
  for (let k = 0; k < count; k++) {
    const rule = ruleOf(k);
    if (rule.role != is.ARRAY) continue;
    const refusal = rule.traits & is.RETURNED && !query ? takeResult(k, finished) : 0;
    if (refusal) return refusal;
    if (query ? !(rule.traits & is.ANSWERS) : !stateOf(k).writes) watchInput(k);
    watchGuards(k);
  }
  return verdicts();
}

export function resultsEnd(): i32 {
  return arenaTop;
}
