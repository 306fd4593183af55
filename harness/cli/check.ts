/** The default command: run and report. */
import type { CommandModule } from 'yargs';
import { run } from '../runner/run.ts';
import { executionFlags, libraryFlags, runOptionsOf, selectionFlags } from './flags.ts';
import { deliver, outputsOf, reportFlags } from './outputs.ts';
import { ProgressLine } from './progress.ts';

export const check: CommandModule = {
  command: '$0',
  describe: 'Test a library: with suites, or with netlib input files ("-" reads standard input)',
  builder: (yargs) =>
    yargs
      .options({ ...selectionFlags, ...libraryFlags, ...executionFlags, ...reportFlags })
      .strict(false)
      .strictOptions(),
  async handler(argv): Promise<void> {
    const options = { ...runOptionsOf(argv), files: argv._.map(String) };
    const outputs = outputsOf(argv.reporter);
    const progress = new ProgressLine(process.stderr);
    const report = await run(options, progress.show).finally(() => progress.clear());
    process.exitCode = await deliver(report, outputs, options.failOnWarning);
  },
};
