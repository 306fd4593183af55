/** Legal calls made up from a signature alone: random options, small dimensions and harmless arrays. */
import { Matrix } from '../../../matgen/matrix.ts';
import type { Random } from '../../../matgen/random.ts';
import type { Given } from '../../call/scope.ts';
import type { Scope } from '../../signature/expression.ts';
import type { Parameter, Routine } from '../../signature/routine.ts';

const REALS = [1, 2, 0.5, 3];

/** The scalar inputs, leading dimensions and lengths: the arguments that have rules. */
export const ruled = ({ parameters }: Routine): Parameter[] =>
  parameters.filter(
    ({ role, spec }) => role === 'leading' || role === 'length' || (role === 'value' && spec.read !== false),
  );

export interface Wishes {
  /** The range of the dimensions. */
  readonly least: number;
  readonly most: number;
  /** A dimension that is to be 0. */
  readonly zero?: Parameter;
}

function draw(parameter: Parameter, scope: Scope, { least, most, zero }: Wishes, random: Random): number | string {
  const { machine, spec, role } = parameter;
  if (role !== 'value') return parameter.least?.(scope) ?? 1;
  if (spec.letters) return spec.letters[random.integer(0, spec.letters.length - 1)];
  if (machine === 'logical') return random.integer(0, 1);
  if (machine !== 'integer') return parameter.fallback?.(scope) ?? REALS[random.integer(0, REALS.length - 1)];
  if (parameter === zero) return 0;
  if (parameter.fallback && random.uniform() < 0.75) return parameter.fallback(scope);
  const low = parameter.least?.(scope) ?? 1;
  const high = parameter.most?.(scope) ?? Math.max(low, most);
  return random.integer(Math.max(low, Math.min(high, spec.inferred ? least : 1)), high);
}

/** The values of a legal call's scalars, with the least leading dimensions and lengths, if one is soon found. */
export function legalScope(routine: Routine, wishes: Wishes, random: Random): Scope | undefined {
  const inputs = ruled(routine);
  const scope: Scope = routine.parameters.map(({ spec, role }) =>
    role === 'value' && spec.letters ? spec.letters[0] : wishes.least,
  );
  // A rule may refer to a later argument, so each round draws on the values of the one before.
  for (let round = 0; round < 200; round++) {
    for (const input of inputs) if (input.role === 'value') scope[input.index] = draw(input, scope, wishes, random);
    for (const input of inputs) if (input.role !== 'value') scope[input.index] = draw(input, scope, wishes, random);
    if (inputs.every((input) => input.accepts(scope))) return scope;
  }
  return undefined;
}

/** The arguments for these scalars. Matrices are identities, and lists count up from 1, as valid pivots do. */
export function argumentsFor(routine: Routine, scope: Scope): Given {
  const given: Record<string, unknown> = {};
  for (const parameter of routine.parameters) {
    const { role, key, spec, machine, index } = parameter;
    if (spec.read === false) continue;
    if (role === 'value') given[key] = scope[index];
    if (role !== 'array') continue;
    const [rows, cols] = [parameter.rows(scope), parameter.cols(scope)].map((extent) => Math.max(0, extent));
    if (spec.list)
      given[key] = Array.from({ length: rows }, (_, k) =>
        machine === 'logical' ? false : (parameter.fallback?.(scope) ?? k + 1),
      );
    else given[key] = spec.cols === 1 ? Matrix.build(rows, 1, false, () => 1) : Matrix.identity(rows, cols);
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
