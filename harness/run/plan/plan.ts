/** What a run is to do, as plain data that the parent and every worker read alike. */
import type { Letter } from '../../../matgen/matrix/precision.ts';
import type { Iseed } from '../../../matgen/matrix/random.ts';
import type { PlainMatrix } from '../../input/matrices/plain.ts';
import type { SentMatrix } from '../../input/matrices/user-matrix.ts';
import type { PathRules } from '../../input/netlib/input-file.ts';
import type { Requests } from '../../kit/settings.ts';
import type { Pins, Point } from '../../kit/sweep.ts';
import type { Excuses } from './excuses.ts';

/** One suite in one precision. */
export interface Job {
  readonly suite: string;
  readonly precision: Letter;
  /** The key of the C interface that it tests, if not Fortran's. */
  readonly abi?: string;
  readonly threshold: number;
  /** Set if the user chose the threshold, which then holds for every test. */
  readonly fixedThreshold?: boolean;
  readonly seed: string;
  /** In place of the ISEED that the seed gives each matrix. */
  readonly iseed?: Iseed;
  readonly requests: Requests;
  /** Which of the suite's tests run, by their places in it. */
  readonly tests: readonly number[];
  /** Which of the plan's matrices it runs on. */
  readonly matrix?: number;
  /** In place of those: the matrix, or the pair, of a hunted case. */
  readonly entries?: readonly PlainMatrix<number[]>[];
  /** The input file that asked for it, or its matrix file among several; and netlib's name for the path, such as DGE. */
  readonly file?: string;
  readonly path?: string;
  readonly rules?: PathRules;
  /** The command that, with `--case` and an id, runs a case of this job again. */
  readonly replay: string;
  /** Names its set of cases, such as 'sep d quick': two jobs of one scope run the same cases of a routine. */
  readonly scope: string;
  /** Set to replay one case. */
  readonly pins?: Pins;
  /** Set if the pins may name no legal call, which is then no error. */
  readonly tentative?: boolean;
}

export interface Plan extends Excuses {
  readonly jobs: readonly Job[];
  /** The routines under test, if not all. A fault in another one, used on the way, is only a warning. */
  readonly routines?: readonly string[];
  /** The files of `--matrix`, once for all jobs. */
  readonly matrices?: readonly SentMatrix[];
  /** For the report: what the user's matrix fits. */
  readonly notes?: readonly string[];
  /** Set if failing cases are to be run on another library before they are counted. */
  readonly compares?: boolean;
  /** Whether our XERBLA took hold, if that is known. */
  readonly intercepted?: boolean;
  /** For `repro`: the calls of a routine go to a file, until the fault with this key and severity is found. */
  readonly record?: { readonly routine: string; readonly until: string; readonly file: string };
  /** Whether to keep every ratio, as `--case` does, or one of each check. */
  readonly trace?: boolean | 'once';
}

/** What narrows a job to one case that a hunt has made up. */
export type Trial = Pick<Job, 'tests' | 'requests' | 'entries'> &
  Required<Pick<Job, 'pins' | 'iseed'>> &
  Partial<Pick<Job, 'replay'>>;

/** One problem of a job: the unit of work. Its cases are numbered from 0, and `from` up to `to` are to run. */
export interface Item {
  readonly job: number;
  /** Which of the job's sources. */
  readonly source: number;
  readonly point: Point;
  readonly from?: number;
  readonly to?: number;
  readonly trial?: Trial;
}
