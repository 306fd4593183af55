/** The ways of running fewer cases than there are. All of them only save time, so a case id may name what they leave out. */
import { mixed, mixedText } from '../support/hash.ts';
import type { Settings } from './settings.ts';
import { type Axes, condition, idPart, type Point, type Step, stepsOf, valuesOf } from './sweep.ts';

/** A number, or one that depends on the parameters so far. */
export type Count<Known> = number | ((known: Known, settings: Settings) => number);

const countOf = (count: Count<never>, known: Point, settings: Settings): number =>
  typeof count === 'number' ? count : count(known as never, settings);

/** Goes up by one with each parameter, so that neighbouring orders and types take turns. It knows of no seed or level. */
function turnOf(earlier: readonly Step[], known: Point): number {
  let turn = 0;
  for (const { key } of earlier) {
    const value = key === undefined ? 0 : known[key];
    if (typeof value !== 'string') turn += Math.abs(Math.round(Number(value)));
    else for (let k = 0; k < value.length; k++) turn += value.charCodeAt(k);
  }
  return turn;
}

export const limit = (holds: (known: never, settings: Settings) => boolean): Step => ({
  ...condition(holds),
  thins: [],
});

export const oneIn = (earlier: readonly Step[], count: Count<never>): Step =>
  limit((known, settings) => turnOf(earlier, known) % countOf(count, known, settings) === 0);

/** The steps of these parameters, and one that keeps `count` of their combinations. */
export function sample(earlier: readonly Step[], axes: Axes<never>, count: Count<never>): Step[] {
  const steps = stepsOf(axes);
  const isDrawn = (known: Point, settings: Settings): boolean => {
    const wanted = countOf(count, known, settings);
    if (wanted === Infinity) return true;
    let [index, total] = [0, 1];
    for (const step of steps) {
      const values = valuesOf(step, known, settings);
      index = index * values.length + values.indexOf(known[step.key as string]);
      total *= values.length;
    }
    return (index + (total - 1) * wanted * turnOf(earlier, known)) % total < wanted;
  };
  return [...steps, { ...condition(isDrawn), thins: Object.keys(axes) }];
}

/** The steps of these parameters, each of which keeps one value by a hash, so that no two of them go in step. */
export function scatter(earlier: readonly Step[], axes: Axes<never>): Step[] {
  return stepsOf(axes).flatMap((step) => {
    const key = step.key as string;
    const isDrawn = (known: Point, settings: Settings): boolean => {
      const values = valuesOf(step, known, settings);
      const hash = mixed(mixedText(0, key + idPart(earlier, known)), 0);
      return values[(hash >>> 12) % values.length] === known[key];
    };
    return [step, { ...condition(isDrawn), thins: [key] }];
  });
}

/** Keeps one value of a parameter that is among the earlier ones. */
export function oneValueOf(earlier: readonly Step[], key: string): Step {
  const { axis } = earlier.find((step) => step.key === key) as Step;
  const others = earlier.filter((step) => step.key !== key);
  return sample(others, { [key]: axis }, 1)[1];
}
