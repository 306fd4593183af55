/** Writes a formula into the WebAssembly memory, as the tree that formula.as.ts evaluates. */
import { heap } from '../../matgen/matrix/arena.ts';
import type { Formula, Scope } from '../signature/expression.ts';
import type { Parameter } from '../signature/routine.ts';
import { keep, words } from '../targets/common/memory.ts';
import { frameKernels, numberOf, scratchAt } from './memory.ts';
import * as op from './record.ts';

/** By rising precedence. */
const INFIX: readonly Record<string, number | undefined>[] = [
  { '||': op.OR },
  { '&&': op.AND },
  { '==': op.EQUAL, '!=': op.UNEQUAL },
  { '<': op.BELOW, '<=': op.AT_MOST, '>': op.ABOVE, '>=': op.AT_LEAST },
  { '+': op.PLUS, '-': op.MINUS },
  { '*': op.TIMES, '/': op.OVER, '%': op.REMAINDER },
];
const FUNCTIONS: Record<string, number | undefined> = {
  floor: op.FLOOR,
  ceil: op.CEIL,
  abs: op.ABS,
  log2: op.LOG2,
  nonzero: op.NONZERO,
  min: op.MIN,
  max: op.MAX,
};
const TOKEN = /'.'|s\[\d+\]|[\w.]+(?:(?<=\de)[-+]\d+)?|[=!<>]=|&&|\|\||\S/g;

function node(operation: number, x = 0, y = 0, z = 0, constant = 0): number {
  const word = keep(op.NODE_WORDS);
  words[word] = operation;
  words[word + 1] = x;
  words[word + 2] = y;
  words[word + 3] = z;
  heap[word / 2 + 2] = constant;
  return 4 * word;
}

const constantNode = (value: number): number => node(op.CONSTANT, 0, 0, 0, value);

/** All formulas share it. */
const versionNode = constantNode(Number.NaN);
const VERSION = versionNode / 8 + 2;

/** The version whose rules are in force, as signature/releases.ts numbers it. */
export const heldVersion = (): number => heap[VERSION];

export function holdTo(version: number): void {
  heap[VERSION] = version;
}

/** Works something out by the newest rules. */
export function byNewestRules<T>(work: () => T): T {
  const held = heldVersion();
  holdTo(Infinity);
  try {
    return work();
  } finally {
    holdTo(held);
  }
}

function parse(source: string): number {
  const tokens = source.match(TOKEN) ?? [];
  let at = 0;
  const refuse = (): never => {
    throw new Error(`the formula "${source}" has "${tokens[at - 1] ?? ''}" where it cannot stand`);
  };
  const skip = (token: string): unknown => tokens[at++] === token || refuse();

  function operand(): number {
    const token = tokens[at++] ?? refuse();
    if (token === '!') return node(op.NOT, operand());
    if (token === '-') return node(op.MINUS, constantNode(0), operand());
    if (token.startsWith('s[')) return node(op.ARGUMENT, Number(token.slice(2, -1)));
    if (token.startsWith("'")) return constantNode(token.charCodeAt(1));
    if (token === 'version') return versionNode;
    if (token === 'true' || token === 'false') return constantNode(Number(token === 'true'));
    const operation = FUNCTIONS[token];
    if (token !== '(' && !operation) return Number.isNaN(Number(token)) ? refuse() : constantNode(Number(token));
    if (operation) skip('(');
    let tree = choice();
    if (operation && operation < op.MIN) tree = node(operation, tree);
    else for (; operation && tokens[at] === ','; tree = node(operation, tree, choice())) at++;
    skip(')');
    return tree;
  }

  function infix(least: number): number {
    let tree = operand();
    for (let level = INFIX.length - 1; level >= least; level--)
      while (INFIX[level][tokens[at]]) tree = node(INFIX[level][tokens[at++]] ?? 0, tree, infix(level + 1));
    return tree;
  }

  function choice(): number {
    const condition = infix(0);
    if (tokens[at] !== '?') return condition;
    at++;
    const yes = choice();
    skip(':');
    return node(op.CHOICE, condition, yes, choice());
  }

  const tree = choice();
  return at++ === tokens.length ? tree : refuse();
}

const trees = new Map<Formula, number>();

/** The byte address of a formula's tree, or 0 for no formula. */
export function treeOf(formula: Formula | undefined): number {
  if (!formula) return 0;
  let tree = trees.get(formula);
  if (tree === undefined) {
    tree = parse(formula.source);
    trees.set(formula, tree);
  }
  return tree;
}

/** A truth value comes out as 0 or 1. */
export function evaluate(formula: Formula, scope: Scope): number {
  for (const index of formula.uses) {
    const value = scope[index];
    heap[scratchAt(index) / 2 + numberOf.number] = typeof value === 'string' ? value.charCodeAt(0) : value;
  }
  return frameKernels.evaluate(treeOf(formula), scratchAt(0));
}

export const evaluateAny = (formula: Formula | undefined, scope: Scope): number | undefined =>
  formula && evaluate(formula, scope);

/** Whether the value of this scalar input keeps its rules. */
export function accepts({ referenced, read, legal, least, most, spec, index }: Parameter, scope: Scope): boolean {
  if (!evaluate(referenced, scope) || !evaluate(read, scope)) return true;
  if (legal && !evaluate(legal, scope)) return false;
  const value = scope[index];
  if (typeof value === 'string') return spec.letters?.includes(value) ?? false;
  return !(least && value < evaluate(least, scope)) && !(most && value > evaluate(most, scope));
}
