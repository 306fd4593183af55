// The scalar arguments of a call: from the few that a suite gives to all of them, into their cells, and back.
import * as is from './record';
import {
  addressOf,
  CELL,
  cells,
  count,
  numberAt,
  poisonSource,
  putNumber,
  Rule,
  ruleOf,
  SHADOW,
  State,
  stateOf,
} from './state.as';
import { poison } from './transfer.as';

const BLANK = 32;

/** Takes a dimension from the first array that has it. */
function inferred(rule: Rule, state: State): bool {
  for (let at = rule.witnesses; at && load<i32>(at) >= 0; at += 4) {
    const array = stateOf(load<i32>(at) >> 1);
    if (array.origin != is.GIVEN) continue;
    state.number = <f64>(load<i32>(at) & 1 ? array.sourceCols : array.sourceRows);
    return true;
  }
  return false;
}

function spelled(rule: Rule, code: f64): i32 {
  return code >= 0 && code < 128 ? <i32>load<u8>(rule.letters + <usize>code) : 0;
}

function isLegal(rule: Rule, x: f64): bool {
  if (!rule.referenced.holds() || !rule.read.holds()) return true;
  if (rule.legal && !rule.legal.holds()) return false;
  if (rule.letters) return spelled(rule, x) != 0;
  return !(rule.least && x < rule.least.value()) && !(rule.most && x > rule.most.value());
}

function isScalarInput(rule: Rule): bool {
  return rule.role == is.VALUE && (rule.traits & is.INPUT) != 0;
}

/**
 * Works out the scalars that were not given, with the least lengths, and gives 0 or a refusal. Unless `padding` is 0,
 * or its bit in `tight` is set, a leading dimension gets 1, 3, 2, 7 or 5 more than its least.
 */
export function settle(padding: i32, tight: i32, evenly: bool): i32 {
  for (let k = 0; k < count; k++) {
    const rule = ruleOf(k);
    const state = stateOf(k);
    if (isScalarInput(rule)) {
      if (state.origin) continue;
      state.origin = i32(inferred(rule, state));
      state.imaginary = 0;
      if (state.origin) continue;
    }
    state.number = rule.letters ? BLANK : 0;
  }
  for (let k = 0; k < count; k++) {
    const rule = ruleOf(k);
    if (!isScalarInput(rule) || stateOf(k).origin) continue;
    if (rule.fallback) stateOf(k).number = rule.fallback.value();
    else if (rule.referenced.holds() && rule.read.holds()) return is.MISSING + k;
  }
  for (let k = 0; k < count; k++) {
    const rule = ruleOf(k);
    if (rule.role == is.LEADING || rule.role == is.LENGTH) stateOf(k).number = rule.least.value();
  }
  for (let k = 0; k < count; k++)
    if (isScalarInput(ruleOf(k)) && !isLegal(ruleOf(k), stateOf(k).number)) return is.ILLEGAL + k;
  for (let k = 0; k < count; k++) {
    if (ruleOf(k).role != is.LEADING) continue;
    const state = stateOf(k);
    if (state.overridden) state.number = max(state.number, state.substitute);
    else if (padding && !(tight & 1)) state.number += <f64>((0x57231 >> (4 * ((padding + (evenly ? 0 : k)) % 5))) & 15);
    tight >>= 1;
  }
  return 0;
}

function putScalar(rule: Rule, state: State, mode: i32): void {
  const at = addressOf(state.word);
  let x = mode & is.OVERRIDES && state.overridden ? state.substitute : state.number;
  if (rule.letters) {
    if (spelled(rule, x)) x = spelled(rule, x);
    if (mode & is.LOWER_CASE && x >= 65 && x <= 90) x += 32;
  } else if (mode & is.QUERY && rule.traits & is.QUERIED) x = -1;
  putNumber(rule.type, at, x);
  if (rule.width == 2) putNumber(rule.type, at + 2 * rule.elementWords, state.imaginary);
}

export function putScalars(mode: i32): void {
  poison(cells, CELL * count, is.POISON | 0xff);
  for (let k = 0; k < count; k++) {
    const rule = ruleOf(k);
    if (rule.role == is.ARRAY) continue;
    const state = stateOf(k);
    state.word = state.first = cells + CELL * k;
    state.end = state.word + CELL;
    state.words = rule.elementWords;
    state.reads = i32(rule.read.holds());
    state.writes = i32(rule.write.holds());
    state.filled = i32(state.writes && rule.referenced.holds());
    if (rule.role == is.SELECTOR) continue;
    if (state.reads) putScalar(rule, state, mode);
    else poison(state.word, state.words, is.POISON | k);
  }
  for (let i = 0; i < CELL * count; i += 4) v128.store(addressOf(cells + SHADOW + i), v128.load(addressOf(cells + i)));
}

/** The index of the argument whose poison the cell holds, or −1. */
function poisonHeld(index: i32): i32 {
  const rule = ruleOf(index);
  const at = addressOf(stateOf(index).word);
  // A letter replaces only the first byte.
  if (rule.type == is.CHARACTER) return load<i32>(at) == (is.POISON | index) ? index : -1;
  if (rule.type > is.F32) return poisonSource(load<i32>(at));
  for (let part = 0; part < rule.width; part++) {
    const here = at + 2 * part * rule.elementWords;
    if (isNaN(numberAt(rule.type, here))) return poisonSource(load<i32>(here));
  }
  return -1;
}

export function notePoison(rule: Rule, state: State): void {
  if (!(rule.traits & is.FREE_GAPS)) state.verdict |= is.POISONED;
  if (rule.type > is.F32 && !(rule.traits & is.GAPS)) state.verdict |= is.BROKEN;
}

/** Notes the first number that is outside the rule's range. */
export function watchRange(rule: Rule, state: State, numbers: usize, size: i32): void {
  if (!rule.least) return;
  state.least = rule.least.value();
  state.most = rule.most ? rule.most.value() : Infinity;
  for (let i = 0; i < size; i++) {
    state.wrong = load<f64>(numbers + 8 * i);
    if (state.wrong >= state.least && state.wrong <= state.most) continue;
    state.verdict |= is.OUT_OF_RANGE | is.BROKEN;
    return;
  }
}

/** INFO, or 0 if there is none or it was not set. This begins the verdicts on a call. */
export function takeInfo(): f64 {
  let info: f64 = 0;
  for (let k = 0; k < count; k++) {
    const state = stateOf(k);
    state.verdict = 0;
    if (ruleOf(k).role != is.INFO) continue;
    if (poisonHeld(k) < 0) info = numberAt(ruleOf(k).type, addressOf(state.word));
    else state.verdict = is.POISONED;
  }
  return info;
}

/** Reads a result, which later formulas then see. Only a call that `finished` has promised anything of it. */
export function takeScalar(index: i32, finished: bool): void {
  const rule = ruleOf(index);
  const state = stateOf(index);
  const at = addressOf(state.word);
  const x = numberAt(rule.type, at);
  state.result = rule.letters && x >= 97 && x <= 122 ? x - 32 : x;
  state.resultImaginary = rule.width == 2 ? numberAt(rule.type, at + 2 * rule.elementWords) : 0;
  if (!state.filled) return;
  state.number = state.result;
  if (!finished) return;
  state.poisonMet = poisonHeld(index);
  if (state.poisonMet >= 0) notePoison(rule, state);
  else if (!rule.letters) watchRange(rule, state, changetype<usize>(state), 1);
  else if (!spelled(rule, state.result)) state.verdict |= is.OUT_OF_RANGE | is.BROKEN;
}

/** Notes the first cell that changed where it may not. A query may write to pure outputs only. */
export function watchCells(query: bool): void {
  for (let k = 0; k < count; k++) {
    const role = ruleOf(k).role;
    const state = stateOf(k);
    const free =
      role == is.INFO || (role == is.VALUE && (query ? !state.reads && ruleOf(k).traits & is.RETURNED : state.writes));
    for (let i = free ? state.words : 0; i < CELL; i++) {
      const at = addressOf(cells + CELL * k + i);
      if (load<i32>(at) == load<i32>(at, 4 * SHADOW)) continue;
      state.verdict |= is.CHANGED;
      return;
    }
  }
}
