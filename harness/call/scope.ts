/** From the few arguments that a suite gives to the values of all the scalar ones. */
import type { Complex } from '../../matgen/complex.ts';
import { Matrix } from '../../matgen/matrix.ts';
import type { Scope } from '../signature/expression.ts';
import type { Parameter, Routine } from '../signature/routine.ts';

export type Given = Readonly<Record<string, unknown>>;

/** A suite broke a routine's documented rules: our fault, or that of a case id that names no legal call. */
export class IllegalCall extends Error {}

/** The arrays that have this dimension as their rows or columns. */
function witnesses(routine: Routine, size: Parameter): { key: string; rows: boolean }[] {
  return routine.parameters
    .filter(({ role, spec }) => role === 'array' && spec.read !== false)
    .flatMap(({ key, spec }) => [
      ...(spec.rows === size.key ? [{ key, rows: true }] : []),
      ...(spec.cols === size.key ? [{ key, rows: false }] : []),
    ]);
}

/** The function that works out a routine's scope. Leading dimensions and lengths get their least values. */
export function scopeMaker(routine: Routine): (given: Given) => Scope {
  const { parameters, name } = routine;
  const values = parameters.filter(({ role }) => role === 'value');
  const inputs = values.filter(({ spec }) => spec.read !== false);
  const extents = parameters.filter(({ role }) => role === 'leading' || role === 'length');
  const shapes = inputs.map((input) => (input.spec.inferred ? witnesses(routine, input) : []));
  const blank: Scope = parameters.map(({ spec, role }) => (role === 'value' && spec.letters ? ' ' : 0));
  // A string at the end gives every scope one kind of array, and the last array a next entry to look at.
  blank.push('');
  const absent: Parameter[] = [];

  function inferred(k: number, given: Given): number | undefined {
    for (const { key, rows } of shapes[k]) {
      const array = given[key];
      if (array instanceof Matrix) return rows ? array.rows : array.cols;
      if (array) return rows ? (array as number[]).length : 1;
    }
    return undefined;
  }

  return (given) => {
    const scope = blank.slice();
    let absentCount = 0;
    for (let k = 0; k < inputs.length; k++) {
      const input = inputs[k];
      const value = given[input.key] ?? (input.spec.letters ? input.spec.fallback : inferred(k, given));
      if (value === undefined) absent[absentCount++] = input;
      else if (typeof value === 'object') scope[input.index] = (value as Complex).re;
      else scope[input.index] = typeof value === 'string' ? value : Number(value);
    }
    for (let k = 0; k < absentCount; k++) {
      const input = absent[k];
      if (input.fallback) scope[input.index] = input.fallback(scope);
      else if (input.referenced(scope) && input.read(scope))
        throw new Error(`${name}: the argument ${input.key} is missing`);
    }
    for (const extent of extents) scope[extent.index] = extent.least?.(scope) ?? 1;
    for (const input of inputs) {
      if (!input.accepts(scope)) throw new IllegalCall(`${name}: ${input.label} = ${scope[input.index]} is not legal`);
    }
    return scope;
  };
}
