import type { CommandModule } from 'yargs';
import { configFlags, withConfig } from './config.ts';
import { baselineFlags, reportFlags, runOptionsOf } from './flags.ts';
import { deliver, outputsOf, prepareOutputs } from './outputs.ts';

export const mergeCommand: CommandModule = {
  command: 'merge <reports..>',
  describe: "Join the JSON reports of a run's shards, or judge one saved report afresh, and exit as that run would",
  builder: (yargs) =>
    yargs
      .positional('reports', { type: 'string', describe: 'One for each shard, or that of a whole run' })
      .options({ ...reportFlags, ...baselineFlags, ...configFlags }),
  async handler(argv): Promise<void> {
    const files = argv.reports as string[];
    const { options, outputs } = withConfig(argv, (all) => ({
      options: runOptionsOf(all),
      outputs: outputsOf(all.reporter),
    }));
    prepareOutputs(outputs, [...files, options.baseline]);
    const { merge } = await import('../run/merge.ts');
    process.exitCode = await deliver(merge(files, options), outputs, options);
  },
};
