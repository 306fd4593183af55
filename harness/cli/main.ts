/** The command line: which commands there are, and how every way of ending becomes an exit code. */

import yargs from 'yargs';
import { Refusal } from '../../matgen/matrix/refusal.ts';
import { printable } from '../support/text.ts';
import { version } from '../support/version.ts';
import { check } from './check.ts';
import { compareCommand } from './compare.ts';
import { valueCompletions } from './completion.ts';
import { genCommand } from './gen.ts';
import { headerCommand } from './header.ts';
import { huntCommand } from './hunt.ts';
import { infoCommand } from './info.ts';
import { listCommand } from './list.ts';
import { mergeCommand } from './merge.ts';
import { reproCommand } from './repro.ts';
import { rerunCommand } from './rerun.ts';
import { endOnSignals } from './signals.ts';

const EXIT_CODES =
  'Exit codes: 0 passed, 1 the library has an error, 2 nothing could be judged, 3 a fault in lapack-check.';

export async function main(args: readonly string[]): Promise<void> {
  endOnSignals();
  const completions = args[0] === '--get-yargs-completions' ? valueCompletions(args) : undefined;
  if (completions) return console.log(completions.join('\n'));
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader such as `head` may leave early. Any other lost report must not pass for a verdict.
    if (error.code === 'EPIPE') return;
    process.stderr.write(`lapack-check: cannot write to standard output: ${error.message}\n`);
    process.exit(2);
  });
  // Progress lines may outlive their reader, and the reports must still be written.
  process.stderr.on('error', () => {});
  try {
    await yargs([...args])
      .scriptName('lapack-check')
      .usage('$0 [netlib-input-file ...] [options]\n\nTells whether a LAPACK is right.')
      .parserConfiguration({ 'camel-case-expansion': false, 'dot-notation': false, 'parse-positional-numbers': false })
      .command([
        check,
        huntCommand,
        listCommand,
        infoCommand,
        mergeCommand,
        compareCommand,
        reproCommand,
        headerCommand,
        rerunCommand,
        genCommand,
      ])
      .completion('completion', 'Print a script for bash or zsh that completes commands and options')
      .example('$0 --suite syt22', "Selected eigenpairs, on the system's LAPACK")
      .example('$0 --lib ./libopenblas.so sep.in', "Netlib's input file, on your build")
      .example('$0 --lib ./kernel.so --base system', 'Just the routines that a kernel defines')
      .epilogue(EXIT_CODES)
      .version(version)
      .alias('help', 'h')
      .locale('en')
      .wrap(Math.min(120, process.stdout.columns || 120))
      .strict()
      .exitProcess(false)
      .fail((message, error) => {
        throw error && error.name !== 'YError'
          ? error
          : new Refusal(`${message ?? error.message}; see "lapack-check --help"`);
      })
      .parseAsync();
  } catch (error) {
    const ours = `a fault in lapack-check, not in the library. Please report it.\n${(error as Error).stack ?? error}`;
    process.stderr.write(`lapack-check: ${error instanceof Refusal ? printable(error.message) : ours}\n`);
    process.exitCode = error instanceof Refusal ? 2 : 3;
  }
}
