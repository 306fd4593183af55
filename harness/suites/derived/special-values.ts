/** With NaN or Inf in any input a routine still returns, stays in bounds and does not stop the process. */
import { scoped } from '../../../matgen/matrix/arena.ts';
import { Matrix } from '../../../matgen/matrix/matrix.ts';
import { type CallOptions, laidOver } from '../../call/call-options.ts';
import type { Given, Outcome } from '../../call/guarded-call.ts';
import type { Call, Context, Expect, Settings, Test } from '../../kit/index.ts';
import { orderOf, type Point } from '../../kit/sweep.ts';
import type { Routine } from '../../signature/routine.ts';
import type { Signature } from '../../signature/signature.ts';
import { type Fault, fault } from '../../support/finding.ts';
import { borrow, ENOUGH, ofStandardLevel, placing, type Quota, type SourceTest } from './borrowed.ts';
import {
  applied,
  describeInjection,
  everyPosition,
  type Injection,
  injectionsOf,
  isFloating,
  type Special,
} from './injections.ts';
import { describeScope } from './samples.ts';

/** The largest order at which every kind of position is tried. */
const SMALL = 7;

/**
 * Aggressive early deflation runs one iteration inside another, and on a NaN both run to their limits. HSEQR falls back
 * on it at any order. These routines get small problems, few injections and a long time.
 */
const nestsIterations = (name = ''): boolean =>
  /^.(hseqr|geevx?|geesx?|laqr[034]|laqz[03]|gges3|ggev3|gedmdq?)$/.test(name);

function numbersOf(output: unknown): readonly number[] {
  if (output instanceof Matrix) return output.size === 0 ? [] : [output.normFrobenius()];
  return typeof output === 'object' && output ? Object.values(output) : [output as number];
}

/** The floating-point results, with its norm in place of a matrix. */
const resultsOf = ({ parameters, returns }: Routine, { outputs }: Outcome): number[] =>
  [...parameters, ...(returns ? [returns] : [])].flatMap((output) =>
    isFloating(output) && output.key in outputs ? numbersOf(outputs[output.key]) : [],
  );

/** Whether the results are finite, and yet depend on what was NaN. A tolerance or an unused entry need not show. */
function vanished(routine: Routine, { touched }: Injection, outcome: Outcome, finite: Outcome): boolean {
  if (outcome.info !== 0 || outcome.complaint) return false;
  const results = resultsOf(routine, outcome);
  if (results.length === 0 || !results.every(Number.isFinite)) return false;
  if (routine.returns) return true;
  return touched.some(({ role }) => role === 'array') && results.join() !== resultsOf(routine, finite).join();
}

/** A routine may refuse the value itself. A complaint from beneath it names nothing that its caller passed. */
const isFromBeneath = ({ name }: Routine, { complaint }: Outcome): boolean =>
  complaint !== undefined && !name.startsWith(complaint.routine);

function faultsOf(routine: Routine, injection: Injection, outcome: Outcome, finite: Outcome): Fault[] {
  const { complaint } = outcome;
  // A pivot or a count that is out of range takes the next routine out of bounds.
  const ranges = routine.parameters.flatMap(({ machine, label }) =>
    machine === 'integer' ? `${label} is in its documented range` : [],
  );
  const found = outcome.faults
    .filter(({ check }) => /^no (write|access)/.test(check) || ranges.includes(check))
    .map(({ kind, check, message }) => fault(kind, `${check} with NaN or Inf`, message));
  if (complaint && isFromBeneath(routine, outcome)) {
    const message = `${complaint.routine} called XERBLA about its argument ${complaint.position}, which stops the process`;
    found.push(fault('info', 'NaN or Inf does not reach XERBLA', message));
  }
  if (Number.isNaN(injection.value) && vanished(routine, injection, outcome, finite))
    found.push(fault('property', 'a NaN does not vanish silently', 'INFO = 0 and every result is finite', 'warning'));
  return found.map((own) => ({ ...own, message: `with ${describeInjection(injection)}, ${own.message}` }));
}

/** Tries every injection on a call that went well with finite inputs. */
function injectIntoCall(
  signature: Signature,
  args: Given,
  options: CallOptions,
  finite: Outcome,
  context: Point & Context,
): void {
  const { caller, expect } = context.direct(signature);
  const { routine } = caller;
  const scope = caller.scope(args);
  const order = orderOf(context);
  const costly = order > (nestsIterations(routine.name) ? 2 : SMALL);
  // GEEV balances first, and so stops at once on a matrix that has no finite entry.
  const whole = /^.geev$/.test(routine.name) ? (['every entry'] as const) : [];
  const positions = costly ? (['a middle entry', 'the last entry', ...whole] as const) : everyPosition;
  // Seconds of processor time: over a hundred times what the slowest call that returns takes on reference LAPACK.
  const patience = costly ? 3 : 0.2;
  for (const injection of injectionsOf(routine, args, scope, context.special as Special, positions))
    scoped(() => {
      const { given, override } = applied(injection, args, scope);
      const run = (more?: CallOptions): Outcome => {
        const outcome = caller.run(
          given,
          laidOver(options, { override: { ...options.override, ...override }, patience, ...more }),
        );
        expect.verdict(undefined);
        for (const found of faultsOf(routine, injection, outcome, finite)) expect.verdict(found);
        return outcome;
      };
      // Once XERBLA has returned, a driver may index by a negative INFO. Scaling leaves a guard's NaN as it was, so
      // only a guard page shows that.
      if (isFromBeneath(routine, run())) run({ fence: 'before', poisonStack: true });
    });
}

/** Orders 1 and 2 have code of their own, and divide and conquer begins above 25. */
const quota =
  (nested: boolean): Quota =>
  (order, { m, n }) => {
    const size = order <= 2 ? order : order <= SMALL ? 3 : order > 25 && order <= 40 && !nested ? 4 : 0;
    return { group: String(size), count: size === 0 || m === 0 || n === 0 ? 0 : size === 3 && !nested ? 3 : 1 };
  };

/** A long test may call a routine thousands of times, and the first few calls tell as much. */
const [CALLS_INJECTED, CALLS_MADE] = [4, 40];

const pass = (): boolean => true;
const silent: Expect = {
  ratio: pass,
  that: pass,
  usually: pass,
  ascending: pass,
  descending: pass,
  same: pass,
  verdict: pass,
};

/** Runs the source test for the calls that it makes. What goes wrong with finite inputs is the finding of its own suite. */
function injectIntoCalls(original: Test, context: Point & Context): void {
  const tried = new Map(original.judges.map((signature) => [signature, new Set<string>()]));
  let made = 0;
  let inSourceTest = true;
  const call = (signature: Signature, args: Given, own?: CallOptions): unknown => {
    inSourceTest = false;
    const { caller, options: usual } = context.direct(signature);
    const options = { ...usual, ...own };
    const finite = caller.run(args, options);
    const { info, complaint, broken, faults, outputs } = finite;
    if (complaint || info < 0 || broken || faults.some(({ severity }) => severity === 'error')) throw ENOUGH;
    const earlier = tried.get(signature);
    if (earlier && earlier.size < CALLS_INJECTED) {
      const scalars = describeScope(caller.routine, caller.scope(args));
      if (!earlier.has(scalars)) injectIntoCall(signature, args, options, finite, context);
      earlier.add(scalars);
    }
    if (info > 0 && args.info === undefined) throw ENOUGH;
    if (++made >= CALLS_MADE && [...tried.values()].every(({ size }) => size > 0)) throw ENOUGH;
    inSourceTest = true;
    return { ...outputs, info, expect: silent };
  };
  const direct: Context['direct'] = (signature) => ({ ...context.direct(signature), expect: silent });
  try {
    original.run({ ...context, call: call as Call, direct } as typeof context);
  } catch (error) {
    // With its checks unheard a source test may build on a wrong answer, and then anything may happen to it.
    if (error !== ENOUGH && !inSourceTest) throw error;
  }
}

export function withSpecialValue(original: SourceTest, special: Special): Test {
  const nested = original.judges.some(({ names }) => nestsIterations(names.d));
  const placeOf = placing(original);
  const most = (order: number): number => (order === 1 || order > (nested ? 2 : SMALL) ? 3 : 8);
  const axis = (point: Point, settings: Settings): Special[] =>
    placeOf(point, settings)[0] < most(orderOf(point)) ? [special] : [];
  const test = borrow(original, quota(nested), { key: 'special', axis, whole: [special] }, (context) =>
    injectIntoCalls(original, context),
  );
  const choose: Test['source']['choose'] = (all, settings) =>
    test.source.choose?.(settings.level === 'stress' ? ofStandardLevel(test, settings) : all, settings) ?? all;
  return { ...test, source: { ...test.source, choose } };
}
