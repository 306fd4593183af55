// Evaluates a signature's formula, as formula-tree.ts has written it, on the scalars of the current call.
import * as op from './record';
import { stateOf } from './state.as';

declare function log2(x: f64): f64;

@unmanaged
class Node {
  operation: i32;
  x: usize;
  y: usize;
  z: usize;
  constant: f64;
}

function truth(x: f64): bool {
  return abs(x) > 0;
}

export function evaluate(formula: usize): f64 {
  const node = changetype<Node>(formula);
  if (node.operation == op.CONSTANT) return node.constant;
  return node.operation == op.ARGUMENT ? stateOf(<i32>node.x).number : operate(node);
}

export function holds(formula: usize): bool {
  return truth(evaluate(formula));
}

function operate(node: Node): f64 {
  const operation = node.operation;
  const x = evaluate(node.x);
  if (operation == op.CHOICE) return evaluate(truth(x) ? node.y : node.z);
  if (operation < op.EQUAL) {
    if (operation <= op.AND) return truth(x) == (operation == op.OR) ? x : evaluate(node.y);
    if (operation == op.NOT) return f64(!truth(x));
    if (operation == op.FLOOR) return floor(x);
    if (operation == op.CEIL) return ceil(x);
    return operation == op.ABS ? abs(x) : log2(x);
  }
  const y = evaluate(node.y);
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
