/** Borrows a few cases of a written test, to run them again in another way. They bring real inputs and real checks. */

import type { Settings } from '../../kit/settings.ts';
import type { Source, Suite, Test } from '../../kit/suite.ts';
import { idPart, orderOf, type Point, points, type Step } from '../../kit/sweep.ts';
import { mixedText } from '../../support/hash.ts';

/** A written test, with the first suite that has it. */
export interface SourceTest extends Test {
  readonly suite: Suite;
}

/** Thrown through a source test to stop it. */
export const ENOUGH: unique symbol = Symbol('the source test has made enough calls');

export function runUntilEnough(original: Test, context: Parameters<Test['run']>[0]): void {
  try {
    original.run(context);
  } catch (error) {
    if (error !== ENOUGH) throw error;
  }
}

function scrambled(text: string): number {
  const hash = mixedText(0, text);
  return (hash ^ (hash >>> 13)) >>> 0;
}

/** Says which class a problem is in, and how many of that class to borrow. */
export type Quota = (order: number, problem: Point, settings: Settings) => { group: string; count: number };

/** A fixed, scattered choice among the problems for which the test has cases. */
function chooser({ source, steps }: Test, quota: Quota): Source['choose'] {
  return (problems, settings) => {
    const groups = new Map<string, { rank: number; problem: Point }[]>();
    for (const problem of problems) {
      const { group, count } = quota(orderOf(problem), problem, settings);
      const chosen = groups.get(group) ?? [];
      const rank = count > 0 ? scrambled(idPart(source.steps, problem)) : 0;
      if (count === 0 || (chosen.length === count && rank >= chosen[count - 1].rank)) continue;
      if (points(steps, problem, settings).next().done) continue;
      groups.set(group, [...chosen, { rank, problem: { ...problem } }].sort((x, y) => x.rank - y.rank).slice(0, count));
    }
    return [...groups.values()].flat().map(({ problem }) => problem);
  };
}

/**
 * For a case of the source test, its place among those of its problem in a fixed, scattered order, and their number.
 * Only the last problem is remembered, since a problem's cases come together.
 */
export function placing({ source, steps }: Test): (point: Point, settings: Settings) => [place: number, count: number] {
  let last: { problem: string; settings: Settings; places: Map<string, number> } | undefined;
  return (point, settings) => {
    const problem = idPart(source.steps, point);
    if (last?.problem !== problem || last.settings !== settings) {
      const ranked = Array.from(points(steps, point, settings), (options) => idPart(steps, options))
        .map((id) => ({ id, rank: scrambled(problem + id) }))
        .sort((x, y) => x.rank - y.rank);
      last = { problem, settings, places: new Map(ranked.map(({ id }, place) => [id, place])) };
    }
    return [last.places.get(idPart(steps, point)) ?? 0, last.places.size];
  };
}

/** Most problems of the stress level lie at the ends of the exponent range. One oddity at a time is enough. */
export const ofStandardLevel = ({ source }: Test, settings: Settings): Iterable<Point> =>
  points(source.steps, {}, { ...settings, level: 'standard' });

export function borrow(original: SourceTest, quota: Quota, step: Step, run: Test['run']): Test {
  const { suite } = original;
  if ([...original.source.steps, ...original.steps].some(({ key }) => key === 'from' || key === step.key))
    throw new Error(`a test of ${suite.name} has a parameter named from or ${step.key}, which borrowed cases need`);
  return {
    threshold: original.threshold ?? suite.threshold,
    source: { ...original.source, choose: chooser(original, quota), adoption: undefined },
    steps: [...original.steps, { key: 'from', axis: [suite.name] }, step],
    judges: original.judges,
    run,
  };
}
