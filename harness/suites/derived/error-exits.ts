/** Breaks each documented argument rule alone, and expects that argument's position in INFO and in XERBLA. */

import { laidOver } from '../../call/call-options.ts';
import type { Outcome } from '../../call/guarded-call.ts';
import type { Test } from '../../kit/index.ts';
import type { Parameter, Routine } from '../../signature/routine.ts';
import type { Signature } from '../../signature/signature.ts';
import { type Fault, fault } from '../../support/finding.ts';
import { LibraryRefused } from '../../targets/common/target.ts';
import { type Breach, breachesOf, checkedArguments } from './breaches.ts';
import { hasLayout, illegalLayout, judgeInC } from './c-error-exits.ts';
import { noProblem } from './no-problem.ts';
import { ownRoutine } from './own-routine.ts';
import { accepted, changedAnything, describeBreach } from './refusals.ts';
import { argumentsFor } from './samples.ts';

/** Fortran 77 names had six letters, and some libraries still pass no more. */
const isNamed = ({ name }: Routine, told: string): boolean =>
  name.startsWith(told) && told.length >= Math.min(6, name.length);

/** What nearly every call comes to, and needs no message. */
const isFlawless = (routine: Routine, { index }: Parameter, { info, complaint }: Outcome): boolean =>
  info === -(index + 1) && complaint?.position === index + 1 && isNamed(routine, complaint.routine);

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
  if (info >= 0 && !complaint && (hasInfo || changedAnything(routine, breach.scope, outcome)))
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

/** An exception names no position, so any that refuses will do. */
function unlessRefused(call: () => Outcome): Outcome | undefined {
  try {
    return call();
  } catch (error) {
    if (error instanceof LibraryRefused) return undefined;
    throw error;
  }
}

const breaking = noProblem();

export const errorExits = (signature: Signature): Test =>
  breaking
    .each({
      illegal: (_, settings) => {
        const routine = ownRoutine(signature, settings);
        if (!routine) return [];
        return [...(hasLayout(routine) ? ['layout'] : []), ...checkedArguments(routine).map(({ name }) => name)];
      },
    })
    .test(signature, ({ illegal, direct, random, settings: { level, demandsXerbla } }) => {
      const { caller, expect, intercepted } = direct(signature);
      const { routine } = caller;
      const parameter = checkedArguments(routine).find(({ name }) => name === illegal);
      if (!parameter) return void expect.verdict(illegalLayout(caller, random));
      const override = Object.create(null);
      const options = laidOver({ override, illegal: parameter.index + 1, patience: 3 });
      for (const breach of breachesOf(routine, parameter, level)) {
        const given = argumentsFor(routine, breach.scope);
        if (parameter.role === 'array') (given[parameter.key] as unknown[]).splice(-1, 1, breach.value);
        else override[illegal] = breach.value;
        const outcome = unlessRefused(() => caller.run(given, options));
        if (!outcome) expect.verdict(undefined);
        else if (routine.signature.abi) expect.verdict(judgeInC(routine, parameter, breach, outcome, intercepted));
        else if (isFlawless(routine, parameter, outcome)) expect.verdict(undefined);
        else expect.verdict(judge(routine, parameter, breach, outcome, intercepted, demandsXerbla));
      }
    });
