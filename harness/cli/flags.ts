/** The options of a run as yargs sees them, and their reading. */
import type { Options } from 'yargs';
import { letters } from '../../matgen/matrix/precision.ts';
import { Refusal } from '../../matgen/matrix/refusal.ts';
import type { RunOptions } from '../input/options.ts';
import { levels } from '../kit/settings.ts';
import { reporters } from '../report/index.ts';
import { inputClasses } from '../support/finding.ts';
import {
  iseedOf,
  lastOf,
  listOf,
  oneOf,
  pathsOf,
  positiveNumber,
  refuse,
  shardOf,
  sizesOf,
  typesOf,
  wholeNumber,
} from './values.ts';

export type Flags = Record<string, Options>;

/** Values stay text until we read them, so that every refusal is in our own words. */
export const text = (describe: string): Options => ({ type: 'string', requiresArg: true, describe });
export const toggle = (describe: string): Options => ({ type: 'boolean', describe });

export const inGroup = (group: string, flags: Flags): Flags =>
  Object.fromEntries(Object.entries(flags).map(([name, flag]) => [name, { ...flag, group }]));

export const libraryFlags: Flags = inGroup('Library:', {
  lib: text(
    'PATH of a shared library or a JavaScript module, "system" or "builtin" (default: the system\'s LAPACK, else the built-in one)',
  ),
  blas: text('PATH of the BLAS to run it on'),
  base: text('PATH or "system": test only what --lib defines, and take the rest from here'),
  'integer-bits': text('32 or 64 (default: detected)'),
  'symbol-prefix': { type: 'string', describe: 'Text before each symbol (default: detected)' },
  'symbol-suffix': { type: 'string', describe: 'Text after each symbol (default: detected)' },
  f2c: toggle('REAL functions return doubles; --no-f2c if they do not (default: detected)'),
  'lapack-version': text('Hold it to the rules of this version, such as 3.12.1 (default: the one that it reports)'),
});

export const selectionFlags: Flags = inGroup('What to run:', {
  suite: text('Suites, such as syt22,sep (default: all)'),
  routine: text('Every case that judges these routines or families, such as dsteqr,hetrd'),
  matrix: text('FILE or folder, repeatable: test on your own matrices (Matrix Market, .npy, CSV, columns)'),
  'matrix-b': text('FILE of B, with which the matrix of --matrix makes a pair for the generalized problems'),
  precision: text('Of s,d,c,z (default: all four, or the one that the input file names)'),
  level: text('quick, standard or stress (default: standard)'),
  sizes: text('Orders, such as 0,1,10:50:10'),
  types: text('Matrix types, by number or name'),
  threshold: text("A ratio must stay below this (default: the suite's or the file's)"),
  seed: text('Any text: another seed draws other matrices'),
  iseed: text("LAPACK's ISEED for every matrix, such as 1,2,3,5"),
  case: text('Run the one case with this id, and show its checks'),
});

export const executionFlags: Flags = inGroup('How to run:', {
  jobs: text('Worker processes (default: one for each core)'),
  timeout: text('SECONDS after which a call counts as hung (default: 10, and more for large matrices)'),
  shard: text('I/N: run the Ith of N parts of equal cost'),
  bail: toggle('Stop at the first failure'),
});

export const reportFlags: Flags = inGroup('Reports:', {
  reporter: text(`NAME[=FILE], repeatable: ${Object.keys(reporters).join(', ')} (default: pretty)`),
  verbose: toggle('Print every routine and every finding, not one screen'),
  'fail-on-warning': toggle('Exit with 1 on a warning too'),
});

const ignorable = inputClasses.filter((input) => input !== 'ordinary');

function ignoredOf(given: unknown): RunOptions['ignore'] {
  const words = listOf('ignore', given);
  if (words.includes('ordinary'))
    throw new Refusal(
      '--ignore: a wrong result on ordinary input cannot be ignored; --against or a baseline accepts one that is known',
    );
  return words.map((word) => oneOf('ignore', word, ignorable));
}

export const excuseFlags: Flags = inGroup('What fails:', {
  against: text('PATH or "system": run each failing case on this library too, and fail only on what it does not share'),
  'against-blas': text('PATH of the BLAS to run that library on'),
  ignore: text(`Findings on these classes of input do not fail the run: of ${ignorable.join(',')}`),
  'require-all': toggle('A routine that the library lacks is an error'),
  baseline: text('FILE of known findings, or @NAME of a shipped one: fail only on what is new or much worse'),
});

export const baselineFlags: Flags = inGroup('What fails:', {
  ...excuseFlags,
  'update-baseline': toggle("Record this run's findings in that file"),
});

export const allRunFlags = (): Flags => ({
  ...selectionFlags,
  ...libraryFlags,
  ...executionFlags,
  ...reportFlags,
  ...baselineFlags,
});

/** The flag for an option's name in camel case. */
export const flagOf = (name: string): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

export type Parsed = Readonly<Record<string, unknown>>;

export function runOptionsOf(argv: Parsed): RunOptions {
  const read = <T>(name: string, reader: (given: unknown) => T): T | undefined =>
    argv[name] === undefined ? undefined : reader(argv[name]);
  const single = <T>(name: string, reader: (value: string) => T): T | undefined =>
    read(name, (given) => reader(lastOf(given)));
  const path = (name: string): string | undefined => single(name, (value) => value || refuse(name, value, 'a path'));
  const flag = (name: string): boolean | undefined => single(name, (value) => value === 'true');
  return {
    files: read('files', (given) => [given].flat().map(String)),
    matrix: read('matrix', (given) => pathsOf('matrix', given)),
    matrixB: path('matrix-b'),
    lib: path('lib'),
    blas: path('blas'),
    base: path('base'),
    integerBits: single('integer-bits', (value) => (oneOf('integer-bits', value, ['32', '64']) === '32' ? 32 : 64)),
    symbolPrefix: single('symbol-prefix', String),
    symbolSuffix: single('symbol-suffix', String),
    f2c: flag('f2c'),
    lapackVersion: single('lapack-version', String),
    suite: read('suite', (given) => listOf('suite', given)),
    routine: read('routine', (given) => listOf('routine', given)),
    precision: read('precision', (given) => [
      ...new Set(listOf('precision', given).map((word) => oneOf('precision', word, letters))),
    ]),
    level: single('level', (value) => oneOf('level', value, levels)),
    sizes: read('sizes', sizesOf),
    types: read('types', typesOf),
    threshold: single('threshold', (value) => positiveNumber('threshold', value)),
    seed: single('seed', String),
    iseed: single('iseed', iseedOf),
    case: single('case', String),
    jobs: single('jobs', (value) => wholeNumber('jobs', value, 1, 1024)),
    timeout: single('timeout', (value) => positiveNumber('timeout', value)),
    shard: single('shard', shardOf),
    bail: flag('bail'),
    verbose: flag('verbose'),
    failOnWarning: flag('fail-on-warning'),
    baseline: path('baseline'),
    updateBaseline: flag('update-baseline'),
    against: path('against'),
    againstBlas: path('against-blas'),
    ignore: read('ignore', ignoredOf),
    requireAll: flag('require-all'),
  };
}
