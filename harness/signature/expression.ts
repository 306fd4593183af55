/**
 * The small expressions in signatures, such as `"jobz == 'V' ? 1 + 6*n + 2*n*n : 2*n + 1"`: JavaScript's
 * arithmetic, comparisons and logic over the routine's scalar arguments, `complex` and `single`, with max, min, abs,
 * floor, ceil and log2. A complex scalar stands for its real part, but in `nonzero(alpha)`. For `version` see releases.ts.
 */
export type Expression = string | number | boolean;

/** The values of a routine's scalar arguments, by position. A LOGICAL is 0 or 1. */
export type Scope = (number | string)[];

/** An expression whose names have been looked up. call/formula.ts gives its value. */
export interface Formula {
  /** With `s[k]` for the argument at position k. */
  readonly source: string;
  /** Those positions. */
  readonly uses: readonly number[];
}

const functions = new Set(['max', 'min', 'abs', 'floor', 'ceil', 'log2', 'nonzero', 'version', 'true', 'false']);
const formulas = new Map<string, Formula>();

/** `meaningOf` gives a name's position, or a constant. Routines share a formula when their arguments line up. */
export function compile(expression: Expression, meaningOf: (name: string) => number | boolean): Formula {
  const uses: number[] = [];
  const source = String(expression).replace(/'[^']*'|\b[a-z_]\w*/g, (word) => {
    if (word.startsWith("'") || functions.has(word)) return word;
    const meaning = meaningOf(word);
    if (typeof meaning === 'boolean') return String(meaning);
    uses.push(meaning);
    return `s[${meaning}]`;
  });
  const formula = formulas.get(source) ?? { source, uses };
  formulas.set(source, formula);
  return formula;
}
