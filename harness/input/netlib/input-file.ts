/** What a netlib input file asks for. */
import type { Letter } from '../../../matgen/matrix/precision.ts';
import type { Requests } from '../../kit/settings.ts';
import type { Value } from '../../kit/sweep.ts';
import type { Find } from '../matrices/find-file.ts';

/**
 * What netlib's path runs of a suite. It never has the matrix types that are ours alone (those with a `from`), and what a
 * suite leaves out to save time it runs after all. A routine is named by its real or complex stem, such as sytrd.
 */
export interface PathRules {
  /** The tests that the path does not have: by the routine that names their cases, or by their own name. */
  readonly without?: readonly string[];
  /** The only values that it takes of a parameter: `norm` in every test, `gecon.norm` in those of one routine or name. */
  readonly only?: Readonly<Record<string, readonly Value[]>>;
  /** The parameters that stay sampled, since netlib does not go through them either. */
  readonly sampled?: readonly string[];
}

/** One test path of a file. */
export interface Section {
  readonly suite: string;
  /** Netlib's name for the path, such as DGE. A '?' in it stands for the precision. */
  readonly path: string;
  /** Where the path names one. */
  readonly precision?: Letter;
  readonly threshold?: number;
  readonly seed?: string;
  readonly requests: Omit<Requests, 'level'>;
  /** The keys of the C interfaces that it tests in place of Fortran's. */
  readonly abis?: readonly string[];
  readonly rules?: PathRules;
  /** The file's three switches. The first two are on unless false, the third is off unless true. */
  readonly routines?: boolean;
  readonly drivers?: boolean;
  readonly errorExits?: boolean;
  /** Routines, without their precision letter, that the third switch leaves out. */
  readonly withoutErrorExits?: readonly string[];
}

export interface InputFile {
  /** As the user gave it. */
  readonly name: string;
  readonly sections: readonly Section[];
  /** What the report should say about it, such as a path that was read but is not run. */
  readonly notes: readonly string[];
  /** Set if it is no file of netlib's, but one that a hunt has written. */
  readonly find?: Find;
}
