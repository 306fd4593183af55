/** Lazy products of parameter lists, where a list may depend on the parameters before it. */
import type { MatrixType } from '../../matgen/types/matrix-type.ts';
import type { Settings } from './settings.ts';

export type Value = number | string | boolean;
export type Point = Record<string, Value>;

export type Axis<Known, V extends Value = Value> =
  readonly V[] | (((known: Known, settings: Settings) => readonly V[]) & { readonly table?: TypeTable });

export type TypeTable = readonly Pick<MatrixType<never, unknown>, 'name' | 'words' | 'from'>[];

export type Axes<Known> = Readonly<Record<string, Axis<Known>>>;

export type PointOf<A> = {
  -readonly [K in keyof A]: A[K] extends readonly (infer V)[]
    ? V
    : A[K] extends (...args: never[]) => readonly (infer V)[]
      ? V
      : never;
};

/** A parameter with its values, or (without a key) a condition, which has one value where it holds and none elsewhere. */
export interface Step {
  readonly key?: string;
  readonly axis: Axis<Point>;
  /** Set if case ids leave it out. It then has one value. */
  readonly silent?: boolean;
  /** Where the axis is a sample: the values that a case id may name. */
  readonly whole?: Axis<Point>;
  /** Set on a condition that only saves time, which a case id therefore need not meet. It names what it thins out. */
  readonly thins?: readonly string[];
}

export const stepsOf = (axes: Axes<never>): Step[] =>
  Object.entries(axes).map(([key, axis]) => ({ key, axis: axis as Axis<Point> }));

const YES = [true];
const NO: boolean[] = [];

export const condition = (holds: (known: never, settings: Settings) => boolean): Step => ({
  axis: (known, settings) => (holds(known as never, settings) ? YES : NO),
});

/** The parameters that a case id fixes, as text. */
export type Pins = Readonly<Record<string, string>>;

export function valuesOf(step: Step, known: Point, settings: Settings, pins?: Pins): readonly Value[] {
  const { key, silent } = step;
  if (pins && step.thins) return YES;
  const axis = (pins && step.whole) || step.axis;
  const values = typeof axis === 'function' ? axis(known, settings) : axis;
  if (!pins || key === undefined || silent) return values;
  const text = pins[key] ?? '';
  const listed = values.find((value) => String(value) === text);
  if (listed !== undefined) return [listed];
  // An id may name a size or a tuning that this level would not pick.
  if (typeof axis !== 'function') return NO;
  if (key === 'tuning') return [text];
  const number = /^\d{1,9}$/.test(text) ? Number(text) : -1;
  return number >= 0 && (!axis.table || axis.table[number - 1]) ? [number] : NO;
}

/** Every point, the last parameter running fastest. The one object that is yielded changes: copy it to keep it. */
export function points(steps: readonly Step[], start: Point, settings: Settings, pins?: Pins): Generator<Point> {
  const point = { ...start };
  function* from(depth: number): Generator<Point> {
    if (depth === steps.length) return yield point;
    const { key } = steps[depth];
    for (const value of valuesOf(steps[depth], point, settings, pins)) {
      if (key !== undefined) point[key] = value;
      yield* from(depth + 1);
    }
  }
  return from(0);
}

/** The same without a generator's cost, in the caller's own object. It stops, and gives true, when `visit` does. */
export function somePoint(
  steps: readonly Step[],
  point: Point,
  settings: Settings,
  pins: Pins | undefined,
  visit: () => boolean,
  depth = 0,
): boolean {
  if (depth === steps.length) return visit();
  const { key } = steps[depth];
  const values = valuesOf(steps[depth], point, settings, pins);
  for (let k = 0; k < values.length; k++) {
    if (key !== undefined) point[key] = values[k];
    if (somePoint(steps, point, settings, pins, visit, depth + 1)) return true;
  }
  return false;
}

/**
 * One walk from the first parameter to the last, choosing each value at the fraction `choose()` of its list. The
 * product of the lists' lengths on the way is an unbiased estimate of the number of points (Knuth, 1975).
 */
export function probe(
  steps: readonly Step[],
  start: Point,
  settings: Settings,
  choose: () => number,
): { point: Point; count: number } {
  const point = { ...start };
  let count = 1;
  for (const step of steps) {
    // Drawing a sample costs more than the estimate is worth.
    const values = valuesOf(step.whole ? { ...step, axis: step.whole } : step, point, settings);
    count *= values.length;
    if (count === 0) break;
    if (step.key !== undefined) point[step.key] = values[Math.floor(choose() * values.length)];
  }
  return { point, count };
}

/** These steps' part of a case id. An empty value, such as the library's own tuning, is left out. */
export function idPart(steps: readonly Step[], point: Point): string {
  let text = '';
  for (const { key, silent } of steps)
    if (key !== undefined && !silent && point[key] !== '') text += `/${key}=${point[key]}`;
  return text;
}

/** The tables of matrix types that these steps go through. */
export const tablesOf = (steps: readonly Step[]): TypeTable[] => [
  ...new Set(steps.flatMap(({ axis }) => (typeof axis === 'function' && axis.table ? [axis.table] : []))),
];

/** The parameters that are dimensions. */
export const DIMENSIONS = ['n', 'm', 'p'];

/** The largest dimension, by which findings are ranked and costs guessed. */
export function orderOf({ n, m, p }: Point): number {
  return Math.max(typeof n === 'number' ? n : 0, typeof m === 'number' ? m : 0, typeof p === 'number' ? p : 0);
}
