/** `header`: the C prototypes that a kernel must have. */
import type { CommandModule } from 'yargs';
import { targetOf } from '../input/options.ts';
import { chooseRoutines } from '../run/plan/selection.ts';
import { Pool } from '../run/workers/pool.ts';
import { routineNamed } from '../suites/routines.ts';
import type { Conventions } from '../targets/common/dialect.ts';
import type { TargetOptions } from '../targets/common/target.ts';
import { libraryFlags, runOptionsOf } from './flags.ts';
import { listOf, refuse } from './values.ts';

async function conventionsOf(options: TargetOptions): Promise<Conventions> {
  if (options.lib === undefined) return { ...options, integerBits: options.integerBits ?? 32 };
  const pool = new Pool({ target: targetOf(options), workers: 1 });
  try {
    return await pool.open();
  } finally {
    pool.close();
  }
}

export const headerCommand: CommandModule = {
  command: 'header <routines..>',
  describe: 'Print the C prototypes that a kernel must have',
  builder: (yargs) =>
    yargs.positional('routines', { type: 'string', describe: 'Routines or families, such as dpotrf,getrf' }).options({
      lib: { ...libraryFlags.lib, describe: 'PATH or "system": follow the conventions of this library' },
      'integer-bits': { ...libraryFlags['integer-bits'], describe: '32 or 64 (default: 32)' },
      'symbol-prefix': { ...libraryFlags['symbol-prefix'], describe: 'Text before each symbol (default: none)' },
      'symbol-suffix': { ...libraryFlags['symbol-suffix'], describe: 'Text after each symbol (default: _)' },
    }),
  async handler(argv): Promise<void> {
    const conventions = await conventionsOf(runOptionsOf(argv));
    const { symbolPrefix = '', symbolSuffix = '_' } = conventions;
    if (!/^([a-z_]\w*)?$/i.test(symbolPrefix)) refuse('symbol-prefix', symbolPrefix, 'the start of a C name');
    if (!/^[\w$]*$/.test(symbolSuffix)) refuse('symbol-suffix', symbolSuffix, 'the end of a C name');
    const names = new Set(listOf('routine', argv.routines).flatMap((name) => chooseRoutines(name)));
    const routines = [...names].flatMap((name) => routineNamed(name) ?? []);
    const { cHeader } = await import('../repro/c-header.ts');
    process.stdout.write(cHeader(routines, conventions));
  },
};
