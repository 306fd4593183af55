/** What every interface has in common when it is given an illegal call. */
import { asColumn, Matrix } from '../../../matgen/matrix/matrix.ts';
import type { Outcome } from '../../call/guarded-call.ts';
import type { Scope } from '../../signature/expression.ts';
import type { Parameter, Routine } from '../../signature/routine.ts';
import { type Fault, fault } from '../../support/finding.ts';
import type { Breach } from './breaches.ts';
import { argumentsFor, describeScope } from './samples.ts';

export function accepted(
  parameter: Parameter,
  { value, scope }: Breach,
  outcome: Outcome,
  call: string,
): Fault | undefined {
  const check = `an illegal ${parameter.label} is refused`;
  const overrun = outcome.faults.find((found) => found.check.startsWith('no write past'));
  if (parameter.role === 'length') {
    if (overrun)
      return fault(
        'workspace',
        `too small an ${parameter.label} is refused`,
        `${call} was accepted, and ${overrun.message}`,
      );
    // A routine may need less than its documentation asks for, but it answers in the first entry.
    return value === 0 ? fault('argument', check, `${call} was accepted`) : undefined;
  }
  // A leading dimension of 0 breaks nothing where the array is empty or unused.
  const isItsArray = overrun?.check.endsWith(` ${parameter.label.replace(/^LD/, '')}`);
  const harmless = parameter.role === 'leading' && scope[parameter.index] === 1 && !isItsArray;
  const told = outcome.info !== 0 ? `: INFO = ${outcome.info}` : '';
  return fault('argument', check, `${call} was accepted${told}`, harmless ? 'warning' : 'error');
}

export function changedAnything(routine: Routine, scope: Scope, { outputs, faults }: Outcome): boolean {
  const given = argumentsFor(routine, scope);
  const differs = (key: string): boolean => {
    const [before, after] = [given[key] as Matrix | number[] | undefined, outputs[key]];
    return before !== undefined && after instanceof Matrix && !after.equals(asColumn(before));
  };
  return Object.keys(outputs).some(differs) || faults.some(({ check }) => check.startsWith('no write'));
}

export const describeBreach = (routine: Routine, { label, index }: Parameter, { value, scope }: Breach): string =>
  `${label} = ${value} (with ${describeScope(routine, scope.with(index, value))})`;
