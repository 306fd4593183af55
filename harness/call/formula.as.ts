// Evaluates a signature's formula, as formula.ts has written it, on the scalars of the current call.
import * as op from './record';
import { addressOf, stateOf, swapStates } from './state.as';

declare function log2(x: f64): f64;

function truth(x: f64): bool {
  return abs(x) > 0;
}

@unmanaged
export class Formula {
  operation: i32;
  x: Formula;
  y: Formula;
  z: Formula;
  constant: f64;

  // Most formulas are a constant, and should cost no call.
  @inline
  value(): f64 {
    return this.operation == op.CONSTANT ? this.constant : operate(this);
  }

  @inline
  holds(): bool {
    return truth(this.value());
  }
}

function operate(node: Formula): f64 {
  const operation = node.operation;
  if (operation == op.ARGUMENT) return stateOf(changetype<i32>(node.x)).number;
  const x = node.x.value();
  if (operation == op.CHOICE) return (truth(x) ? node.y : node.z).value();
  if (operation < op.EQUAL) {
    if (operation <= op.AND) return truth(x) == (operation == op.OR) ? x : node.y.value();
    if (operation == op.NOT) return f64(!truth(x));
    if (operation == op.NONZERO) return f64(x != 0 || stateOf(changetype<i32>(node.x.x)).imaginary != 0);
    if (operation == op.FLOOR) return floor(x);
    if (operation == op.CEIL) return ceil(x);
    return operation == op.ABS ? abs(x) : log2(x);
  }
  const y = node.y.value();
  if (operation == op.EQUAL) return f64(x == y);
  if (operation == op.MAX) return max(x, y);
  if (operation == op.TIMES) return x * y;
  if (operation == op.PLUS) return x + y;
  if (operation == op.MINUS) return x - y;
  if (operation == op.MIN) return min(x, y);
  if (operation == op.UNEQUAL) return f64(x != y);
  if (operation == op.BELOW) return f64(x < y);
  if (operation == op.AT_MOST) return f64(x <= y);
  if (operation == op.ABOVE) return f64(x > y);
  if (operation == op.AT_LEAST) return f64(x >= y);
  return operation == op.OVER ? x / y : x % y;
}

/** On the scalars of other states than the current call's. */
export function evaluate(address: usize, statesWord: i32): f64 {
  const own = swapStates(addressOf(statesWord));
  const value = changetype<Formula>(address).value();
  swapStates(own);
  return value;
}
