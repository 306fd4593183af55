/** Legal calls made up from a signature alone: random options, small dimensions and harmless arrays. */
import { Matrix } from '../../../matgen/matrix/matrix.ts';
import type { Random } from '../../../matgen/matrix/random.ts';
import { accepts, evaluate, evaluateAny } from '../../call/formula.ts';
import type { Given } from '../../call/guarded-call.ts';
import type { Scope } from '../../signature/expression.ts';
import type { Parameter, Routine } from '../../signature/routine.ts';

const REALS = [1, 2, 0.5, 3];

/** Works something out once for each routine. */
export function perRoutine<T>(make: (routine: Routine) => T): (routine: Routine) => T {
  const known = new Map<Routine, T>();
  return (routine) => {
    if (!known.has(routine)) known.set(routine, make(routine));
    return known.get(routine) as T;
  };
}

/** The scalar inputs, leading dimensions and lengths: the arguments that have rules. */
export const ruled: (routine: Routine) => readonly Parameter[] = perRoutine(({ parameters }) =>
  parameters.filter(
    ({ role, spec }) => role === 'leading' || role === 'length' || (role === 'value' && spec.read !== false),
  ),
);

export interface Wishes {
  /** The range of the dimensions. */
  readonly least: number;
  readonly most: number;
  /** A dimension that is to be 0. */
  readonly zero?: Parameter;
}

function draw(parameter: Parameter, scope: Scope, { least, most, zero }: Wishes, random: Random): number | string {
  const { machine, spec } = parameter;
  if (spec.letters) return spec.letters[random.integer(0, spec.letters.length - 1)];
  if (machine === 'logical') return random.integer(0, 1);
  if (machine !== 'integer')
    return evaluateAny(parameter.fallback, scope) ?? REALS[random.integer(0, REALS.length - 1)];
  if (parameter === zero) return 0;
  if (parameter.fallback && random.uniform() < 0.75) return evaluate(parameter.fallback, scope);
  const low = evaluateAny(parameter.least, scope) ?? 1;
  const high = evaluateAny(parameter.most, scope) ?? Math.max(low, most);
  return random.integer(Math.max(low, Math.min(high, spec.inferred ? least : 1)), high);
}

/** The values of a legal call's scalars, with the least leading dimensions and lengths, if one is soon found. */
export function legalScope(routine: Routine, wishes: Wishes, random: Random): Scope | undefined {
  const inputs = ruled(routine);
  const scope: Scope = routine.parameters.map(({ spec, role }) => (role === 'value' && spec.letters?.[0]) || 2);
  // A rule may refer to a later argument, so each round draws on the values of the one before.
  for (let round = 0; round < 200; round++) {
    for (const input of inputs) if (input.role === 'value') scope[input.index] = draw(input, scope, wishes, random);
    for (const input of inputs) if (input.role !== 'value') scope[input.index] = evaluateAny(input.least, scope) ?? 1;
    if (inputs.every((input) => accepts(input, scope) && evaluateAny(input.assumed, scope) !== 0)) return scope;
  }
  return undefined;
}

/** A matrix is an identity, a vector holds ones, and a list counts up from 1, as valid pivots do. */
function harmless(parameter: Parameter, scope: Scope): Matrix | (number | boolean)[] {
  const { spec, machine } = parameter;
  const rows = Math.max(0, evaluate(parameter.rows, scope));
  if (!spec.list && spec.cols !== 1) return Matrix.identity(rows, Math.max(0, evaluate(parameter.cols, scope)));
  const same = machine === 'logical' ? false : spec.list ? evaluateAny(parameter.fallback, scope) : 1;
  const list = [];
  for (let k = 1; k <= rows; k++) list.push(same ?? k);
  return list;
}

/** The arguments for these scalars. */
export function argumentsFor(routine: Routine, scope: Scope): Given {
  const given: Record<string, unknown> = {};
  for (const parameter of routine.parameters) {
    const { role, key, spec, index } = parameter;
    if (spec.read === false) continue;
    if (role === 'value') given[key] = scope[index];
    else if (role === 'array') given[key] = harmless(parameter, scope);
  }
  return given;
}

/** The scalars of a call, for a message. */
export function describeScope(routine: Routine, scope: Scope): string {
  const shown = ruled(routine).filter(
    ({ role, machine }) => role === 'value' && machine !== 'f64' && machine !== 'f32',
  );
  return shown.map(({ label, index }) => `${label} = ${scope[index]}`).join(', ');
}
