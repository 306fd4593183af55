import type { Profile } from '../../checks/profile.ts';
import type { Precision } from '../../matgen/matrix/precision.ts';
import type { Abi } from '../signature/abi.ts';
import type { Tuning } from '../targets/common/tuning.ts';

export const levels = ['quick', 'standard', 'stress'] as const;
export type Level = (typeof levels)[number];

/** What the command line or an input file asks of a suite. All of it is plain data, since it travels to the workers. */
export interface Requests {
  readonly level: Level;
  /** `--sizes`: it stands for every list of dimensions. */
  readonly sizes?: readonly number[];
  /** Matrix types by number or name. */
  readonly types?: readonly (number | string)[];
  /** Set where an input file asks for error exits, which netlib fails unless XERBLA is called. */
  readonly demandsXerbla?: boolean;
  /** An input file's lists of values, by netlib's name in lower case: n, m, nrhs, nb, rank and so on. */
  readonly lists?: Readonly<Record<string, readonly number[]>>;
  readonly tunings?: readonly Tuning[];
  /** The precomputed examples of an input file, in a form that reader and suite agree on. */
  readonly data?: unknown;
  /** Set under `--matrix`: what is known of the user's matrix in this precision. */
  readonly matrix?: Profile;
}

export interface Settings extends Requests {
  readonly precision: Precision;
  /** For the derived suites, which follow from the arguments that it has. Absent for Fortran's. */
  readonly abi?: Abi;
}
