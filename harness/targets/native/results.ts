/** Finds out how a library returns a REAL value, and how a complex one. The one says nothing of the other. */
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import type { Routine } from '../../signature/routine.ts';
import type { Conventions } from '../common/dialect.ts';
import type { Catalog, LoadOptions } from '../common/target.ts';
import { lengthsFor, type Symbols } from './conventions.ts';

const REAL_IN_LAPACK = /^(slamch|slapy\d|[sc]lan(?!v2)\w+)$/;
const REAL_IN_BLAS = /^(sdot|sdsdot|sc?(asum|nrm2|abs1))$/;
const COMPLEX_FUNCTIONS = ['cladiv', 'zladiv', 'cdotc', 'zdotc', 'cdotu', 'zdotu'];

/** One wrong function, or one whose value has many digits, settles nothing. */
const TRIES = 3;

const isModest = (x: number): boolean => x >= 2 ** -30 && x <= 2 ** 30;

/**
 * Calls a function with every integer 1 and every number 2 or 0, so that its value has few digits. As a double, the half of
 * the register that a float would fill is then zero.
 */
function returnsDouble(symbols: Symbols, routine: Routine): boolean | undefined {
  const valueAs = (type: string): number => {
    const args = routine.parameters.map(({ machine, role, spelling, width, index }) => {
      const entry = role === 'array' || index === 0 ? 2 : 0;
      if (machine === 'f32') return new Float32Array(16).map((_, k) => (k % width === 0 ? entry : 0));
      return Int32Array.of(machine === 'character' ? spelling.charCodeAt(0) : role === 'leading' ? 3 : 1, 0);
    });
    return symbols.call<number>(routine.name, type, ...args, ...lengthsFor(routine)) ?? Number.NaN;
  };
  const float = valueAs('float');
  if (float === 0) return isModest(valueAs('double')) || undefined;
  const FEW_DIGITS = 0xfff;
  return isModest(float) && (new Int32Array(Float32Array.of(float).buffer)[0] & FEW_DIGITS) === 0 ? false : undefined;
}

/**
 * Each argument is a finite complex number other than 0 and 1, and is no positive integer at either width. So the call is
 * legal with or without a hidden argument, and only with one does the first change: to x / x, or to an empty sum.
 */
function writesFirst(symbols: Symbols, name: string): boolean {
  const cells = Array.from({ length: 6 }, () => Float32Array.of(0, -1, -1, -1));
  symbols.call(name, 'void', ...cells);
  return cells[0].some((x, k) => x !== cells[1][k]);
}

export interface Sources {
  /** Where a routine is taken from, if the library has it. */
  symbolsOf(name: string): Symbols | undefined;
  /** Set for a kernel. */
  readonly base?: Symbols;
}

/** A kernel's callers are built for its base, and would misread what it returns in another way. */
function refuseIfUnlike(kernel: Symbols, base: Symbols, name: string, [own, theirs]: readonly string[]): void {
  if (own === theirs) return;
  throw new Refusal(
    `${name} of ${kernel.library.path} returns ${own}, and that of its base ${base.library.path} returns ${theirs}. ` +
      `"lapack-check header ${name} --lib" with the base prints the prototype`,
  );
}

export function findResults(
  { symbolsOf, base }: Sources,
  { f2c: given, noTrialCall }: LoadOptions,
  catalog: Catalog,
): Pick<Conventions, 'f2c' | 'blasF2c' | 'resultFirst'> {
  const probe = <T>(name: string, ask: (symbols: Symbols) => T, words: (answer: T) => string): T | undefined => {
    const symbols = symbolsOf(name);
    if (!symbols) return undefined;
    const answer = ask(symbols);
    const theirs = base && symbols !== base && given === undefined && base.address(name) ? ask(base) : undefined;
    if (base && answer !== undefined && theirs !== undefined)
      refuseIfUnlike(symbols, base, name, [words(answer), words(theirs)]);
    return answer;
  };

  const doublesAmong = (pattern: RegExp): boolean | undefined => {
    const rank = (name: string): number => (base && symbolsOf(name) !== base ? 0 : name === 'slamch' ? 1 : 2);
    const names = catalog.routineNames
      .filter((name) => pattern.test(name) && (!noTrialCall || name === 'slamch') && symbolsOf(name))
      .sort((x, y) => rank(x) - rank(y));
    for (const routine of names.slice(0, TRIES).flatMap((name) => catalog.routineNamed(name) ?? [])) {
      const ask = (symbols: Symbols): boolean | undefined => returnsDouble(symbols, routine);
      const answer = probe(routine.name, ask, (double) => (double ? 'a double' : 'a float'));
      if (answer !== undefined) return answer;
    }
    return undefined;
  };
  const inBlas = given ?? doublesAmong(REAL_IN_BLAS);
  const f2c = given ?? doublesAmong(REAL_IN_LAPACK) ?? inBlas ?? false;

  const how = (first: boolean): string => (first ? 'its value through a first argument' : 'its value in registers');
  const resultFirst = COMPLEX_FUNCTIONS.filter((name) =>
    noTrialCall ? f2c : probe(name, (symbols) => writesFirst(symbols, name), how),
  );
  return {
    f2c,
    blasF2c: inBlas === f2c ? undefined : inBlas,
    resultFirst: resultFirst.length > 0 ? resultFirst : undefined,
  };
}
