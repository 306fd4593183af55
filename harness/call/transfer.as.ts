// Moves matrices between the arena and a library's arrays.
import { F32, F64, I32, STRIDED } from './record';
import { addressOf, poisonSource, Rule, State } from './state.as';

export const PUT = 0;
export const TAKE = 1;
export const COMPARE = 2;
export const WIPE = 3;

export function poison(word: i32, count: i32, pattern: i32): void {
  const four = i32x4.splat(pattern);
  let at = (<usize>word) << 2;
  for (; count >= 8; count -= 8, at += 32) {
    v128.store(at, four);
    v128.store(at, four, 16);
  }
  for (; count > 0; count--, at += 4) store<i32>(at, pattern);
}

/** The first word of a stretch that is not the pattern, or −1. */
export function firstSpoiled(word: i32, end: i32, pattern: i32): i32 {
  const four = i32x4.splat(pattern);
  for (; word + 8 <= end; word += 8) {
    const at = addressOf(word);
    if (v128.any_true(v128.or(v128.xor(v128.load(at), four), v128.xor(v128.load(at, 16), four)))) break;
  }
  for (; word < end; word++) if (load<i32>(addressOf(word)) != pattern) return word;
  return -1;
}

function narrowed<T>(x: f64): T {
  // A NaN must not trap on its way to an integer.
  const safe: f64 = isFloat<T>() || !isNaN(x) ? x : 0;
  return <T>safe;
}

function differs<T>(at: usize, x: f64): bool {
  const stored = load<T>(at);
  // Any NaN stands for any other, since a trip through double may change a payload.
  return stored != narrowed<T>(x) && !(isNaN(<f64>stored) && isNaN(x));
}

/** One plane of one column: `count` numbers, `gap` bytes apart in the array. */
function run<T>(action: i32, count: i32, plane: usize, at: usize, gap: usize): i32 {
  const end = plane + ((<usize>count) << 3);
  let found = 0;
  if (action == PUT) {
    for (; plane != end; plane += 8, at += gap) store<T>(at, narrowed<T>(load<f64>(plane)));
  } else if (action == TAKE) {
    for (; plane != end; plane += 8, at += gap) {
      const x = <f64>load<T>(at);
      store<f64>(plane, x);
      if ((!isFloat<T>() || isNaN(x)) && !found) found = poisonSource(load<i32>(at)) + 1;
    }
  } else {
    for (; plane != end; plane += 8, at += gap) if (differs<T>(at, load<f64>(plane))) return 1;
  }
  return found;
}

function loadPair<T>(at: usize): v128 {
  return sizeof<T>() == 8 ? v128.load(at) : f64x2.promote_low_f32x4(v128.load64_zero(at));
}

function storePair<T>(at: usize, pair: v128): void {
  if (sizeof<T>() == 8) v128.store(at, pair);
  else v128.store64_lane(at, f32x4.demote_f64x2_zero(pair), 0);
}

/**
 * What `run` does, on `count` pairs of floating-point numbers that are adjacent in the array: two real entries if `im`
 * is 0, else a complex one. It tells whether it met a NaN or a difference, which `run` must then look into.
 */
function runPairs<T>(action: i32, count: i32, re: usize, im: usize, at: usize): bool {
  const end = at + <usize>count * 2 * sizeof<T>();
  let odd = f64x2.splat(0);
  if (im == 0) {
    if (action == PUT) for (; at != end; at += 2 * sizeof<T>(), re += 16) storePair<T>(at, v128.load(re));
    else if (action == TAKE) {
      for (; at != end; at += 2 * sizeof<T>(), re += 16) {
        const pair = loadPair<T>(at);
        v128.store(re, pair);
        odd = v128.or(odd, f64x2.ne(pair, pair));
      }
    } else
      for (; at != end; at += 2 * sizeof<T>(), re += 16) odd = v128.or(odd, f64x2.ne(loadPair<T>(at), v128.load(re)));
    return v128.any_true(odd);
  }
  for (; at != end; at += 2 * sizeof<T>(), re += 8, im += 8) {
    if (action == TAKE) {
      const pair = loadPair<T>(at);
      v128.store64_lane(re, pair, 0);
      v128.store64_lane(im, pair, 1);
      odd = v128.or(odd, f64x2.ne(pair, pair));
    } else {
      const pair = v128.load64_lane(im, v128.load64_zero(re), 1);
      if (action == PUT) storePair<T>(at, pair);
      else odd = v128.or(odd, f64x2.ne(loadPair<T>(at), pair));
    }
  }
  return v128.any_true(odd);
}

// biome-ignore format: one signature
function columns<T>(action: i32, width: i32, array: State, rows: i32, cols: i32, kl: i32, ku: i32, re: i32, im: i32, ld: i32, pattern: i32): i32 {
  const word = array.word;
  const growth = array.growth;
  let origin = array.start;
  let step = array.step;
  const gap = <usize>width * sizeof<T>();
  let found = 0;
  // A whole matrix without padding is one long column.
  if (step == rows && growth == 0 && (ld == rows || action > COMPARE) && kl >= rows - 1 && ku >= cols - 1 && cols > 1) {
    rows *= cols;
    kl = rows;
    cols = 1;
  }
  for (let j = 0; j < cols; j++, origin += step, step += growth) {
    const first = max(0, j - ku);
    const count = min(rows, j + kl + 1) - first;
    if (count <= 0) continue;
    const at = ((<usize>word) << 2) + <usize>(origin + first) * gap;
    if (action <= COMPARE) {
      const x = (<usize>(re + first + j * ld)) << 3;
      const y: usize = width == 2 ? (<usize>(im + first + j * ld)) << 3 : 0;
      let done = 0;
      if (isFloat<T>()) {
        if (!runPairs<T>(action, width == 2 ? count : count >> 1, x, y, at)) done = width == 2 ? count : count & ~1;
      }
      if (done < count) {
        const real = run<T>(action, count - done, x + ((<usize>done) << 3), at + <usize>done * gap, gap);
        const imaginary = width == 2 ? run<T>(action, count, y, at + sizeof<T>(), gap) : 0;
        if (!found) found = real ? real : imaginary;
      }
    }
    if (pattern) poison(<i32>(at >> 2), <i32>((<usize>count * gap) >> 2), pattern);
  }
  return found;
}

/**
 * Walks the entries −ku ≤ i − j ≤ kl of a matrix (planes re and im, leading dimension ld) and of an array together.
 * A `pattern` other than 0 is written over the entries walked. TAKE returns 1 + the source of the first poison that it
 * met, and COMPARE 1 for a difference; else the result is 0.
 */
// biome-ignore format: one signature, and one call a line
export function transfer(action: i32, rule: Rule, array: State, rows: i32, cols: i32, kl: i32, ku: i32, re: i32, im: i32, ld: i32, pattern: i32): i32 {
  if (rule.storage == STRIDED) {
    // It is one row, whose leading dimension is the stride.
    const length = rows;
    rows = min(1, cols);
    cols = length;
    ld = 1;
  }
  if (rule.type == F64) return columns<f64>(action, rule.width, array, rows, cols, kl, ku, re, im, ld, pattern);
  if (rule.type == F32) return columns<f32>(action, rule.width, array, rows, cols, kl, ku, re, im, ld, pattern);
  if (rule.type == I32) return columns<i32>(action, rule.width, array, rows, cols, kl, ku, re, im, ld, pattern);
  return columns<i64>(action, rule.width, array, rows, cols, kl, ku, re, im, ld, pattern);
}
