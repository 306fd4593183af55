/** The public API. Whatever is exported here stays, in every later release. */
import { Refusal } from '../../matgen/matrix/refusal.ts';
import { flagOf, runOptionsOf } from '../cli/flags.ts';
import type { RunOptions } from '../input/options.ts';
import { exitCode, type Report } from '../run/results/report.ts';
import { run as runChecked } from '../run/run.ts';
import { suggestion } from '../support/text.ts';

export type { PlainMatrix } from '../input/matrices/plain.ts';
export type { Finding } from '../support/finding.ts';
export type { LapackModule, ModuleHost } from '../support/module-interface.ts';
export { orthogonality, syt21, syt21 as het21, syt22, syt22 as het22 } from './checks.ts';
export { latme, latmr, latms } from './generators.ts';
export type { Report, RunOptions };

/**
 * Does what the command does, in worker processes, and prints nothing. It rejects where the command would stop with a
 * message, such as on a bad option or a library that will not load. No config file is read.
 */
export async function run(options: RunOptions = {}): Promise<Report & { readonly exitCode: 0 | 1 | 2 | 3 }> {
  const { shard, iseed } = options;
  const flags = Object.entries({ ...options, shard: shard && `${shard.index}/${shard.count}`, iseed: iseed?.join() });
  // A caller without types gets the same checks as the command line.
  const checked = runOptionsOf(Object.fromEntries(flags.map(([key, value]) => [flagOf(key), value])));
  const unknown = Object.keys(options).find((key) => !(key in checked));
  if (unknown) throw new Refusal(`there is no option "${unknown}"${suggestion(unknown, Object.keys(checked))}`);
  const report = await runChecked(checked);
  return { ...report, exitCode: exitCode(report, checked.failOnWarning) };
}
