/** Finds calls that break the rules of one argument, and of as few others as can be. */
import { precisions } from '../../../matgen/matrix/precision.ts';
import { Random } from '../../../matgen/matrix/random.ts';
import { accepts, byNewestRules, evaluate, evaluateAny } from '../../call/formula.ts';
import type { Level } from '../../kit/settings.ts';
import type { Scope } from '../../signature/expression.ts';
import { dependsOnVersion } from '../../signature/releases.ts';
import { type Parameter, type Routine, routineOf } from '../../signature/routine.ts';
import { isUnused } from './c-probes.ts';
import { legalScope, perRoutine, ruled } from './samples.ts';

/** Legal calls that are searched for ways to break one argument. */
const SEARCHED = { quick: 8, standard: 16, stress: 64 };

/** How many ways of breaking one argument are tried. */
const TRIED = { quick: 3, standard: 6, stress: 32 };

/** With the scalars, the lists of reals that have a least value, such as scale factors. One entry stands for them. */
const breakable = perRoutine((routine) =>
  ruled(routine).concat(
    routine.parameters.filter(
      ({ role, spec, least }) => role === 'array' && spec.element === 'real' && spec.read && least,
    ),
  ),
);

/** The arguments whose rules the routine promises to check. */
export const checkedArguments: (routine: Routine) => readonly Parameter[] = perRoutine((routine) => {
  const info = routine.parameters.find(({ role }) => role === 'info');
  if (info ? info.spec.unchecked : !routine.signature.xerbla) return [];
  return breakable(routine).filter(({ spec, least, legal }) => !spec.unchecked && (spec.letters || least || legal));
});

/** The k-th legal call of a routine. All its arguments share them, so they come from a stream of the routine's own. */
const legalCalls = perRoutine((routine) => {
  const random = new Random([1, 2, 3, 5], precisions.d);
  const scopes: (Scope | undefined)[] = [];
  return (k: number): Scope | undefined => {
    while (scopes.length <= k) scopes.push(legalScope(routine, { least: 2, most: 6 }, random));
    return scopes[k];
  };
});

/** Values on the wrong side of each of an argument's rules. Not all need be illegal. */
function suspects({ spec, least, most, legal, role, machine }: Parameter, scope: Scope): string | number[] {
  if (spec.letters) return `/${spec.letters}`;
  if (spec.refusesNaN) return [Number.NaN];
  const low = evaluateAny(least, scope);
  if (role === 'array') return [Math.ceil(low ?? 0) - 1];
  // A least leading dimension of 0 stands for no rule at all.
  if (role === 'leading' && low === 0) return [];
  // −1 for a length is a query.
  if (role === 'length') return spec.rows === undefined || !low ? [0] : [low - 1, 0];
  const values = low === undefined ? [] : [low - 1];
  if (most) values.push(evaluate(most, scope) + 1);
  return legal ? values.concat(machine === 'integer' ? [-1, 0, 1, 2, 3, 7] : [-1, 0, 1, 0.5]) : values;
}

export interface Breach {
  /** A legal call, and the value that breaks it. */
  readonly scope: Scope;
  readonly value: number | string;
  /** The positions that may be blamed: the argument's own, and those whose rules cannot hold once it is broken. */
  readonly blamable: readonly number[];
}

/** The positions whose rules fail with this value for the parameter, if its own do. */
function blamed(inputs: readonly Parameter[], parameter: Parameter, scope: Scope, value: Scope[number]): number[] {
  const positions: number[] = [];
  const legal = scope[parameter.index];
  scope[parameter.index] = value;
  if (!accepts(parameter, scope))
    for (const input of inputs) if (!accepts(input, scope)) positions.push(input.index + 1);
  scope[parameter.index] = legal;
  return positions;
}

/** The other options of a call, as a word. */
function optionsOf(inputs: readonly Parameter[], parameter: Parameter, scope: Scope): string {
  let word = '';
  for (const input of inputs) if (input.spec.letters && input !== parameter) word += scope[input.index];
  return word;
}

/** For each way of breaking the argument and each choice of options the cleanest breach; one of every way comes first. */
function search(routine: Routine, parameter: Parameter, level: Level): Breach[] {
  const inputs = breakable(routine);
  const affected = inputs.filter(
    (input) =>
      input === parameter ||
      [input.referenced, input.read, input.legal, input.least, input.most].some((rule) =>
        rule?.uses.includes(parameter.index),
      ),
  );
  const isVersioned = [parameter.legal, parameter.least, parameter.most].some(dependsOnVersion);
  const legalCall = legalCalls(routine);
  const ways: Map<string, Breach>[] = [];
  // An argument that few calls refer to, such as a scale factor, takes a longer search.
  for (let k = 0; k < SEARCHED[level] * (ways.length > 0 ? 1 : 16); k++) {
    const scope = legalCall(k);
    if (!scope) break;
    if (isUnused(parameter, routine, scope)) continue;
    const options = optionsOf(inputs, parameter, scope);
    // A library may accept what a later version makes legal.
    const values = byNewestRules(() => suspects(parameter, scope));
    for (let way = 0; way < values.length; way++) {
      const best = ways[way]?.get(options)?.blamable.length ?? Infinity;
      if (best === 1) continue;
      const blame = (): number[] => blamed(affected, parameter, scope, values[way]);
      const blamable = isVersioned && byNewestRules(blame).length === 0 ? [] : blame();
      if (blamable.length === 0 || blamable.length >= best) continue;
      ways[way] ??= new Map();
      ways[way].set(options, { scope, value: values[way], blamable });
    }
  }
  const rounds: Breach[][] = [];
  for (const way of ways) {
    let round = 0;
    for (const breach of way?.values() ?? []) {
      rounds[round] ??= [];
      rounds[round++].push(breach);
    }
  }
  return rounds.flat();
}

const found = perRoutine(() => new Map<string, Breach[]>());

/** The rules do not depend on the width of the numbers, so a single-precision routine has its double's breaches. */
export function breachesOf(routine: Routine, { index }: Parameter, level: Level): readonly Breach[] {
  const double = routineOf(routine.signature, routine.precision.complex ? 'z' : 'd') ?? routine;
  const known = found(double);
  const breaches = known.get(level + index) ?? search(double, double.parameters[index], level).slice(0, TRIED[level]);
  known.set(level + index, breaches);
  return breaches;
}
