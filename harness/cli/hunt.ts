import type { CommandModule } from 'yargs';
import { Refusal } from '../../matgen/matrix/refusal.ts';
import type { HuntOptions } from '../input/options.ts';
import { runAndReport } from './check.ts';
import { configFlags, withConfig } from './config.ts';
import { allRunFlags, inGroup, type Parsed, runOptionsOf, text, toggle } from './flags.ts';
import { outputsOf } from './outputs.ts';
import { lastOf, positiveNumber, refuse, wholeNumber } from './values.ts';

const huntFlags = inGroup('The hunt:', {
  for: text('SECONDS to search for'),
  cases: text('COUNT of cases to try, at most. With the seed it repeats a hunt'),
  finds: text('FOLDER for the failing cases (default: lapack-check-finds)'),
  'save-all': toggle('Save a case of each warning and known finding too'),
  slow: toggle('Climb toward longer calls too. Such a hunt cannot be repeated'),
});

function huntOptionsOf(argv: Parsed): HuntOptions {
  const read = <T>(name: string, reader: (value: string) => T): T | undefined =>
    argv[name] === undefined ? undefined : reader(lastOf(argv[name]));
  return {
    // A config file may name the gate's input files, which are none of a hunt's business.
    ...runOptionsOf({ ...argv, files: undefined }),
    for: read('for', (value) => positiveNumber('for', value)),
    cases: read('cases', (value) => wholeNumber('cases', value, 1, 1e12)),
    finds: read('finds', (value) => value || refuse('finds', value, 'a folder')),
    saveAll: argv['save-all'] === true,
    slow: argv.slow === true,
  };
}

export const huntCommand: CommandModule = {
  command: 'hunt',
  describe: 'Search for inputs on which the library fails, and save them',
  builder: (yargs) => {
    const { case: _case, iseed: _iseed, ...runFlags } = allRunFlags();
    return yargs.options({ ...huntFlags, ...runFlags, ...configFlags });
  },
  async handler(argv): Promise<void> {
    const { options, outputs } = withConfig(argv, (all) => ({
      options: huntOptionsOf(all),
      outputs: outputsOf(all.reporter),
    }));
    if (options.case !== undefined || options.iseed)
      throw new Refusal('a hunt makes its own cases, and takes no case or ISEED');
    const { searchFor } = await import('../run/hunt/hunt.ts');
    await runAndReport(options, outputs, [], { search: searchFor(options) });
  },
};
