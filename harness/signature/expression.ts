/**
 * The small expressions in signatures, such as `"jobz == 'V' ? 1 + 6*n + 2*n*n : 2*n + 1"`: JavaScript over the
 * routine's scalar arguments, `complex`, `single`, and max, min, abs, floor, ceil and log2.
 */
export type Expression = string | number | boolean;

/** The values of a routine's scalar arguments, by position. A LOGICAL is 0 or 1. */
export type Scope = (number | string)[];

/** A truth value comes out as 0 or 1. */
export type Formula = (scope: Scope) => number;

const functions = new Set(['max', 'min', 'abs', 'floor', 'ceil', 'log2']);
const compiled = new Map<string, Formula>();

/** Routines share a compiled formula when their arguments line up, which spares the JIT most of its work. */
export function compile(expression: Expression, meaningOf: (name: string) => string): Formula {
  const source = String(expression).replace(/'[^']*'|\b[a-z_]\w*/g, (word) => {
    if (word.startsWith("'") || word === 'true' || word === 'false') return word;
    return functions.has(word) ? `Math.${word}` : meaningOf(word);
  });
  let formula = compiled.get(source);
  if (!formula) {
    formula = new Function('s', `return +(${source});`) as Formula;
    compiled.set(source, formula);
  }
  return formula;
}
