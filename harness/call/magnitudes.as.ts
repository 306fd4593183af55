// Tells from the sizes of a call's floating-point inputs whether they are ordinary, extreme, or not finite.
import * as is from './record';
import { count, ruleOf, stateOf } from './state.as';

/** Of one argument. A NaN makes the largest NaN, and the smallest leaves zeros out. */
let largest: f64 = 0;
let smallest: f64 = 0;

function note(x: f64): void {
  largest = max(largest, abs(x));
  if (x != 0) smallest = min(smallest, abs(x));
}

function notePlane(offset: i32, size: i32): void {
  const zero = f64x2.splat(0);
  let most = zero;
  let least = f64x2.splat(Infinity);
  let nan = zero;
  let at = (<usize>offset) << 3;
  for (; size > 1; size -= 2, at += 16) {
    const pair = f64x2.abs(v128.load(at));
    most = f64x2.pmax(most, pair);
    // A zero becomes a NaN, which `pmin` passes over.
    least = f64x2.pmin(least, v128.or(pair, f64x2.eq(pair, zero)));
    nan = v128.or(nan, f64x2.ne(pair, pair));
  }
  if (size) note(load<f64>(at));
  note(v128.any_true(nan) ? NaN : max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1)));
  smallest = min(smallest, min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1)));
}

/**
 * An argument is extreme if the square of its largest entry overflows or underflows, or if any entry is so small that
 * its rounding error is subnormal.
 */
function isExtreme(single: bool): bool {
  const safeMin: f64 = single ? f32.MIN_NORMAL_VALUE : f64.MIN_NORMAL_VALUE;
  const ulp: f64 = single ? f32.EPSILON : f64.EPSILON;
  const root = sqrt(safeMin);
  return largest > 1 / root || (largest > 0 && largest < root) || smallest < safeMin / ulp;
}

export function classify(): i32 {
  let found = is.ORDINARY;
  for (let k = 0; k < count; k++) {
    const rule = ruleOf(k);
    const state = stateOf(k);
    if (rule.type > is.F32 || rule.traits & is.BOUND || !state.reads || state.origin != is.GIVEN) continue;
    largest = 0;
    smallest = Infinity;
    if (rule.role == is.ARRAY) {
      notePlane(state.sourceReal, state.sourceRows * state.sourceCols);
      if (state.sourceImag) notePlane(state.sourceImag, state.sourceRows * state.sourceCols);
    } else {
      note(state.overridden ? state.substitute : state.number);
      note(state.imaginary);
    }
    if (!(largest < Infinity)) return is.NONFINITE;
    if (isExtreme(rule.type == is.F32)) found = is.EXTREME;
  }
  return found;
}
