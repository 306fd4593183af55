/** Breaks each documented argument rule alone, and expects that argument's position in INFO and in XERBLA. */

import { asColumn, Matrix } from '../../../matgen/matrix/matrix.ts';
import { laidOver } from '../../call/call-options.ts';
import type { Outcome } from '../../call/guarded-call.ts';
import type { Test } from '../../kit/index.ts';
import { abiOf, positionOf } from '../../signature/abi.ts';
import { isCName } from '../../signature/c-interfaces.ts';
import { type Parameter, type Routine, routineOf } from '../../signature/routine.ts';
import type { Signature } from '../../signature/signature.ts';
import { type Fault, fault } from '../../support/finding.ts';
import { type Breach, breachesOf, checkedArguments } from './breaches.ts';
import { noProblem } from './no-problem.ts';
import { argumentsFor, describeScope } from './samples.ts';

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
    // A routine may need less than its documentation asks for, but it answers in the first entry.
    return value === 0 ? fault('argument', check, `${call} was accepted`) : undefined;
  }
  // A leading dimension of 0 breaks nothing where the array is empty or unused.
  const harmless = parameter.role === 'leading' && scope[parameter.index] === 1 && !overrun;
  const told = outcome.info !== 0 ? `: INFO = ${outcome.info}` : '';
  return fault('argument', check, `${call} was accepted${told}`, harmless ? 'warning' : 'error');
}

function changedAnything(routine: Routine, { scope }: Breach, { outputs, faults }: Outcome): boolean {
  const given = argumentsFor(routine, scope);
  const differs = (key: string): boolean => {
    const [before, after] = [given[key] as Matrix | number[] | undefined, outputs[key]];
    return before !== undefined && after instanceof Matrix && !after.equals(asColumn(before));
  };
  return Object.keys(outputs).some(differs) || faults.some(({ check }) => check.startsWith('no write'));
}

/** Fortran 77 names had six letters, and some libraries still pass no more. */
const isNamed = ({ name }: Routine, told: string): boolean =>
  name.startsWith(told) && told.length >= Math.min(6, name.length);

/** What nearly every call comes to, and needs no message. */
const isFlawless = (routine: Routine, { index }: Parameter, { info, complaint }: Outcome): boolean =>
  info === -(index + 1) && complaint?.position === index + 1 && isNamed(routine, complaint.routine);

const describeBreach = (routine: Routine, { label, index }: Parameter, { value, scope }: Breach): string =>
  `${label} = ${value} (with ${describeScope(routine, scope.with(index, value))})`;

function judge(
  routine: Routine,
  parameter: Parameter,
  breach: Breach,
  outcome: Outcome,
  intercepted: boolean | undefined,
  demandsXerbla: boolean | undefined,
): Fault | undefined {
  const { info, complaint } = outcome;
  const hasInfo = routine.parameters.some(({ role }) => role === 'info');
  const { label, index } = parameter;
  const call = describeBreach(routine, parameter, breach);
  // Without an INFO, to return with nothing changed is all that tells a refusal.
  if (info >= 0 && !complaint && (hasInfo || changedAnything(routine, breach, outcome)))
    return accepted(parameter, breach, outcome, call);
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
      `${call} ${hasInfo ? `gave INFO = ${info}` : 'returned'} without XERBLA`,
      intercepted && (demandsXerbla || !hasInfo) ? 'error' : 'warning',
    );
  }
  if (isNamed(routine, complaint.routine)) return undefined;
  return fault(
    'argument',
    "XERBLA is given the routine's name",
    `${call}: XERBLA was given "${complaint.routine}"`,
    'warning',
  );
}

/**
 * LAPACKE returns the position. CBLAS tells it to cblas_xerbla, or leaves it to Fortran's XERBLA, which under row-major
 * order hears of another call than ours. So does cblas_xerbla in the reference, which translates the position itself.
 */
function judgeInC(routine: Routine, parameter: Parameter, breach: Breach, outcome: Outcome): Fault | undefined {
  const { info, complaint } = outcome;
  const { reportsBy, layout } = abiOf(routine.signature);
  const call = describeBreach(routine, parameter, breach);
  const blamable = breach.blamable.map((position) => routine.parameters[position - 1]);
  const misblamed = (how: string): Fault =>
    fault(
      'argument',
      `an illegal ${parameter.label} is blamed on its position`,
      `${call} is argument ${positionOf(routine, parameter)}, but ${how}`,
    );
  if (reportsBy === 'returned') {
    if (info >= 0) return accepted(parameter, breach, outcome, call);
    const blamed: Parameter | undefined = routine.parameters[-info - 1];
    return blamable.includes(blamed)
      ? undefined
      : misblamed(
          blamed
            ? `${-positionOf(routine, blamed)} was returned`
            : 'the value that was returned names no other argument',
        );
  }
  if (!complaint)
    return changedAnything(routine, breach, outcome) ? accepted(parameter, breach, outcome, call) : undefined;
  const positions = blamable.map((each) => (isCName(complaint.routine) ? positionOf(routine, each) : each.index + 1));
  return layout === 'row' || positions.includes(complaint.position)
    ? undefined
    : misblamed(`XERBLA was told ${complaint.position} by ${complaint.routine}`);
}

const breaking = noProblem();

export const errorExits = (signature: Signature): Test =>
  breaking
    .each({
      illegal: (_, { precision }) => {
        const routine = routineOf(signature, precision.letter);
        return routine ? checkedArguments(routine).map(({ name }) => name) : [];
      },
    })
    .test(signature, ({ illegal, direct, settings: { level, demandsXerbla } }) => {
      const { caller, expect, intercepted } = direct(signature);
      const { routine } = caller;
      const parameter = checkedArguments(routine).find(({ name }) => name === illegal);
      // LAPACKE's high-level forms have no workspace.
      if (!parameter) return;
      const override = Object.create(null);
      const options = laidOver({ override, illegal: parameter.index + 1, patience: 3 });
      for (const breach of breachesOf(routine, parameter, level)) {
        const given = argumentsFor(routine, breach.scope);
        if (parameter.role === 'array') (given[parameter.key] as unknown[]).splice(-1, 1, breach.value);
        else override[illegal] = breach.value;
        const outcome = caller.run(given, options);
        if (routine.signature.abi) expect.verdict(judgeInC(routine, parameter, breach, outcome));
        else if (isFlawless(routine, parameter, outcome)) expect.verdict(undefined);
        else expect.verdict(judge(routine, parameter, breach, outcome, intercepted, demandsXerbla));
      }
    });
