/** What only LAPACKE has: its search for NaN, and leading dimensions that it checks itself. Both are tried on a source test's calls. */
import { asColumn, Matrix } from '../../../matgen/matrix/matrix.ts';
import type { CallOptions } from '../../call/call-options.ts';
import { evaluate, evaluateAny } from '../../call/formula.ts';
import type { Given, Outcome } from '../../call/guarded-call.ts';
import type { Context } from '../../kit/index.ts';
import { abiOf, blamedBy, positionOf } from '../../signature/abi.ts';
import type { Scope } from '../../signature/expression.ts';
import { type Parameter, type Routine, routineOf } from '../../signature/routine.ts';
import type { Signature } from '../../signature/signature.ts';
import { fault } from '../../support/finding.ts';
import { applied, describeInjection, everyPosition, injectionsOf, isFloating } from './injections.ts';

/** Makes calls of its own with the arguments of one that a test is about to make. */
export type Experiment = (context: Context, signature: Signature, args: Given, own?: CallOptions) => void;

export const hasNanCheck = (parameter: Parameter, { signature }: Routine): boolean =>
  abiOf(signature).name === 'lapacke' && isFloating(parameter) && parameter.spec.read !== false;

/** A norm or a length is never negative, so LAPACKE returns a position in its place. */
function statusOf({ info, outputs: { returns } }: Outcome): number {
  return typeof returns === 'number' && returns < 0 ? returns : info;
}

function nansIn(values: readonly unknown[]): number {
  const numbers = values.flatMap((value) => (value instanceof Matrix ? value.realPart().toArray() : value));
  return numbers.filter(Number.isNaN).length;
}

/** Every call has NaN wherever the routine may not read, so the first part is just the call with the search on. */
export const nanCheck: Experiment = ({ direct }, signature, args, own) => {
  const { caller, options, expect } = direct(signature);
  const { routine } = caller;
  if (!routine.parameters.some((parameter) => hasNanCheck(parameter, routine))) return;
  // The search is optional. A library without a switch may have none, but what it refuses it must blame rightly.
  const isOwed = caller.offers('nan-check');
  const plain = { ...options, ...own };
  const searching: CallOptions = { ...plain, condition: isOwed ? 'nan-check' : undefined };
  const clean = caller.run(args, plain);
  if (statusOf(clean) < 0 || clean.complaint || clean.broken) return;
  const searched = caller.run(args, searching);
  const mistaken = statusOf(searched);
  // Some tests put NaN into their inputs.
  if (nansIn([args[blamedBy(routine, mistaken)?.key ?? '']]) > 0) return;
  const strayed = searched.faults.find(({ check }) => !clean.faults.some((other) => other.check === check));
  const message = `${mistaken} was returned, and every NaN is where the routine may not read`;
  expect.verdict(
    mistaken < 0 ? fault('argument', 'the NaN check passes over what is not referenced', message) : strayed,
  );

  const scope = caller.scope(args).map((value, k) => own?.override?.[routine.parameters[k].name] ?? value);
  for (const injection of injectionsOf(routine, args, scope, 'nan', everyPosition)) {
    const [input, ...others] = injection.touched;
    const isArray = input.role === 'array';
    if (others.length > 0 || (isArray && evaluate(input.rows, scope) * evaluate(input.cols, scope) <= 0)) continue;
    const { given, override } = applied(injection, args, scope);
    const more = { override: { ...own?.override, ...override }, input: 'nonfinite', patience: 3 } as const;
    const outcome = caller.run(given, { ...searching, ...more });
    const [status, position, put] = [statusOf(outcome), positionOf(routine, input), describeInjection(injection)];
    // Of complex values that lie in two arrays, either may be blamed.
    if (status < 0 && (status === mistaken || blamedBy(routine, status)?.key === input.key)) expect.verdict(undefined);
    else if (status < 0 && !outcome.complaint) {
      const told = `with ${put}, which is argument ${position}, ${status} was returned`;
      expect.verdict(fault('argument', 'the NaN check blames the right position', told));
    } else if (isArray && isOwed) {
      // A signature may call more an input than the routine refers to. An entry surely counts if its NaN has spread,
      // and so does a whole array, unless the routine leaves it alone or only overwrites it.
      const result = clean.outputs[input.key];
      const kept = result === undefined ? 0 : nansIn([given[input.key]]);
      const hasSpread = nansIn(Object.values(outcome.outputs)) > nansIn(Object.values(clean.outputs)) + kept;
      const isIdle =
        result instanceof Matrix &&
        (result.equals(asColumn(args[input.key] as Matrix)) || nansIn([outcome.outputs[input.key]]) === 0);
      const missed = fault(
        'argument',
        'the NaN check finds a NaN',
        `with ${put}, ${status} was returned, not ${-position}`,
      );
      expect.verdict(hasSpread || (injection.position === 'every entry' && !isIdle) ? missed : undefined);
    }
  }
};

export const mayBeUnused = ({ role, spec }: Parameter, { signature }: Routine): boolean =>
  signature.abi?.reportsBy === 'returned' && role === 'leading' && Boolean(spec.byRows) && spec.referenced !== true;

/** Whether this is the leading dimension by rows of a matrix that the call does not refer to. */
export const isUnused = (parameter: Parameter, routine: Routine, scope: Scope): boolean =>
  mayBeUnused(parameter, routine) && !evaluate(routine.parameters[parameter.index - 1].referenced, scope);

/** By rows other calls pass the length of a row even for an unused matrix, so that a refusal of 1 hides nothing. */
export const unusedLeading: Experiment = ({ direct, precision }, signature, args, own) => {
  const { caller, options, expect } = direct(signature);
  const { routine } = caller;
  const scope = caller.scope(args);
  const inFortran = routineOf(signature, precision.letter)?.parameters ?? [];
  const fortranScope = inFortran.map(({ name }) => scope[routine.parameters.findIndex((other) => other.name === name)]);
  for (const leading of routine.parameters.filter((parameter) => isUnused(parameter, routine, scope))) {
    const least = evaluateAny(inFortran.find(({ name }) => name === leading.name)?.least, fortranScope) ?? 1;
    const usual = { ...options, ...own };
    if (least > 1 || caller.run(args, usual).info < 0) continue;
    const { info } = caller.run(args, { ...usual, override: { ...own?.override, [leading.name]: 1 } });
    const message = `${leading.label} = 1 gave ${info}, though ${routine.parameters[leading.index - 1].label} is not referenced`;
    expect.verdict(info < 0 ? fault('info', 'an unused matrix may have the leading dimension 1', message) : undefined);
  }
};
