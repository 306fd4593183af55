/** Case ids, and the commands that replay them. */
import { type Letter, letters } from '../../../matgen/matrix/precision.ts';
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import type { RunOptions } from '../../input/options.ts';
import type { Test } from '../../kit/suite.ts';
import type { Pins } from '../../kit/sweep.ts';
import { type Abi, fortran } from '../../signature/abi.ts';
import { cInterfaces } from '../../signature/c-interfaces.ts';
import { routineNamed } from '../../suites/routines.ts';
import { shellWord } from '../../support/text.ts';
import { JobCases, judgesIn } from './cases.ts';
import type { Job } from './plan.ts';

const MOST_SIZES = 8;

export interface CaseId {
  readonly suite: string;
  readonly routine: string;
  readonly precision: Letter;
  readonly abi: Abi;
  readonly pins: Pins;
}

export function parseCaseId(id: string): CaseId {
  const [suite, routine = '', ...rest] = id.split('/');
  const pairs = rest.map((part) => /^(\w+)=(.+)$/.exec(part)?.slice(1) ?? []);
  const {
    precision = routineNamed(routine)?.precision.letter ?? '',
    layout = 'col',
    ...pins
  }: Record<string, string> = Object.fromEntries(pairs);
  const letter = letters.find((known) => known === precision);
  const own = routineNamed(routine)?.signature.abi;
  const abi = [fortran, ...cInterfaces].find((each) => each.name === (own ?? fortran).name && each.layout === layout);
  if (letter && abi && pairs.every((pair) => pair.length === 2))
    return { suite, routine, precision: letter, abi, pins };
  if (routine && !routineNamed(routine))
    throw new Refusal(`"${id}" is not a case id: no test has the routine ${routine}`);
  throw new Refusal(`"${id}" is not a case id, such as syt22/dsyevr/n=20/type=9/uplo=L/range=I`);
}

/** Whether a test's cases have the id's routine and its parameters. An id leaves out those that are empty. */
export function fits(test: Test, { routine, precision, abi, pins }: CaseId): boolean {
  const keys = [...test.source.steps, ...test.steps].flatMap(({ key }) => key ?? []);
  return judgesIn(test, abi)[0]?.names[precision] === routine && Object.keys(pins).every((key) => keys.includes(key));
}

export function hasCase(job: Job): boolean {
  const cases = new JobCases(job);
  for (const { source, point } of cases.problems()) if (cases.caseAt(source, point, 0)) return true;
  return false;
}

export const flagWords = (flags: object): string[] =>
  Object.entries(flags).flatMap(([flag, value]) => {
    if (value === undefined) return [];
    const text = String(value);
    return text === '' || text.startsWith('-') || typeof value === 'boolean'
      ? [`--${flag}=${text}`]
      : [`--${flag}`, text];
  });

/** The command, up to `--case`, with every option that bears on what a case does. */
export function replayCommand(options: RunOptions, file?: string): string {
  const { lib, blas, base, integerBits, symbolPrefix, symbolSuffix, f2c, level, threshold, seed, iseed, timeout } =
    options;
  const flags = {
    'matrix-b': options.matrixB,
    lib,
    blas,
    base,
    'integer-bits': integerBits,
    'symbol-prefix': symbolPrefix,
    'symbol-suffix': symbolSuffix,
    f2c,
    'lapack-version': options.lapackVersion,
    level: level === 'standard' ? undefined : level,
    // A case may depend on whether sizes were given, and not on which.
    sizes: options.sizes && options.sizes.length > MOST_SIZES ? Math.max(...options.sizes) : options.sizes,
    types: options.types,
    threshold,
    seed,
    iseed,
    timeout,
  };
  const matrices = [options.matrix ?? []].flat().map((matrix) => ({ matrix }));
  const words = [...matrices, flags].flatMap(flagWords);
  const input = file === undefined ? [] : [file.length > 1 && file.startsWith('-') ? `./${file}` : file];
  return ['lapack-check', ...input, ...words].map(shellWord).join(' ');
}
