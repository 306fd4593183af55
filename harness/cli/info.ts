/** `info`: what was loaded, and what was detected about it. */
import type { CommandModule } from 'yargs';
import { targetOf } from '../input/options.ts';
import { libraryLine } from '../report/wording.ts';
import { Pool } from '../run/workers/pool.ts';
import { routineNames } from '../suites/routines.ts';
import { grouped, printable } from '../support/text.ts';
import { symbolIn } from '../targets/common/dialect.ts';
import type { Library } from '../targets/common/target.ts';
import { configFlags, withConfig } from './config.ts';
import { libraryFlags, runOptionsOf, toggle } from './flags.ts';

const SHOWN = 12;

const hookWords = (held: boolean | undefined): string =>
  held === undefined ? 'not known' : held ? 'intercepted' : 'not intercepted';

const realWords = (double: boolean): string => (double ? 'double (f2c)' : 'float');

function lines(library: Library, present: readonly string[], absent: readonly string[]): string[] {
  const some = (names: readonly string[]): string =>
    names.slice(0, SHOWN).join(' ') + (names.length > SHOWN ? ' … (--json lists all)' : '');
  const { files, kind, integerBits, symbolSuffix, f2c, blasF2c, resultFirst, hooks, defines } = library;
  const unknown = library.named?.find(({ option }) => option === 'lib')?.unknown ?? [];
  const rows = {
    library: libraryLine(library),
    kind,
    files: files.map(printable).join(`\n${' '.repeat(14)}`) || undefined,
    integers: `${integerBits} bits`,
    'also has':
      library.otherHalf && printable(`${library.otherHalf} and its kin, with ${integerBits === 32 ? 64 : 32} bits`),
    symbols: symbolSuffix === undefined ? undefined : printable(symbolIn(library, 'dgetrf')),
    'REAL results':
      f2c === undefined
        ? undefined
        : realWords(f2c) + (blasF2c === undefined ? '' : `; in the BLAS ${realWords(blasF2c)}`),
    complex: resultFirst && `through a first argument: ${resultFirst.join(' ')}`,
    XERBLA: hookWords(hooks?.xerbla),
    ILAENV: hookWords(hooks?.ilaenv),
    defines: defines && some(defines),
    'cannot judge': unknown.length > 0 ? printable(some(unknown)) : undefined,
    'on loading': library.changedAtLoad?.join(', '),
    routines: `${grouped(present.length)} of the ${grouped(present.length + absent.length)} that lapack-check can judge`,
    absent: some(absent) || undefined,
  };
  return Object.entries(rows).flatMap(([name, value]) => (value === undefined ? [] : [name.padEnd(14) + value]));
}

export const infoCommand: CommandModule = {
  command: 'info',
  describe: 'Show which library would be tested, and what is detected about it',
  builder: (yargs) => yargs.options({ ...libraryFlags, json: toggle('Print JSON'), ...configFlags }),
  async handler(argv): Promise<void> {
    const pool = new Pool({ target: targetOf(withConfig(argv, runOptionsOf)), workers: 1 });
    try {
      const library = await pool.open();
      const present = await pool.present();
      const missing = routineNames.filter((name) => !present.includes(name));
      process.stdout.write(
        `${argv.json ? JSON.stringify({ library, present, missing }, null, 1) : lines(library, present, missing).join('\n')}\n`,
      );
    } finally {
      pool.close();
    }
  },
};
