/** Narrows a suite's tests to what a netlib path runs of them. */
import type { PathRules } from '../../input/netlib/input-file.ts';
import type { Test } from '../../kit/suite.ts';
import { condition, type Point, type Step } from '../../kit/sweep.ts';

/** All that a rule may call a test. */
export const namesOf = ({ name, judges }: Test): string[] => [
  ...(name === undefined ? [] : [name]),
  ...judges[0].stems,
];

export const isOnPath = (test: Test, { without = [] }: PathRules): boolean =>
  !namesOf(test).some((name) => without.includes(name));

const keeping = (key: string, values: readonly unknown[]): Step =>
  condition((known: Point) => values.includes(known[key]));

/** The steps of a source, or those of a `test`. */
export function stepsOnPath(steps: readonly Step[], { only = {}, sampled = [] }: PathRules, test?: Test): Step[] {
  const ownRules = (key?: string): Step[] =>
    key === undefined || !test
      ? []
      : namesOf(test).flatMap((name) => (only[`${name}.${key}`] ? [keeping(key, only[`${name}.${key}`])] : []));
  const narrowed = steps.flatMap((step): Step[] => {
    const { key, axis, thins } = step;
    if (thins) return thins.some((thinned) => sampled.includes(thinned)) ? [step] : [];
    if (key === undefined) return [step];
    const netlibTypes = typeof axis === 'function' && axis.table?.flatMap(({ from }, k) => (from ? [] : [k + 1]));
    return [
      step,
      ...[only[key], netlibTypes].flatMap((values) => (values ? [keeping(key, values)] : [])),
      ...ownRules(key),
    ];
  });
  return [...(test?.source.steps.flatMap(({ key }) => ownRules(key)) ?? []), ...narrowed];
}
