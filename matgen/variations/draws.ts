/** The random choices that a search makes. */
import type { Random } from '../matrix/random.ts';

export const oneOf = <T>(choices: readonly T[], random: Random): T => choices[random.integer(0, choices.length - 1)];

export const chance = (probability: number, random: Random): boolean => random.uniform() < probability;

export const anySign = (random: Random): number => (chance(1 / 2, random) ? -1 : 1);

/** From 1 down to ulp to this power, with every decade equally likely. */
export const anySmall = (random: Random, power = 1): number => random.precision.ulp ** (power * random.uniform());

/** A size at which algorithms change course: often near ulp or its root, where their tolerances lie. */
export function tellingSmall(random: Random): number {
  if (chance(0.6, random)) return anySmall(random, 1.2);
  return random.precision.ulp ** oneOf([1, 1, 1 / 2], random) * 2 ** (8 * random.uniform() - 2);
}

export const smallWhole = (random: Random): number => random.integer(-2, 3);
