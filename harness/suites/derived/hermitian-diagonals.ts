/** A Hermitian matrix has a real diagonal, so what a caller leaves in the imaginary parts there changes no result. */
import { largest } from '../../../checks/common/measure.ts';
import { heap } from '../../../matgen/matrix/arena.ts';
import { Matrix } from '../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../matgen/matrix/precision.ts';
import type { CallOptions } from '../../call/call-options.ts';
import type { Given, Outcome } from '../../call/guarded-call.ts';
import type { Call, Context, Settings, Test } from '../../kit/index.ts';
import type { Point } from '../../kit/sweep.ts';
import type { Signature } from '../../signature/signature.ts';
import { fault } from '../../support/finding.ts';
import { borrow, ENOUGH, placing, type Quota, runUntilEnough, type SourceTest } from './borrowed.ts';

const CASES_OF_A_PROBLEM = { quick: 2, standard: 6, stress: 24 };
const CALLS_OF_A_CASE = 8;

const hermitianInputs = ({ args }: Signature): string[] => Object.keys(args).filter((key) => args[key].spec.hermitian);

export const hasHermitianInput = ({ judges }: Test): boolean =>
  judges.some((signature) => hermitianInputs(signature).length > 0);

function withImaginaryDiagonal(a: Matrix, imaginary: number): Matrix {
  const result = a.copy(true);
  for (let i = 0; i < Math.min(a.rows, a.cols); i++) result.set(i, i, a.re(i, i), imaginary);
  return result;
}

function numbersOf(output: unknown, isHermitian: boolean): number[] {
  if (!(output instanceof Matrix))
    return (typeof output === 'object' && output ? Object.values(output) : [output]).map(Number);
  // An array that held the input may keep what was put into it.
  const { real, imag, size } = isHermitian ? withImaginaryDiagonal(output, 0) : output;
  return [real, imag].flatMap((plane) => (plane ? [...heap.subarray(plane, plane + size)] : []));
}

/** The first output that differs in more than its last half of digits. */
function differingOutput(
  first: Outcome,
  second: Outcome,
  inputs: readonly string[],
  { ulp }: Precision,
): string | undefined {
  if (first.info !== second.info) return 'info';
  return Object.keys(first.outputs).find((key) => {
    const [x, y] = [first, second].map(({ outputs }) => numbersOf(outputs[key], inputs.includes(key)));
    const size = largest(x.filter(Number.isFinite));
    const agrees = (entry: number, k: number): boolean =>
      Object.is(entry, y[k]) || Math.abs(entry - y[k]) <= Math.sqrt(ulp) * size;
    return x.length !== y.length || !x.every(agrees);
  });
}

function compareCalls(
  signature: Signature,
  args: Given,
  own: CallOptions | undefined,
  { direct, precision }: Context,
): void {
  const { caller, expect, options } = direct(signature);
  const inputs = hermitianInputs(signature);
  const run = (given: Given): Outcome => caller.run(given, { ...options, ...own });
  const plain = run(args);
  // After a failure the outputs are not all specified.
  if (plain.broken || plain.info !== 0) return;
  for (const key of inputs) {
    const a = args[key];
    if (!(a instanceof Matrix) || a.size === 0) continue;
    const changed = run({ ...args, [key]: withImaginaryDiagonal(a, precision.round(0.75 * a.normMax() || 1)) });
    const output = differingOutput(plain, changed, inputs, precision);
    // A threaded library may pick other eigenvectors from one call to the next.
    const isSeen = output !== undefined && differingOutput(plain, run(args), inputs, precision) === undefined;
    const name = key.toUpperCase();
    const message = `with imaginary parts on the diagonal of ${name}, ${output === 'returns' ? 'the result' : output?.toUpperCase()} changed`;
    const severity = signature.args[key].spec.hermitian === 'ignored' ? 'error' : 'warning';
    expect.verdict(
      isSeen
        ? fault('property', `the imaginary parts of the diagonal of ${name} are ignored`, message, severity)
        : undefined,
    );
  }
}

/** Order 1 has code of its own, and blocked code begins above 32. */
const quota: Quota = (order, _, { level }) => {
  const size = order <= 1 ? order : order <= 25 ? 2 : order <= 70 && level !== 'quick' ? 3 : 0;
  return { group: String(size), count: size === 0 ? 0 : size === 3 ? 1 : 3 };
};

export function withImaginaryDiagonals(original: SourceTest): Test {
  const placeOf = placing(original);
  const axis = (point: Point, settings: Settings): string[] =>
    settings.precision.complex && placeOf(point, settings)[0] < CASES_OF_A_PROBLEM[settings.level] ? ['imaginary'] : [];
  const whole = (_: Point, { precision }: Settings): string[] => (precision.complex ? ['imaginary'] : []);
  return borrow(original, quota, { key: 'diagonal', axis, whole }, (context) => {
    let left = CALLS_OF_A_CASE;
    const call: Call = (signature, args, own) => {
      if (original.judges.includes(signature) && hermitianInputs(signature).length > 0) {
        if (left-- === 0) throw ENOUGH;
        compareCalls(signature, args, own, context);
      }
      return context.call(signature, args, own);
    };
    runUntilEnough(original, { ...context, call } as typeof context);
  });
}
