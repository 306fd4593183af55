/**
 * The small expressions in signatures, such as `"jobz == 'V' ? 1 + 6*n + 2*n*n : 2*n + 1"`: JavaScript's
 * arithmetic, comparisons and logic over the routine's scalar arguments and `complex`, with max, min, abs,
 * floor, ceil and log2.
 */
export type Expression = string | number | boolean;

/** The values of a routine's scalar arguments, by position. A LOGICAL is 0 or 1. */
export type Scope = (number | string)[];

/** A truth value comes out as 0 or 1. */
export interface Formula {
  (scope: Scope): number;
  /** As JavaScript over the scope `s`. */
  readonly source: string;
}

const functions = new Set(['max', 'min', 'abs', 'floor', 'ceil', 'log2']);
const formulas = new Map<Expression, Formula>();

/** Calls evaluate formulas in WebAssembly, so JavaScript compiles one only when a suite asks for its value. */
function formulaOf(source: string): Formula {
  let compiled: ((scope: Scope) => number) | undefined;
  const evaluate = (scope: Scope): number => {
    compiled ??= new Function('s', `return +(${source});`) as Formula;
    return compiled(scope);
  };
  return Object.assign(evaluate, { source });
}

/** Routines share a formula when their arguments line up. */
export function compile(expression: Expression, meaningOf: (name: string) => string): Formula {
  const source =
    typeof expression !== 'string'
      ? expression
      : expression.replace(/'[^']*'|\b[a-z_]\w*/g, (word) => {
          if (word.startsWith("'") || word === 'true' || word === 'false') return word;
          return functions.has(word) ? `Math.${word}` : meaningOf(word);
        });
  let formula = formulas.get(source);
  if (!formula) {
    formula = formulaOf(String(source));
    formulas.set(source, formula);
  }
  return formula;
}
