/** The ways of putting NaN or Inf into the inputs of one call. */
import { asColumn, type Matrix } from '../../../matgen/matrix/matrix.ts';
import { evaluate } from '../../call/formula.ts';
import type { Given } from '../../call/guarded-call.ts';
import type { Scope } from '../../signature/expression.ts';
import type { Parameter, Routine } from '../../signature/routine.ts';

export type Special = 'nan' | 'inf';

/** Kinds of position. Those off the diagonal come in mirrored pairs, so that either triangle holds one. */
const positions = {
  'the first entry': (i, j) => i === 0 && j === 0,
  'the last entry': (i, j, rows, cols) => i === rows - 1 && j === cols - 1,
  'a middle entry': (i, j, rows, cols) => i === rows >> 1 && j === cols >> 1,
  'the entries beside the first': (i, j) => i + j === 1,
  'every entry': () => true,
} satisfies Record<string, (i: number, j: number, rows: number, cols: number) => boolean>;

export type Position = keyof typeof positions;
export const everyPosition = Object.keys(positions) as readonly Position[];

export interface Injection {
  readonly value: number;
  readonly position: Position;
  readonly touched: readonly Parameter[];
}

export const isFloating = ({ machine, spec }: Parameter): boolean =>
  (machine === 'f64' || machine === 'f32') && !spec.opaque;

/**
 * The entries at this position that are data. A unit triangle has none on its diagonal, and a zero below the diagonal
 * may be the structure of a Schur form, which the caller owes the routine whatever the data.
 */
function entriesAt(position: Position, array: Parameter, args: Given, scope: Scope): [number, number][] {
  const a = asColumn(args[array.key] as Matrix);
  const { rows, cols } = a;
  const [kl, ku] = [evaluate(array.readKl, scope), evaluate(array.readKu, scope)];
  const entries: [number, number][] = [];
  for (let j = 0; j < cols; j++)
    for (let i = Math.max(0, j - ku); i < Math.min(rows, j + kl + 1); i++)
      if (positions[position](i, j, rows, cols) && !(rows === cols && i > j && a.abs(i, j) === 0)) entries.push([i, j]);
  return entries;
}

/** Each array at each position, each scalar, and all at once. −Inf goes where a sign is most often tested. */
export function injectionsOf(
  { parameters }: Routine,
  args: Given,
  scope: Scope,
  special: Special,
  wanted: readonly Position[],
): Injection[] {
  const inputs = parameters.filter(
    (input) =>
      isFloating(input) &&
      evaluate(input.read, scope) &&
      evaluate(input.referenced, scope) &&
      input.plane !== 'imaginary' &&
      (input.role === 'value' || !input.spec.indices),
  );
  const valuesAt = (signed: boolean): number[] =>
    special === 'nan' ? [Number.NaN] : signed ? [Infinity, -Infinity] : [Infinity];
  const injections = inputs.flatMap((input): Injection[] => {
    const scalar = input.role === 'value';
    const seen = new Set(['']);
    const distinct = (position: Position): boolean =>
      seen.size < seen.add(entriesAt(position, input, args, scope).join()).size;
    return (scalar ? (['every entry'] as const) : wanted.filter(distinct)).flatMap((position) =>
      valuesAt(scalar || position === 'the first entry').map((value) => ({
        value,
        position,
        touched: [input],
      })),
    );
  });
  const touched = [...new Set(injections.flatMap((injection) => injection.touched))];
  if (touched.length < 2 || !wanted.includes('every entry')) return injections;
  return [...injections, { value: valuesAt(false)[0], position: 'every entry', touched }];
}

/** The arguments with the injection in them. Scalars go as overrides, since their rules may not admit the value. */
export function applied(
  { value, position, touched }: Injection,
  args: Given,
  scope: Scope,
): { given: Given; override: Record<string, number> } {
  const given = { ...args };
  const override: Record<string, number> = {};
  for (const input of touched) {
    if (input.role === 'value') override[input.name] = value;
    else {
      const copy = asColumn(args[input.key] as Matrix).copy();
      for (const [i, j] of entriesAt(position, input, args, scope)) copy.set(i, j, value, copy.im(i, j));
      given[input.key] = copy;
    }
  }
  return { given, override };
}

export function describeInjection({ value, position, touched }: Injection): string {
  const names = touched.map(({ label }) => label).join(', ');
  return `${value} in ${touched.every(({ role }) => role === 'value') ? '' : `${position} of `}${names}`;
}
