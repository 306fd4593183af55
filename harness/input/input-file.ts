/** What a netlib input file asks for. */
import type { Letter } from '../../matgen/precision.ts';
import type { Requests } from '../suite/settings.ts';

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
}
