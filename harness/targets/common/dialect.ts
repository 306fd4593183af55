/** How a C program must name and declare the routines of a library that has been probed. */
import { cSymbol, isCName } from '../../signature/c-interfaces.ts';
import type { Routine } from '../../signature/routine.ts';
import type { Library } from './target.ts';

export type Conventions = Pick<
  Library,
  | 'integerBits'
  | 'symbolPrefix'
  | 'symbolSuffix'
  | 'cSuffix'
  | 'upperCase'
  | 'secondUnderscore'
  | 'f2c'
  | 'blasF2c'
  | 'resultFirst'
>;

export interface Results {
  /** A REAL value is returned as a double. */
  readonly doubles: boolean;
  /** A complex value is written through a hidden first argument. */
  readonly first: boolean;
}

export function symbolIn(conventions: Conventions, name: string): string {
  const { symbolPrefix = '', symbolSuffix = '_', upperCase, secondUnderscore } = conventions;
  if (isCName(name)) return cSymbol(name, symbolPrefix, conventions.cSuffix ?? symbolSuffix);
  const end = secondUnderscore && name.includes('_') ? '_' : '';
  return symbolPrefix + (upperCase ? name.toUpperCase() : name) + symbolSuffix + end;
}

export const resultsIn = ({ f2c = false, blasF2c = f2c, resultFirst }: Conventions, routine: Routine): Results => ({
  doubles: routine.signature.blas ? blasF2c : f2c,
  first: resultFirst?.includes(routine.name) ?? false,
});
