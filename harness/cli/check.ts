/** The default command: run and report. */
import type { CommandModule } from 'yargs';
import type { RunOptions } from '../input/options.ts';
import { checkDebugging, debugCase, debuggers } from '../repro/debug.ts';
import type { Report } from '../run/results/report.ts';
import { run, type Setup } from '../run/run.ts';
import { configFlags, withConfig } from './config.ts';
import { allRunFlags, inGroup, runOptionsOf, text } from './flags.ts';
import { deliver, type Output, outputsOf, prepareOutputs } from './outputs.ts';
import { ProgressLine } from './progress.ts';
import { interruptibly } from './signals.ts';
import { lastOf, oneOf } from './values.ts';

/** No report may take the place of the `files` that were read, or of those that the options name. */
export async function runAndReport(
  options: RunOptions,
  outputs: readonly Output[],
  files: readonly string[],
  setup?: Setup,
): Promise<Report | undefined> {
  const { matrix, matrixB, baseline, lib, blas, base, against, againstBlas } = options;
  prepareOutputs(outputs, [files, matrix, matrixB, baseline, lib, blas, base, against, againstBlas].flat());
  const progress = new ProgressLine(process.stderr);
  let delivered: Report | undefined;
  await interruptibly(
    (interrupt) => run(options, { ...setup, interrupt, progress: progress.show }).finally(() => progress.end()),
    (report) => {
      delivered = report;
      return deliver(report, outputs, options);
    },
  );
  return delivered;
}

const debugFlags = inGroup('How to run:', {
  debug: text('gdb or valgrind: after the report, run the case of --case again under that tool'),
});

export const check: CommandModule = {
  command: '$0',
  describe: 'Test a library: with suites, or with netlib input files ("-" reads standard input)',
  builder: (yargs) =>
    yargs
      .options({ ...allRunFlags(), ...debugFlags, ...configFlags })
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
    const tool = argv.debug === undefined ? undefined : oneOf('debug', lastOf(argv.debug), debuggers);
    if (tool) checkDebugging(tool, options);
    const report = await runAndReport(options, outputs, options.files ?? []);
    if (!tool || !report || report.run.interrupted) return;
    if (await debugCase(tool, options, report.library)) process.exitCode ||= 1;
  },
};
