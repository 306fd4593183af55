/** The baselines that come with the package, as `--baseline @NAME`. */
import { existsSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { Refusal } from '../../../matgen/matrix/refusal.ts';

const folder = (): string =>
  join(dirname(createRequire(import.meta.url).resolve('lapack-check/package.json')), 'fixtures', 'baselines');

export const shippedNames = (): string[] =>
  readdirSync(folder())
    .filter((file) => file.endsWith('.json'))
    .map((file) => `@${file.slice(0, -'.json'.length)}`);

/** A file of the user's that is called so comes first. */
export const isShipped = (baseline: string): boolean =>
  /^@[^\\/]*$/.test(baseline) && !baseline.endsWith('.json') && !existsSync(baseline);

export function shippedPath(name: string): string {
  if (!shippedNames().includes(name))
    throw new Refusal(`there is no shipped baseline ${name}; there are ${shippedNames().join(' and ')}`);
  return join(folder(), `${name.slice(1)}.json`);
}
