/** Runs what a failure of netlib's programs names. */
import { existsSync } from 'node:fs';
import type { CommandModule } from 'yargs';
import { Refusal } from '../../matgen/matrix/refusal.ts';
import { type Rerun, readFailure, readFailures, suiteOfPath } from '../input/netlib-output.ts';
import type { RunOptions } from '../input/options.ts';
import { replayCommand } from '../run/plan/replay.ts';
import { printable } from '../support/text.ts';
import { readText } from '../support/text-file.ts';
import { runAndReport } from './check.ts';
import { configFlags, withConfig } from './config.ts';
import { excuseFlags, executionFlags, libraryFlags, reportFlags, runOptionsOf, selectionFlags } from './flags.ts';
import { outputsOf } from './outputs.ts';

const USAGE =
  'rerun takes a path and a failure line, such as DST " Matrix order=   20, type= 9, seed=…", or files of netlib\'s output';

const isFile = (word: string): boolean => word === '-' || existsSync(word);

function failuresOf(words: readonly string[]): Rerun[] {
  const hasPath = words.length > 1 ? !isFile(words[0]) : suiteOfPath(words[0] ?? '') !== undefined && !isFile(words[0]);
  const [path, rest] = hasPath ? [words[0], words.slice(1)] : [undefined, words];
  const isLine = (word: string): boolean => /[=,]/.test(word) && !isFile(word);
  if (rest.length === 0 || (path === undefined && rest.some(isLine))) throw new Refusal(USAGE);
  // A line that was pasted without quotes arrives in pieces.
  if (path !== undefined && rest.some(isLine)) return [readFailure(path, rest.join(' '))];
  return rest.flatMap((file) => readFailures(file === '-' ? 'standard input' : file, readText(file), path));
}

function commandOf(options: RunOptions): string {
  const { suite, precision } = options;
  const chosen = Object.entries({ suite, precision }).filter(([, value]) => value !== undefined);
  return [replayCommand(options), ...chosen.map(([flag, value]) => `--${flag} ${value}`)].join(' ');
}

export const rerunCommand: CommandModule = {
  command: 'rerun',
  describe: "Rerun a failure line of netlib's programs, or every failure in their output",
  builder: (yargs) =>
    yargs
      .usage('$0 rerun PATH "LINE"\n$0 rerun [PATH] FILE ...     ("-" reads standard input)')
      .options({
        precision: { ...selectionFlags.precision, describe: 'Of s,d,c,z, for the paths that name none, such as GLM' },
        level: selectionFlags.level,
        threshold: selectionFlags.threshold,
        ...libraryFlags,
        jobs: executionFlags.jobs,
        timeout: executionFlags.timeout,
        bail: executionFlags.bail,
        ...reportFlags,
        ...excuseFlags,
        ...configFlags,
      })
      .strict(false)
      .strictOptions(),
  async handler(argv): Promise<void> {
    const words = argv._.slice(1).map(String);
    const failures = failuresOf(words);
    // Naming a suite sets aside the config file's choice of what runs.
    const { options, outputs } = withConfig({ ...argv, suite: failures[0].suite }, (all) => ({
      options: { ...runOptionsOf(all), sizes: undefined, types: undefined, iseed: undefined },
      outputs: outputsOf(all.reporter),
    }));
    const parts = new Map(failures.map((failure) => [commandOf({ ...options, ...failure }), failure]));
    process.stderr.write(
      `This amounts to:\n${[...parts.keys()].map((command) => `  ${printable(command)}\n`).join('')}`,
    );
    await runAndReport(options, outputs, words, { parts: [...parts.values()] });
  },
};
