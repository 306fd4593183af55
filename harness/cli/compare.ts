import type { CommandModule } from 'yargs';
import { text, toggle } from './flags.ts';
import { lastOf, positiveNumber, refuse } from './values.ts';

export const compareCommand: CommandModule = {
  command: 'compare <a> <b>',
  describe: 'Show where accuracy moved between two JSON reports, even below the threshold',
  builder: (yargs) =>
    yargs
      .positional('a', { type: 'string', describe: 'The report before' })
      .positional('b', { type: 'string', describe: 'The report after' })
      .options({ factor: text('Show moves by this factor or more (default: 2)'), json: toggle('Print JSON') }),
  async handler(argv): Promise<void> {
    const least = positiveNumber('factor', lastOf(argv.factor ?? 2));
    if (least < 1) refuse('factor', least, 'a number of at least 1');
    const { readReport } = await import('../run/results/read-report.ts');
    const { compare, comparisonText } = await import('../report/comparison.ts');
    const [first, second] = [readReport(String(argv.a)), readReport(String(argv.b))];
    const comparison = compare(first, second, least);
    process.stdout.write(
      argv.json ? `${JSON.stringify(comparison, null, 1)}\n` : comparisonText(first, second, comparison, least),
    );
  },
};
