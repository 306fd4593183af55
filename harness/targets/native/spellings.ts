/** The ways in which libraries spell a routine's symbol, and which of them a file uses. */
import { existsSync } from 'node:fs';
import type { TargetOptions } from '../common/target.ts';
import { exportedFunctions } from '../files/elf.ts';

export interface Spelling {
  readonly prefix: string;
  readonly suffix: string;
  readonly upper?: boolean;
}

// Accelerate keeps an old LAPACK under the plain names, so its new ones go first.
const PLAIN_SUFFIXES = ['$NEWLAPACK', '_', '', '__'];
const WIDE_SUFFIXES = ['$NEWLAPACK$ILP64', '_64_', '64_', '_64'];

/** Whether the name itself says that integers have 64 bits. */
export const isWide = ({ suffix }: Spelling): boolean => suffix.includes('64');

export const spelled = ({ prefix, suffix, upper }: Spelling, name: string): string =>
  prefix + (upper ? name.toUpperCase() : name) + suffix;

/** Those that the options allow, in the order of preference. A file may have both integer widths. */
export function spellings({ symbolPrefix, symbolSuffix, integerBits }: TargetOptions): Spelling[] {
  const usual = integerBits === 64 ? [...WIDE_SUFFIXES, ...PLAIN_SUFFIXES] : [...PLAIN_SUFFIXES, ...WIDE_SUFFIXES];
  const suffixes = symbolSuffix === undefined ? usual : [symbolSuffix];
  const prefixes = symbolPrefix === undefined ? ['', 'scipy_'] : [symbolPrefix];
  return [
    ...prefixes.flatMap((prefix) => suffixes.map((suffix) => ({ prefix, suffix }))),
    ...suffixes.map((suffix) => ({ prefix: prefixes[0], suffix, upper: true })),
  ];
}

/** What a file tells before it is loaded. */
export interface FileSpelling {
  readonly spelling: Spelling | undefined;
  readonly exported: ReadonlySet<string>;
}

/** A file that the loader has yet to find, or that is no ELF file, tells nothing. */
export function readSpelling(path: string | undefined, options: TargetOptions, names: readonly string[]): FileSpelling {
  const exported = new Set(path !== undefined && existsSync(path) ? exportedFunctions(path) : []);
  const candidates = exported.size > 0 ? spellings(options) : [];
  const withOneOf = (wanted: readonly string[]): Spelling | undefined =>
    candidates.find((spelling) => wanted.some((name) => exported.has(spelled(spelling, name))));
  return { spelling: withOneOf(['ilaver']) ?? withOneOf(names), exported };
}

/**
 * The symbols that a hook is to take. A name with a suffix is a Fortran routine's, whoever calls it. One without may be
 * a C function with other arguments, so it is taken only where the routines under test are spelled so too.
 */
export function hookSymbols(name: string, options: TargetOptions, files: readonly FileSpelling[]): string[] {
  const given = options.symbolSuffix === undefined ? [] : spellings(options).filter(({ upper }) => !upper);
  const used = [...files.flatMap(({ spelling }) => spelling ?? []), ...given].map((each) => spelled(each, name));
  const fortran = spellings({ integerBits: options.integerBits })
    .filter(({ suffix }) => suffix !== '')
    .map((spelling) => spelled(spelling, name));
  // An enquiry is passed on to one function, so the half of a file with the other integer width keeps its own.
  const isOtherHalf = (symbol: string): boolean =>
    name !== 'xerbla' && files.some(({ exported }) => exported.has(symbol));
  return [...new Set([...used, ...fortran.filter((symbol) => !isOtherHalf(symbol))])];
}
