/** The default command: run and report. */
import type { CommandModule } from 'yargs';
import type { RunOptions } from '../input/options.ts';
import { run, type Setup } from '../run/run.ts';
import { configFlags, withConfig } from './config.ts';
import { allRunFlags, runOptionsOf } from './flags.ts';
import { deliver, type Output, outputsOf, prepareOutputs } from './outputs.ts';
import { ProgressLine } from './progress.ts';
import { interruptibly } from './signals.ts';

/** No report may take the place of the `files` that were read, or of those that the options name. */
export async function runAndReport(
  options: RunOptions,
  outputs: readonly Output[],
  files: readonly string[],
  setup?: Setup,
): Promise<void> {
  const { matrix, baseline, lib, blas, base, against, againstBlas } = options;
  prepareOutputs(outputs, [...files, matrix, baseline, lib, blas, base, against, againstBlas]);
  const progress = new ProgressLine(process.stderr);
  await interruptibly(
    (interrupt) => run(options, { ...setup, interrupt, progress: progress.show }).finally(() => progress.end()),
    (report) => deliver(report, outputs, options),
  );
}

export const check: CommandModule = {
  command: '$0',
  describe: 'Test a library: with suites, or with netlib input files ("-" reads standard input)',
  builder: (yargs) =>
    yargs
      .options({ ...allRunFlags(), ...configFlags })
      .strict(false)
      .strictOptions(),
  async handler(argv): Promise<void> {
    // yargs has printed its script, and comes here all the same.
    if (argv._[0] === 'completion') return;
    const given = { ...argv, files: argv._.length > 0 ? argv._ : undefined };
    const { options, outputs } = withConfig(given, (all) => ({
      options: runOptionsOf(all),
      outputs: outputsOf(all.reporter),
    }));
    await runAndReport(options, outputs, options.files ?? []);
  },
};
