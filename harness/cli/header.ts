/** `header`: the C prototypes that a kernel must have. */
import type { CommandModule } from 'yargs';
import { chooseRoutines } from '../run/plan/selection.ts';
import { routineNamed } from '../suites/routines.ts';
import { libraryFlags, runOptionsOf } from './flags.ts';
import { listOf, refuse } from './values.ts';

export const headerCommand: CommandModule = {
  command: 'header <routines..>',
  describe: 'Print the C prototypes that a kernel must have',
  builder: (yargs) =>
    yargs.positional('routines', { type: 'string', describe: 'Routines or families, such as dpotrf,getrf' }).options({
      'integer-bits': { ...libraryFlags['integer-bits'], describe: '32 or 64 (default: 32)' },
      'symbol-prefix': { ...libraryFlags['symbol-prefix'], describe: 'Text before each symbol (default: none)' },
      'symbol-suffix': { ...libraryFlags['symbol-suffix'], describe: 'Text after each symbol (default: _)' },
    }),
  async handler(argv): Promise<void> {
    const { integerBits = 32, symbolPrefix = '', symbolSuffix = '_' } = runOptionsOf(argv);
    if (!/^([a-z_]\w*)?$/i.test(symbolPrefix)) refuse('symbol-prefix', symbolPrefix, 'the start of a C name');
    if (!/^[\w$]*$/.test(symbolSuffix)) refuse('symbol-suffix', symbolSuffix, 'the end of a C name');
    const names = new Set(listOf('routine', argv.routines).flatMap((name) => chooseRoutines(name)));
    const routines = [...names].flatMap((name) => routineNamed(name) ?? []);
    const { cHeader } = await import('../repro/c-header.ts');
    process.stdout.write(cHeader(routines, { integerBits, symbolOf: (name) => symbolPrefix + name + symbolSuffix }));
  },
};
