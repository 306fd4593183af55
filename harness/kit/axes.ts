/** The parameter lists that most suites sweep over. */
import type { Tuning } from '../targets/common/tuning.ts';
import { type Level, levels, type Settings } from './settings.ts';
import type { TypeTable, Value } from './sweep.ts';

type Values<V> = (known: unknown, settings: Settings) => readonly V[];

/** A list for each level. A level without one takes that of the level below. */
export type PerLevel<V> = { readonly quick: readonly V[] } & Partial<Readonly<Record<Level, readonly V[]>>>;

export function forLevel<V>({ quick, standard = quick, stress = standard }: PerLevel<V>, level: Level): readonly V[] {
  return level === 'quick' ? quick : level === 'standard' ? standard : stress;
}

export const byLevel =
  <const V extends Value>(lists: PerLevel<V>): Values<V> =>
  (_, { level }) =>
    forLevel(lists, level);

/** The input file's list of this name, else the level's. */
export const listed =
  (name: string, lists: PerLevel<number>): Values<number> =>
  (_, settings) =>
    settings.lists?.[name] ?? forLevel(lists, settings.level);

/** Netlib's orders, and then some past the usual block sizes and vector widths. */
export const usualOrders: PerLevel<number> = {
  quick: [0, 1, 2, 5, 19],
  standard: [0, 1, 2, 3, 5, 10, 20, 33, 67, 131],
  stress: [0, 1, 2, 3, 4, 5, 6, 7, 10, 20, 33, 67, 131, 261],
};

/** A dimension: `--sizes`, else the input file's list of this name, else the level's. */
export const orders =
  (name = 'n', lists: PerLevel<number> = usualOrders): Values<number> =>
  (_, settings) =>
    settings.sizes ?? settings.lists?.[name] ?? forLevel(lists, settings.level);

/**
 * Dimensions that go together, such as m and n: the input file's lists of these names side by side, else the level's
 * tuples. `--sizes` gives every combination.
 */
export function shapes<const K extends string>(
  names: readonly K[],
  tuples: PerLevel<readonly number[]>,
): Record<K, Values<number>> {
  const axis =
    (depth: number): Values<number> =>
    (known, { sizes, lists, level }) => {
      if (sizes) return sizes;
      const all = lists?.[names[0]]?.map((_, k) => names.map((name) => lists[name][k])) ?? forLevel(tuples, level);
      const chosen = names.slice(0, depth).map((name) => (known as Record<K, number>)[name]);
      return [...new Set(all.filter((tuple) => chosen.every((x, k) => x === tuple[k])).map((tuple) => tuple[depth]))];
    };
  return Object.fromEntries(names.map((name, depth) => [name, axis(depth)])) as Record<K, Values<number>>;
}

/** The ILAENV settings: the input file's, else the level's. '' is the library's own. Name the parameter `tuning`. */
export const tunings =
  (lists: PerLevel<Tuning> = { quick: [''] }): Values<Tuning> =>
  (_, settings) =>
    settings.tunings ?? forLevel(lists, settings.level);

export function isNamed(table: TypeTable, number: number, wanted: number | string): boolean {
  return wanted === number || wanted === table[number - 1].name;
}

/** The numbers of the chosen types of a table. Reports describe a matrix by the words of this parameter. */
export function typesOf(table: TypeTable): Values<number> & { table: TypeTable } {
  const numbers = table.map((_, k) => k + 1);
  const values: Values<number> = (_, { types, level }) =>
    numbers.filter((number) => {
      const { from } = table[number - 1];
      if (types) return types.some((wanted) => isNamed(table, number, wanted));
      return !from || levels.indexOf(level) >= levels.indexOf(from);
    });
  return Object.assign(values, { table });
}

/** The first, the middle and the last of n places, from 1. */
export const endsAndMiddle = (n: number): number[] => [...new Set([1, (n + 1) >> 1, n])];
