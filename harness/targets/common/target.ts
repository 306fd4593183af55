/** What the harness needs of a library, whatever it is made of. */
import type { Complex } from '../../../matgen/matrix/complex.ts';
import type { Selector } from '../../signature/argument.ts';
import type { Routine } from '../../signature/routine.ts';
import type { Fault } from '../../support/finding.ts';

/** Which library to load, and the overrides of what would be detected. */
export interface TargetOptions {
  /** A path, 'system' or 'builtin'. Without it: the system's LAPACK, else the built-in one. */
  readonly lib?: string;
  readonly blas?: string;
  readonly base?: string;
  readonly integerBits?: 32 | 64;
  readonly symbolPrefix?: string;
  readonly symbolSuffix?: string;
  readonly f2c?: boolean;
  /** Set if routines of LAPACKE are named. */
  readonly namesLapacke?: boolean;
  /** The version of LAPACK whose rules hold, such as '3.12.1'. */
  readonly lapackVersion?: string;
}

/** What a worker is told beyond the user's options. */
export interface LoadOptions extends TargetOptions {
  /** Set once the call that finds out the integer width has ended a worker. The tests then find that fault. */
  readonly noTrialCall?: boolean;
  /** Under a debugger, which is to stop at a touch of a guard page. */
  readonly debugged?: boolean;
  /** The worker is to end by an ordinary exit, at which the library writes its coverage counts. */
  readonly exits?: boolean;
}

export type NamedOption = 'lib' | 'blas';

/** A kernel or a BLAS that the user named. */
export interface NamedFile {
  readonly option: NamedOption;
  readonly file: string;
  readonly wholeBlas?: boolean;
  /** Of a kernel's exported functions: the routines that we can judge, and the symbols of the others. */
  readonly routines: readonly string[];
  readonly unknown: readonly string[];
  /** Whether a kernel calls an ILAENV that it does not define. */
  readonly asksIlaenv?: boolean;
  /** The mistake for which it exports no routine, where one shows. */
  readonly advice?: string;
}

/** What was really loaded. */
export interface Library {
  readonly name: string;
  readonly version: string;
  /** The version whose rules hold, where that is not the one which it reports. */
  readonly heldTo?: string;
  /** What stands behind a library that passes its calls on, such as "FlexiBLAS on OPENBLAS-OPENMP". */
  readonly backend?: string;
  readonly integerBits: 32 | 64;
  /** A symbol of the routines that the file also has with the other integer width. */
  readonly otherHalf?: string;
  readonly files: readonly string[];
  readonly kind: 'native' | 'builtin' | 'module' | 'emscripten';
  readonly symbolPrefix?: string;
  readonly symbolSuffix?: string;
  /** What follows a C name, where `symbolSuffix` does not tell it. */
  readonly cSuffix?: string;
  readonly upperCase?: boolean;
  /** Set if a name that holds an underscore has a second one at its end. */
  readonly secondUnderscore?: boolean;
  /** Whether REAL functions return doubles; and those of the BLAS, where they differ. */
  readonly f2c?: boolean;
  readonly blasF2c?: boolean;
  /** The complex functions that write their value through a hidden first argument. */
  readonly resultFirst?: readonly string[];
  /** Whether our XERBLA and ILAENV took hold. Absent where no routine could tell. */
  readonly hooks?: { readonly xerbla?: boolean; readonly ilaenv?: boolean };
  /** The BLAS routines that the named files define themselves, and whether `--lib` has no others. */
  readonly ownBlas?: readonly string[];
  readonly blasOnly?: boolean;
  /** All the routines of a file that has C names, if it is a kernel or has no others. They are tested unless some are named. */
  readonly withC?: readonly string[];
  /** With a base: the routines that the library itself defines. */
  readonly defines?: readonly string[];
  readonly named?: readonly NamedFile[];
  /** How loading it left the floating-point state, such as "flush-to-zero on". */
  readonly changedAtLoad?: readonly string[];
  /** A note on each calling condition that it cannot be tried under. */
  readonly untried?: readonly string[];
}

/** Where one argument of the current call lies in the WebAssembly memory, in words. */
export interface Place {
  /** Its first element. */
  readonly word: number;
  /** How many words its elements take. */
  readonly length: number;
  /** The stretch that it and its guards take. */
  readonly first: number;
  readonly end: number;
}

/**
 * far-columns: the leading dimensions take an index past 2³¹. rival: the call is kept for another thread to make.
 * two-threads: it is made again and again while that thread repeats the routine's rival call.
 * nan-check: LAPACKE's search for NaN is on. illegal-layout: a C interface is told neither rows nor columns.
 */
export type Condition = 'far-columns' | 'rival' | 'two-threads' | 'nan-check' | 'illegal-layout';

export interface Frame {
  /** By argument position. */
  readonly places: readonly Place[];
  readonly selector: Selector | undefined;
  readonly condition?: Condition;
}

/** Runs a routine on a frame, and gives a function's value. */
export type Entry = (frame: Frame) => number | Complex | undefined;

export interface Complaint {
  readonly routine: string;
  readonly position: number;
}

/** Guard pages for the time of one call: `count` words from each of `pages`. */
export interface Fences {
  close(pages: readonly number[], count: number): void;
  /** Gives a word of theirs that the call touched, if it did and lived. */
  open(pages: readonly number[], count: number): number | undefined;
}

export interface Target {
  readonly library: Library;
  has(name: string): boolean;
  bind(routine: Routine): Entry;
  /** The first XERBLA call since this was last asked. */
  takeComplaint(): Complaint | undefined;
  /** What the last call did to the processor's state, if anything. */
  takeFaults?(): readonly Fault[] | undefined;
  /** Told when the probes are over. */
  beginTests?(): void;
  /** Those of `library.named` whose code has run since then. */
  reached?(): NamedOption[];
  /** Those that its calls can be made under. */
  readonly conditions?: readonly Condition[];
  /** Absent where pages cannot be made inaccessible. */
  readonly fences?: Fences;
  /** Absent where the stack of the next call cannot be reached. */
  readonly poisonStack?: (pattern: number) => void;
}

/** What a JavaScript or WebAssembly library threw: its way of crashing. */
export class LibraryThrew extends Error {}

/** A RangeError or TypeError, which is how JavaScript refuses an argument. In a legal call it is a crash like any other. */
export class LibraryRefused extends LibraryThrew {}

/** The signals of a crash, with their numbers on Linux. */
export const CRASH_SIGNALS: Readonly<Record<string, number>> = {
  SIGILL: 4,
  SIGABRT: 6,
  SIGBUS: 7,
  SIGFPE: 8,
  SIGSEGV: 11,
};

/** A native call has raised one of them, and was left in the middle. The message is the signal's name. */
export class CallCrashed extends Error {}

/** A call that this kind of target cannot make. Its case is skipped. */
export class CannotCall extends Error {}

/** A call of the Fortran routine that its C interface has no counterpart of. No library can make it, so nothing was skipped. */
export class NotInInterface extends CannotCall {}

/** Collects XERBLA calls for `Target.takeComplaint`. */
export class Complaints {
  private first: Complaint | undefined;

  readonly report = (routine: string, position: number): void => {
    this.first ??= { routine: routine.trim().toLowerCase(), position };
  };

  readonly take = (): Complaint | undefined => {
    const { first } = this;
    this.first = undefined;
    return first;
  };
}

/** Calls a selector with the numbers that its Fortran form takes: (re, im), then for a pencil β's one or two. */
export function select(selector: Selector | undefined, [re, im, betaRe = 1, betaIm = 0]: readonly number[]): boolean {
  return selector?.({ re, im }, { re: betaRe, im: betaIm }) ?? false;
}

/** The routines that lapack-check can judge, which a library is searched for. */
export interface Catalog {
  readonly routineNames: readonly string[];
  /** The routines of CBLAS and LAPACKE. */
  cNames(): readonly string[];
  /** Those of `routineNames` that belong to the BLAS. */
  readonly blasNames: readonly string[];
  /** Those that only serve other routines, and so tell nothing of what a file is. */
  readonly helperNames: readonly string[];
  routineNamed(name: string): Routine | undefined;
}
