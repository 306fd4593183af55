/** Problems that are spelt out one by one, as in netlib's input files. */
import type { Precision } from '../../matgen/matrix/precision.ts';
import type { Settings } from './settings.ts';
import { type Problems, sweep } from './suite.ts';

/** `all` lists the examples, and `make` gives the matrices of one. */
export function examplesFrom<E, D extends object>(
  all: (settings: Settings) => readonly E[],
  make: (given: E, precision: Precision) => D,
): Problems<{ example: number }, D> {
  return sweep({ example: (_, settings) => all(settings).map((_, k) => k + 1) })
    .where(({ example }, settings) => all(settings)[example - 1] !== undefined)
    .generate(
      ({ example, settings, precision }) => make(all(settings)[example - 1], precision),
      ({ example }) => `example ${example}`,
    );
}
