/** Netlib's runs of Debian's input files, 90 for LAPACK and 12 for the BLAS: which program reads which file. */
import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { installed, netlibFile } from '../fixtures/testing/libraries.ts';

export interface NetlibRun {
  /** Empty for the programs of level 1 BLAS, which read none. */
  readonly file: string;
  readonly program: string;
}

/** The files that serve all four precisions. Every other name begins with its own. */
const shared = ['nep', 'sep', 'se2', 'svd', 'glm', 'gqr', 'gsv', 'csd', 'lse'];

function programsFor(stem: string): string[] {
  if (shared.includes(stem)) return [...'sdcz'].map((letter) => `xeigtst${letter}`);
  if (stem.endsWith('test_rfp')) return [`xlintstrf${stem[0]}`];
  return [stem.endsWith('test') ? `xlintst${stem.slice(0, -4)}` : `xeigtst${stem[0]}`];
}

export const netlibRuns = (): NetlibRun[] =>
  readdirSync(netlibFile(''))
    .filter((file) => file.endsWith('.in'))
    .flatMap((file) => programsFor(file.slice(0, -3)).map((program) => ({ file, program })));

export const blasRuns = (): NetlibRun[] =>
  [...'sdcz'].flatMap((letter) =>
    [1, 2, 3].map((level) => ({
      file: level > 1 ? `${letter}blat${level}.in` : '',
      program: `xblat${level}${letter}`,
    })),
  );

/** The mixed-precision programs count for both of theirs. */
export const hasPrecision = ({ program }: NetlibRun, letter: string): boolean =>
  program.replace(/^x(...tst(rf)?|blat)/, '').includes(letter);

export function pathsOf({ program, file }: NetlibRun): [program: string, input: string] {
  const folder = dirname(program.startsWith('xblat') ? installed.referenceBlas : installed.reference);
  return [join(folder, program), file ? join(folder, file) : '/dev/null'];
}

/** A shell script that makes these runs one after another. `environment` chooses the library. */
export const netlibScript = (runs: readonly NetlibRun[], environment: string): string =>
  [
    'ulimit -s unlimited',
    ...runs.map(({ file, program }) => `${environment} ${netlibFile(program)} < ${netlibFile(file)}`),
  ].join('\n');
