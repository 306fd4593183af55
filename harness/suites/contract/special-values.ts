/** With NaN or Inf in any input a routine still returns, stays in bounds and does not stop the process. */
import { scoped } from '../../../matgen/arena.ts';
import { asColumn, Matrix } from '../../../matgen/matrix.ts';
import type { Outcome } from '../../call/guarded-call.ts';
import type { Manner } from '../../call/manner.ts';
import type { Given } from '../../call/scope.ts';
import { type Fault, fault } from '../../finding.ts';
import type { Scope } from '../../signature/expression.ts';
import type { Parameter } from '../../signature/routine.ts';
import type { Signature } from '../../signature/signature.ts';
import type { Call, Context, Test } from '../../suite/index.ts';
import { borrow, type Quota } from './borrowed.ts';

const values: Readonly<Record<string, number>> = { nan: Number.NaN, inf: Infinity, '-inf': -Infinity };

/** Kinds of position. Those off the diagonal come in mirrored pairs, so that either triangle holds one. */
const positions: Readonly<Record<string, (i: number, j: number, rows: number, cols: number) => boolean>> = {
  'the first entry': (i, j) => i === 0 && j === 0,
  'the last entry': (i, j, rows, cols) => i === rows - 1 && j === cols - 1,
  'a middle entry': (i, j, rows, cols) => i === rows >> 1 && j === cols >> 1,
  'the entries beside the first': (i, j) => i + j === 1,
  'every entry': () => true,
};

function poked(input: unknown, position: string, value: number): Matrix {
  const copy = asColumn(input as Matrix).copy();
  const { rows, cols } = copy;
  for (let j = 0; j < cols; j++)
    for (let i = 0; i < rows; i++) if (positions[position](i, j, rows, cols)) copy.set(i, j, value, copy.im(i, j));
  return copy;
}

/** Whether any entry is input: a unit triangle of order 1 has none. */
const readsAny = ({ readKl, readKu }: Parameter, { rows, cols, size }: Matrix, scope: Scope): boolean =>
  size > 0 && Math.min(readKl(scope), rows - 1) + Math.min(readKu(scope), cols - 1) >= 0;

function holdsNaN(output: unknown): boolean | undefined {
  if (output instanceof Matrix) return output.size === 0 ? undefined : Number.isNaN(output.normMax());
  const numbers = Array.isArray(output)
    ? output
    : typeof output === 'object' && output
      ? Object.values(output)
      : [output];
  return numbers.length === 0 ? undefined : numbers.some(Number.isNaN);
}

function faultsOf({ complaint, faults }: Outcome, name: string, touched: readonly Parameter[], what: string): Fault[] {
  const trespasses = faults.filter(({ check }) => check.startsWith('no write'));
  const found = trespasses.map(({ check, message }) =>
    fault('memory', `${check} with NaN or Inf`, `with ${what}, ${message}`),
  );
  // To refuse the very argument that is not finite is a fair way out, and an infinite VL makes the VU after it illegal.
  if (
    !complaint ||
    (name.startsWith(complaint.routine) &&
      touched.some(
        ({ index, role }) => index + 1 === complaint.position || (role === 'value' && index + 2 === complaint.position),
      ))
  )
    return found;
  const message = `with ${what}, ${complaint.routine} called XERBLA about its argument ${complaint.position}, which stops the process`;
  return [...found, fault('info', 'NaN or Inf does not reach XERBLA', message)];
}

function tryValue(
  signature: Signature,
  args: Given,
  own: Manner | undefined,
  special: string,
  { direct }: Context,
): void {
  const { caller, expect, manner } = direct(signature);
  const { parameters, name, returns } = caller.routine;
  const scope = caller.scope(args, {});
  const value = values[special];
  const floats = [...parameters, ...(returns ? [returns] : [])].filter(
    ({ machine, spec }) => (machine === 'f64' || machine === 'f32') && !spec.opaque,
  );
  const inputs = floats.filter((input) => input !== returns && input.read(scope) && input.referenced(scope));
  const arrays = inputs.filter(
    (input) =>
      input.role === 'array' &&
      input.plane !== 'imaginary' &&
      !input.spec.indices &&
      readsAny(input, asColumn(args[input.key] as Matrix), scope),
  );
  const scalars = inputs.filter(({ role }) => role === 'value');

  const attempt = (touched: readonly Parameter[], position: string): void => {
    const given = { ...args };
    const override = { ...own?.override };
    for (const { role, key, name: own } of touched) {
      if (role === 'array') given[key] = poked(args[key], position, value);
      else override[own] = value;
    }
    const what = `${value} in ${touched.length === 1 && touched[0].role === 'value' ? '' : `${position} of `}${touched.map(({ label }) => label).join(', ')}`;
    const outcome = caller.run(given, { ...manner, ...own, override, patience: 0.5 });
    expect.verdict(undefined);
    // Below the diagonal of a real Schur form the value makes a new pair, whose vectors need more columns than MM.
    if (parameters[-outcome.info - 1]?.name === 'mm') return;
    for (const found of faultsOf(outcome, name, touched, what)) expect.verdict(found);
    if (
      special !== 'nan' ||
      touched.length < inputs.length ||
      position !== 'every entry' ||
      outcome.info !== 0 ||
      outcome.complaint
    )
      return;
    const shown = floats.flatMap(({ key }) => (key in outcome.outputs ? (holdsNaN(outcome.outputs[key]) ?? []) : []));
    if (shown.length === 0 || shown.includes(true)) return;
    expect.verdict(
      fault('property', 'a NaN does not vanish silently', `with ${what}, INFO = 0 and no result is NaN`, 'warning'),
    );
  };

  for (const array of arrays) for (const position of Object.keys(positions)) scoped(() => attempt([array], position));
  for (const scalar of scalars) scoped(() => attempt([scalar], 'every entry'));
  if (inputs.length > 1) scoped(() => attempt([...arrays, ...scalars], 'every entry'));
}

/** Orders 1 and 2 have code of their own, and divide and conquer begins above 25. */
const quota: Quota = (order, { m, n }) => {
  const size = order <= 2 ? order : order <= 7 ? 3 : order > 25 && order <= 40 ? 4 : -1;
  return { group: String(size), count: size < 0 || m === 0 || n === 0 ? 0 : size === 3 ? 3 : 1 };
};

/** A long test may call a routine thousands of times, and the first few calls tell as much. */
const CALLS_TRIED = 6;

export const withSpecialValues = (lender: Test): Test =>
  borrow(lender, quota, { key: 'special', axis: Object.keys(values) }, (context) => {
    const tried = new Map<Signature, number>();
    const call: Call = (signature, args, own) => {
      const count = tried.get(signature) ?? 0;
      tried.set(signature, count + 1);
      if (lender.judges.includes(signature) && count < CALLS_TRIED)
        tryValue(signature, args, own, context.special as string, context);
      return context.call(signature, args, own);
    };
    lender.run({ ...context, call } as typeof context);
  });
