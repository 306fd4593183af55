/** Runs a source test without reporting anything, to see whether it would fail. */
import { type Measure, ratioOf } from '../../../checks/common/measure.ts';
import type { CallOptions } from '../../call/call-options.ts';
import type { Given, Outcome } from '../../call/guarded-call.ts';
import type { Call, Context, Expect, Test } from '../../kit/index.ts';
import type { Point } from '../../kit/sweep.ts';
import type { ExpectedInfo, Signature } from '../../signature/signature.ts';
import { formatRatio } from '../../support/text.ts';
import { ENOUGH, runUntilEnough } from './borrowed.ts';

export interface Failure {
  readonly signature: Signature;
  readonly message: string;
}

/** Makes a call of a routine that the test judges. `run` makes it with further options. */
export type Attempt = (signature: Signature, run: (more?: CallOptions) => Outcome) => Outcome;

export function whatWentWrong(
  { info, complaint, faults, broken }: Outcome,
  expected: ExpectedInfo = 0,
): string | undefined {
  if (complaint) return `${complaint.routine} called XERBLA about its argument ${complaint.position}`;
  const isExpected = expected === 'any' || (typeof expected === 'number' ? info === expected : expected(info));
  if (info < 0 || !isExpected) return `INFO = ${info}`;
  return faults.find(({ severity }) => severity === 'error' || broken)?.message;
}

/** The first error, if there is one. Comparisons of two results, and conventions, are left to the test's own suite. */
export function firstFailure(original: Test, context: Point & Context, attempt: Attempt): Failure | undefined {
  const { precision, threshold } = context;
  let failure: Failure | undefined;
  const expectOf = (signature: Signature): Expect => {
    const demand = (holds: boolean, message: () => string): true => {
      if (holds) return true;
      failure = { signature, message: message() };
      throw ENOUGH;
    };
    const passes = (value?: Measure | number): boolean => value !== undefined && ratioOf(value, precision) < threshold;
    const ordered = (sign: number) => (name: string, values: readonly number[]) =>
      demand(
        values.every((x, k) => k === 0 || sign * values[k - 1] <= sign * x),
        () => `${name} is out of order`,
      );
    return {
      ratio: (formula, value, guaranteed) =>
        demand(passes(value) || passes(guaranteed?.()), () => `${formula} = ${formatRatio(ratioOf(value, precision))}`),
      that: (statement, holds, seen) => demand(holds, () => `"${statement}" fails${seen ? `: ${seen()}` : ''}`),
      usually: (_, holds) => holds,
      ascending: ordered(1),
      descending: ordered(-1),
      same: () => true,
      verdict: (found) => demand(found?.severity !== 'error', () => found?.message ?? ''),
    };
  };
  const call = (signature: Signature, args: Given, own?: CallOptions): unknown => {
    const { caller, options } = context.direct(signature);
    const run = (more?: CallOptions): Outcome => caller.run(args, { ...options, ...own, ...more });
    const outcome = original.judges.includes(signature) ? attempt(signature, run) : run();
    const [expect, wrong] = [expectOf(signature), whatWentWrong(outcome, args.info as ExpectedInfo | undefined)];
    if (wrong) {
      failure = { signature, message: wrong };
      throw ENOUGH;
    }
    return { ...outcome.outputs, info: outcome.info, expect };
  };
  const direct: Context['direct'] = (signature) => ({ ...context.direct(signature), expect: expectOf(signature) });
  runUntilEnough(original, { ...context, call: call as Call, direct } as typeof context);
  return failure;
}
