import { existsSync } from 'node:fs';
import type { CommandModule } from 'yargs';
import { Refusal } from '../../matgen/matrix/refusal.ts';
import { prepareToWrite, writeAtomically } from '../support/files.ts';
import { printable } from '../support/text.ts';
import { configFlags, withConfig } from './config.ts';
import { baselineFlags, executionFlags, libraryFlags, runOptionsOf, selectionFlags, text, toggle } from './flags.ts';
import { lastOf } from './values.ts';

const isCaseId = (word: string): boolean => /^\w+\/\w+\/.*=/.test(word) && !existsSync(word);

export const reproCommand: CommandModule = {
  command: 'repro [words..]',
  describe: 'Shrink a failing case, and write a C program that shows the failure',
  builder: (yargs) =>
    yargs
      .positional('words', { type: 'string', describe: 'A case id, and the input file if its replay command has one' })
      .options({
        output: { ...text('FILE for the program (default: standard output)'), alias: 'o' },
        shrink: toggle('--no-shrink keeps the case as it is'),
        check: text('Take the finding whose check begins with this text'),
        ...selectionFlags,
        ...libraryFlags,
        jobs: executionFlags.jobs,
        timeout: executionFlags.timeout,
        baseline: baselineFlags.baseline,
        ...configFlags,
      }),
  async handler(argv): Promise<void> {
    const words = (argv.words ?? []) as string[];
    const files = words.filter((word) => !isCaseId(word));
    const options = withConfig(
      { ...argv, case: argv.case ?? words.find(isCaseId), files: files.length > 0 ? files : undefined },
      runOptionsOf,
    );
    const output = argv.output === undefined ? undefined : lastOf(argv.output);
    if (output !== undefined && !output.endsWith('.c'))
      throw new Refusal(`--output takes the name of a .c file, not "${output}"`);
    if (output !== undefined) prepareToWrite(output);
    const { reproduce } = await import('../repro/repro.ts');
    const { buildCommand } = await import('../repro/c-program.ts');
    const { original, finding, library, program } = await reproduce(options, {
      source: output ?? 'repro.c',
      shrinks: argv.shrink !== false,
      check: argv.check === undefined ? undefined : lastOf(argv.check),
    });
    if (output === undefined) process.stdout.write(program);
    else writeAtomically(output, program);
    const lines = [
      `${finding.routine}: ${finding.message}`,
      finding.case === original.case ? `The case is ${finding.case}` : `Shrunk ${original.case} to ${finding.case}`,
      `Build and run it with: ${buildCommand(library, output ?? 'repro.c', finding)}`,
    ];
    process.stderr.write(`${lines.map(printable).join('\n')}\n`);
  },
};
