// What is known of each argument: its rule, from the signature, and its state in the current call.
import { Formula } from './formula.as';
import { CHARACTER, F32, F64, I64, MOST_ARGUMENTS, POISON, QUIET_DOUBLE, QUIET_FLOAT } from './record';

/** A formula that the signature does not give is null. */
@unmanaged
export class Rule {
  role: i32;
  type: i32;
  /** Numbers in an element, and words. */
  width: i32;
  elementWords: i32;
  storage: i32;
  traits: i32;
  /** For an option, the address of a table from a suite's letter to the library's, with 0 for an illegal one. */
  letters: usize;
  /** For a dimension, the address of a list of the arrays that have it: 2 × index, + 1 for columns. −1 ends it. */
  witnesses: usize;
  referenced: Formula;
  read: Formula;
  write: Formula;
  least: Formula;
  most: Formula;
  legal: Formula;
  fallback: Formula;
  rows: Formula;
  cols: Formula;
  kl: Formula;
  ku: Formula;
  readKl: Formula;
  readKu: Formula;
  stride: Formula;
  writtenRows: Formula;
  writtenCols: Formula;
}

@unmanaged
export class State {
  /** A scalar as formulas see it. A letter is its code. */
  number: f64;
  imaginary: f64;
  /** What is passed in its place, if `overridden`. */
  substitute: f64;
  result: f64;
  resultImaginary: f64;
  /** A number that is out of range, and the range. */
  wrong: f64;
  least: f64;
  most: f64;
  origin: i32;
  overridden: i32;
  sourceRows: i32;
  sourceCols: i32;
  sourceReal: i32;
  sourceImag: i32;
  takenRows: i32;
  takenCols: i32;
  takenReal: i32;
  takenImag: i32;
  /** Its first word and how many it has, and the stretch that it takes with its guards. */
  word: i32;
  words: i32;
  first: i32;
  end: i32;
  verdict: i32;
  /** The index of the argument whose poison it holds. */
  poisonMet: i32;
  /** The first element that was written and may not be. */
  stray: i32;
  ld: i32;
  /** The rows of storage above the padding. */
  usedRows: i32;
  reads: i32;
  writes: i32;
  elements: i32;
  /** The shape that suites see; 0×0 if the array is not referenced. */
  rows: i32;
  cols: i32;
  kl: i32;
  ku: i32;
  readKl: i32;
  readKu: i32;
  /** Entry (i, j) is element start(j) + i, where start grows by `step` with each column, and `step` by `growth`. */
  start: i32;
  step: i32;
  growth: i32;
  filled: i32;
  hasFiller: i32;
}

export const STATE_BYTES = (offsetof<State>() + 7) & ~7;

/** A scalar's cell: four words for the largest value, then four of guard. */
export const CELL = 8;
/** How far above the cells lies a copy of them, as they should be after the call. */
export const SHADOW = CELL * (MOST_ARGUMENTS + 1);

let states: usize = 0;
/** The word of the first cell. Arrays lie below it. */
export let cells = 0;
let rules: usize = 0;
/** How many arguments the current routine has. */
export let count = 0;

/** `top` is the end of the memory, in words. */
export function connect(statesWord: i32, top: i32): void {
  states = addressOf(statesWord);
  cells = top - 2 * SHADOW;
}

export function swapStates(other: usize): usize {
  const own = states;
  states = other;
  return own;
}

export function choose(rulesWord: i32, argumentCount: i32): void {
  rules = addressOf(rulesWord);
  count = argumentCount;
}

export function addressOf(word: i32): usize {
  return (<usize>word) << 2;
}

export function ruleOf(index: i32): Rule {
  return changetype<Rule>(rules + <usize>index * offsetof<Rule>());
}

export function stateOf(index: i32): State {
  return changetype<State>(states + <usize>index * STATE_BYTES);
}

/** The index of the argument whose poison this word is, or −1. A NaN's sign may have flipped. */
export function poisonSource(word: i32): i32 {
  return ((word & 0x7fffff00) | QUIET_FLOAT | QUIET_DOUBLE) == POISON ? word & 0xff : -1;
}

export function putNumber(type: i32, at: usize, x: f64): void {
  if (type == F64) store<f64>(at, x);
  else if (type == F32) store<f32>(at, <f32>x);
  else if (type == I64) store<i64>(at, <i64>x);
  else store<i32>(at, <i32>(<i64>x));
}

export function numberAt(type: i32, at: usize): f64 {
  if (type == F64) return load<f64>(at);
  if (type == F32) return <f64>load<f32>(at);
  if (type == I64) return <f64>load<i64>(at);
  return <f64>(type == CHARACTER ? <i32>load<u8>(at) : load<i32>(at));
}
