/** How CBLAS and LAPACKE tell of an illegal argument, each in its own positions. */
import type { Random } from '../../../matgen/matrix/random.ts';
import type { Caller } from '../../call/caller.ts';
import type { Outcome } from '../../call/guarded-call.ts';
import { abiOf, blamedBy, positionOf } from '../../signature/abi.ts';
import { isCName } from '../../signature/c-interfaces.ts';
import type { Parameter, Routine } from '../../signature/routine.ts';
import { type Fault, fault } from '../../support/finding.ts';
import type { Complaint } from '../../targets/common/target.ts';
import type { Breach } from './breaches.ts';
import { accepted, changedAnything, describeBreach } from './refusals.ts';
import { argumentsFor, legalScope } from './samples.ts';

/** A call by rows is passed on as the transposed one by columns, in which these arguments have changed places. */
function exchanged({ parameters }: Routine): string[][] {
  const has = (name: string): boolean => parameters.some((parameter) => parameter.name === name);
  const updatesMatrix = parameters.some(({ key, spec }) => key === 'a' && spec.write !== false);
  return [
    ['m', 'n'],
    ['kl', 'ku'],
    ...(updatesMatrix ? [['incx', 'incy']] : []),
    ...(has('transb')
      ? [
          ['transa', 'transb'],
          ['lda', 'ldb'],
        ]
      : []),
  ];
}

/** cblas_xerbla is told our own position. Fortran's XERBLA is told Fortran's, in our call or in the one that is passed on. */
function positionsIn(routine: Routine, parameter: Parameter, complaint: Complaint): number[] {
  if (isCName(complaint.routine)) return [positionOf(routine, parameter)];
  const { name, layout } = abiOf(routine.signature);
  const pair =
    name === 'cblas' && layout === 'row' && exchanged(routine).find((names) => names.includes(parameter.name));
  const alike = pair ? routine.parameters.filter((other) => pair.includes(other.name)) : [parameter];
  return alike.map(({ index }) => index + 1);
}

/** LAPACKE returns the position. CBLAS has only a handler, and so has LAPACKE where the Fortran routine has no INFO. */
export function judgeInC(
  routine: Routine,
  parameter: Parameter,
  breach: Breach,
  outcome: Outcome,
  intercepted: boolean | undefined,
): Fault | undefined {
  const { info, complaint } = outcome;
  const { signature } = routine;
  const call = describeBreach(routine, parameter, breach);
  const blamable = breach.blamable.map((position) => routine.parameters[position - 1]);
  const misblamed = (how: string): Fault =>
    fault(
      'argument',
      `an illegal ${parameter.label} is blamed on its position`,
      `${call} is argument ${positionOf(routine, parameter)}, but ${how}`,
    );
  if (info < 0)
    return blamable.some((each) => each === blamedBy(routine, info)) ? undefined : misblamed(`${info} was returned`);
  if (!signature.xerbla) return accepted(parameter, breach, outcome, call);
  if (!complaint) {
    // Each CBLAS may have a handler of its own, which we do not hear.
    const isOwed = intercepted && abiOf(signature).reportsBy === 'returned';
    return isOwed || changedAnything(routine, breach.scope, outcome)
      ? accepted(parameter, breach, outcome, call)
      : undefined;
  }
  return blamable.some((each) => positionsIn(routine, each, complaint).includes(complaint.position))
    ? undefined
    : misblamed(`XERBLA was told ${complaint.position} by ${complaint.routine}`);
}

/** What a norm returns for an illegal layout is written nowhere. */
export const hasLayout = (routine: Routine): boolean =>
  Boolean(routine.signature.abi) &&
  !routine.returns &&
  abiOf(routine.signature).slotsOf(routine, false)[0].by === 'constant';

export function illegalLayout(caller: Caller, random: Random): Fault | undefined {
  const { routine } = caller;
  const scope = legalScope(routine, { least: 2, most: 4 }, random);
  if (!scope) return undefined;
  const outcome = caller.run(argumentsFor(routine, scope), { condition: 'illegal-layout', illegal: 1, patience: 3 });
  const { info, complaint } = outcome;
  const wrong = (how: string): Fault =>
    fault('argument', 'an illegal layout is refused as argument 1', `with neither row- nor column-major order, ${how}`);
  if (abiOf(routine.signature).reportsBy === 'returned') return info === -1 ? undefined : wrong(`${info} was returned`);
  if (changedAnything(routine, scope, outcome)) return wrong('an array was changed');
  // Among Fortran's positions the layout comes before the first.
  const isRight = !complaint || complaint.position === 1 || (complaint.position === 0 && !isCName(complaint.routine));
  return isRight ? undefined : wrong(`XERBLA was told ${complaint.position} by ${complaint.routine}`);
}
