/** Breaks each documented argument rule alone, and expects that argument's position in INFO and in XERBLA. */
import type { Random } from '../../../matgen/random.ts';
import type { Outcome } from '../../call/guarded-call.ts';
import { type Fault, fault } from '../../finding.ts';
import type { Scope } from '../../signature/expression.ts';
import { type Parameter, type Routine, routineOf } from '../../signature/routine.ts';
import type { Signature } from '../../signature/signature.ts';
import type { Test } from '../../suite/index.ts';
import { argumentsFor, describeScope, legalScope, ruled } from './samples.ts';
import { unposed } from './unposed.ts';

/** Legal calls that are searched for ways to break one argument, and how many of those ways are tried. */
const SEARCHED = { quick: 8, standard: 16, stress: 64 };
const TRIED = { quick: 3, standard: 6, stress: 32 };

/** With the scalars, the lists of reals that have a least value, such as scale factors. One entry stands for them. */
const breakable = (routine: Routine): Parameter[] => [
  ...ruled(routine),
  ...routine.parameters.filter(
    ({ role, spec, least }) => role === 'array' && spec.element === 'real' && spec.read && least,
  ),
];

/** The arguments whose rules the routine promises to check. */
export function checkedArguments(routine: Routine): Parameter[] {
  const info = routine.parameters.find(({ role }) => role === 'info');
  if (info ? info.spec.unchecked : !routine.signature.xerbla) return [];
  return breakable(routine).filter(({ spec, least, legal }) => !spec.unchecked && (spec.letters || least || legal));
}

/** Values on the wrong side of each of an argument's rules. Not all need be illegal. */
function suspects({ spec, least, most, legal, role, machine }: Parameter, scope: Scope): (number | string)[] {
  if (spec.letters) return ['/', ...spec.letters];
  if (role === 'array') return [Math.ceil(least?.(scope) ?? 0) - 1];
  // A least leading dimension of 0 stands for no rule at all.
  if (role === 'leading' && least?.(scope) === 0) return [];
  if (role === 'length') return spec.rows === undefined ? [0] : [(least?.(scope) ?? 1) - 1, 0];
  const edges = [...(least ? [least(scope) - 1] : []), ...(most ? [most(scope) + 1] : [])];
  return legal ? [...edges, -1, 0, 1, ...(machine === 'integer' ? [2, 3, 7] : [0.5])] : edges;
}

interface Breach {
  readonly scope: Scope;
  readonly value: number | string;
  /** The positions that may be blamed: the argument's own, and those whose rules cannot hold once it is broken. */
  readonly blamable: readonly number[];
}

function breaches(routine: Routine, parameter: Parameter, searched: number, random: Random): Breach[] {
  const inputs = breakable(routine);
  const found = new Map<string, Breach>();
  // An argument that few calls refer to, such as a scale factor, takes a longer search.
  for (let k = 0; k < searched * (found.size > 0 ? 1 : 16); k++) {
    const scope = legalScope(routine, { least: 2, most: 6 }, random);
    if (!scope) break;
    const options = inputs
      .map(({ index, spec, role }) =>
        spec.letters && role === 'value' && index !== parameter.index ? scope[index] : '',
      )
      .join('');
    for (const [way, value] of suspects(parameter, scope).entries()) {
      const broken = scope.with(parameter.index, value);
      // −1 for a length is a query.
      if (parameter.accepts(broken) || (parameter.role === 'length' && value === -1)) continue;
      const blamable = inputs.filter((input) => !input.accepts(broken)).map(({ index }) => index + 1);
      const key = `${way} ${options}`;
      if (blamable.length < (found.get(key)?.blamable.length ?? Infinity)) found.set(key, { scope, value, blamable });
    }
  }
  // One breach of each way comes before a second of any.
  const seen = new Map<string, number>();
  const ranked = [...found].map(([key, breach]) => {
    const [way] = key.split(' ');
    seen.set(way, (seen.get(way) ?? 0) + 1);
    return { breach, rank: 1000 * (seen.get(way) ?? 0) + breach.blamable.length };
  });
  return ranked.sort((x, y) => x.rank - y.rank).map(({ breach }) => breach);
}

function accepted(parameter: Parameter, { value, scope }: Breach, outcome: Outcome, call: string): Fault | undefined {
  const check = `an illegal ${parameter.label} is refused`;
  const overrun = outcome.faults.find((found) => found.check.startsWith('no write past'));
  if (parameter.role === 'length') {
    if (overrun)
      return fault(
        'workspace',
        `too small an ${parameter.label} is refused`,
        `${call} was accepted, and ${overrun.message}`,
      );
    // A routine may need less than its documentation asks for.
    return value === 0 ? fault('argument', check, `${call} was accepted`, 'warning') : undefined;
  }
  // A leading dimension of 0 breaks nothing where the array is empty or unused.
  const harmless = parameter.role === 'leading' && scope[parameter.index] === 1 && !overrun;
  return fault('argument', check, `${call} was accepted: INFO = ${outcome.info}`, harmless ? 'warning' : 'error');
}

function judge(
  routine: Routine,
  parameter: Parameter,
  breach: Breach,
  outcome: Outcome,
  intercepted: boolean | undefined,
): Fault | undefined {
  const { info, complaint } = outcome;
  const hasInfo = routine.parameters.some(({ role }) => role === 'info');
  const { label, index } = parameter;
  const call = `${label} = ${breach.value} (with ${describeScope(routine, breach.scope.with(index, breach.value))})`;
  if (info >= 0 && !complaint) return hasInfo || intercepted ? accepted(parameter, breach, outcome, call) : undefined;
  const blamed = [...(hasInfo ? [-info] : []), ...(complaint ? [complaint.position] : [])];
  if (!blamed.every((position) => breach.blamable.includes(position) && position === blamed[0])) {
    const told = complaint ? `, XERBLA was told ${complaint.position} by ${complaint.routine}` : '';
    return fault(
      'argument',
      `an illegal ${label} is blamed on its position`,
      `${call} is argument ${index + 1}, but INFO = ${info}${told}`,
    );
  }
  if (!complaint) {
    if (intercepted === false) return undefined;
    return fault(
      'argument',
      'XERBLA is called for an illegal argument',
      `${call} gave INFO = ${info} without XERBLA`,
      intercepted ? 'error' : 'warning',
    );
  }
  // Fortran 77 names had six letters, and some libraries still pass no more.
  if (routine.name.startsWith(complaint.routine) && complaint.routine.length >= Math.min(6, routine.name.length))
    return undefined;
  return fault(
    'argument',
    "XERBLA is given the routine's name",
    `${call}: XERBLA was given "${complaint.routine}"`,
    'warning',
  );
}

export const errorExits = (signature: Signature): Test =>
  unposed
    .each({
      illegal: (_, { precision }) => {
        const routine = routineOf(signature, precision.letter);
        return routine ? checkedArguments(routine).map(({ name }) => name) : [];
      },
    })
    .test(signature, ({ illegal, direct, random, settings: { level } }) => {
      const { caller, expect, intercepted } = direct(signature);
      const { routine } = caller;
      const parameter = breakable(routine).find(({ name }) => name === illegal) as Parameter;
      for (const breach of breaches(routine, parameter, SEARCHED[level], random).slice(0, TRIED[level])) {
        const manner = { override: { [illegal]: breach.value }, illegal: parameter.index + 1, patience: 3 };
        const given = argumentsFor(routine, breach.scope);
        const list = parameter.role === 'array' && {
          [parameter.key]: (given[parameter.key] as unknown[]).with(-1, breach.value),
        };
        const outcome = caller.run({ ...given, ...list }, manner);
        expect.verdict(judge(routine, parameter, breach, outcome, intercepted));
      }
    });
