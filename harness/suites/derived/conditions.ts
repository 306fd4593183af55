/** The costly calling conditions: an index past 2³¹, and two threads at once. Each has one check, whatever goes wrong. */
import { Random } from '../../../matgen/matrix/random.ts';
import type { Context, Settings, Test } from '../../kit/index.ts';
import { orderOf, type Point } from '../../kit/sweep.ts';
import { routineOf } from '../../signature/routine.ts';
import type { Signature } from '../../signature/signature.ts';
import { fault } from '../../support/finding.ts';
import { borrow, ENOUGH, ofStandardLevel, placing, type Quota, type SourceTest } from './borrowed.ts';
import { type Attempt, firstFailure, whatWentWrong } from './trial.ts';

/** A source test may go through thousands of exponents, which have nothing to do with the conditions. */
const MOST_CALLS = 12;

/** The source test's own checks judge it, since a library may well take another path when LDA is large. */
function withFarColumns(original: Test, context: Point & Context): void {
  const { iseed } = context.random;
  const called = new Set<Signature>();
  const failureUnder = (condition?: 'far-columns') => {
    let left = MOST_CALLS;
    const random = new Random(iseed, context.precision);
    return firstFailure(original, { ...context, random } as typeof context, (signature, run) => {
      if (left-- === 0) throw ENOUGH;
      called.add(signature);
      return run({ condition, padding: 1 });
    });
  };
  if (failureUnder()) return;
  const failure = failureUnder('far-columns');
  const message = `with leading dimensions of up to 2³⁰, and only then, ${failure?.message}`;
  // A routine that is merely used on the way was handed what a judged one made.
  const blamed = failure && (called.has(failure.signature) ? failure.signature : [...called].at(-1));
  for (const signature of called)
    context
      .direct(signature)
      .expect.verdict(signature === blamed ? fault('property', 'an index may pass 2³¹', message) : undefined);
}

const hasSelector = ({ args }: Signature): boolean => Object.values(args).some(({ spec }) => spec.form === 'selector');

/** Threads that share a buffer may get away with it on equal data, so the other one has a second draw of the problem. */
function withTwoThreads(original: Test, context: Point & Context): void {
  const onFirstCalls = (condition: 'rival' | 'two-threads'): Attempt => {
    const done = new Set<Signature>();
    let left = MOST_CALLS;
    return (signature, run) => {
      if (left-- === 0 || done.size === original.judges.length) throw ENOUGH;
      const outcome = run();
      // Our SELECT and XERBLA are JavaScript, which only one thread can run.
      if (!done.has(signature) && !hasSelector(signature) && !whatWentWrong(outcome, 'any')) {
        run({ condition });
        context.direct(signature).expect.verdict(undefined);
      }
      done.add(signature);
      return outcome;
    };
  };
  const second = { ...context, ...original.source.generate(context) };
  firstFailure(original, second, onFirstCalls('rival'));
  firstFailure(original, context, onFirstCalls('two-threads'));
}

/** Three columns take an index past 2³¹. Above this order a problem must be thin, and then only the threads get it. */
const [LEAST_ORDER, MOST_ORDER, LONGEST] = [3, 70, 20_011];

const sizeClass = (size: unknown): number =>
  typeof size !== 'number' ? 0 : size <= 1 ? 1 : size <= 25 ? 2 : size <= 300 ? 3 : 4;

/** A small problem and a blocked one. The BLAS has code and buffers for each shape, so it gets a problem of each. */
const quota =
  (blas: boolean | undefined): Quota =>
  (order, { m, n, p, k }) => {
    if ([m, n, p].includes(0) || (order > 0 && order < LEAST_ORDER)) return { group: '', count: 0 };
    if (!blas) return { group: String(sizeClass(order)), count: order <= 25 ? 2 : Number(order <= MOST_ORDER) };
    const classes = [m, n, k].map(sizeClass);
    const sides = classes.filter((size) => size > 0);
    const isThin = sides.length > 1 && sides.filter((size) => size > 2).length === 1;
    const isCheap = Math.max(order, Number(k ?? 0)) <= (isThin ? LONGEST : MOST_ORDER);
    return { group: classes.join(), count: Number(isCheap && k !== 0) };
  };

/** How many of a problem's cases each condition gets. */
const CASES = { 'far-columns': 4, 'two-threads': 2 };
type Manner = keyof typeof CASES;

export function underCostlyConditions(original: SourceTest): Test {
  const placeOf = placing(original);
  const whole = (point: Point, { precision: { letter } }: Settings): Manner[] => {
    const parameters = original.judges.flatMap((signature) => routineOf(signature, letter)?.parameters ?? []);
    const canSpread = sizeClass(Math.max(orderOf(point), Number(point.k) || 0)) < 4;
    return canSpread && parameters.some(({ role }) => role === 'leading')
      ? ['far-columns', 'two-threads']
      : ['two-threads'];
  };
  const axis = (point: Point, settings: Settings): Manner[] =>
    whole(point, settings).filter((manner) => placeOf(point, settings)[0] < CASES[manner]);
  const test = borrow(original, quota(original.judges[0].blas), { key: 'manner', axis, whole }, (context) =>
    (context.manner === 'far-columns' ? withFarColumns : withTwoThreads)(original, context),
  );
  const choose: Test['source']['choose'] = (_, settings) =>
    (settings.level === 'stress' && test.source.choose?.(ofStandardLevel(test, settings), settings)) || [];
  return { ...test, source: { ...test.source, choose } };
}
