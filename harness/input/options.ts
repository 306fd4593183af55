import type { Letter } from '../../matgen/matrix/precision.ts';
import type { Iseed } from '../../matgen/matrix/random.ts';
import { Refusal } from '../../matgen/matrix/refusal.ts';
import type { Level } from '../kit/settings.ts';
import { versionNumber } from '../signature/releases.ts';
import type { InputClass } from '../support/finding.ts';
import type { TargetOptions } from '../targets/common/target.ts';

export interface Shard {
  /** From 1. */
  readonly index: number;
  readonly count: number;
}

/** The options of a run, named as on the command line. */
export interface RunOptions extends TargetOptions {
  /** Netlib input files, folders of them or patterns; '-' is standard input. */
  readonly files?: readonly string[];
  /** Matrix files, or folders of them, whose matrices take the place of the drawn ones. */
  readonly matrix?: string | readonly string[];
  /** With one matrix file: that of B, for the generalized problems. */
  readonly matrixB?: string;
  readonly suite?: readonly string[];
  readonly routine?: readonly string[];
  readonly precision?: readonly Letter[];
  readonly level?: Level;
  readonly sizes?: readonly number[];
  readonly types?: readonly (number | string)[];
  readonly threshold?: number;
  readonly seed?: string;
  readonly iseed?: Iseed;
  readonly case?: string;
  readonly jobs?: number;
  /** In seconds, for one call. */
  readonly timeout?: number;
  readonly shard?: Shard;
  readonly bail?: boolean;
  readonly verbose?: boolean;
  readonly failOnWarning?: boolean;
  readonly baseline?: string;
  readonly updateBaseline?: boolean;
  /** A path or 'system': failures that this library shares are known. */
  readonly against?: string;
  readonly againstBlas?: string;
  readonly ignore?: readonly Exclude<InputClass, 'ordinary'>[];
  readonly requireAll?: boolean;
}

export interface HuntOptions extends RunOptions {
  /** It stops after so many seconds or cases, whichever come first. */
  readonly for?: number;
  readonly cases?: number;
  /** The folder for its finds. */
  readonly finds?: string;
  readonly saveAll?: boolean;
  readonly slow?: boolean;
}

/** The options that say which library to load. */
export function targetOf(options: RunOptions): TargetOptions {
  const { lib, blas, base, integerBits, symbolPrefix, symbolSuffix, f2c, lapackVersion } = options;
  if (base !== undefined && lib === undefined) throw new Refusal('--base needs --lib, the kernel to test');
  if (lapackVersion !== undefined && Number.isNaN(versionNumber(lapackVersion)))
    throw new Refusal(`--lapack-version takes a version of LAPACK such as 3.12.1, not "${lapackVersion}"`);
  const namesLapacke = /lapacke/i.test(`${options.routine} ${options.case}`) || undefined;
  return { lib, blas, base, integerBits, symbolPrefix, symbolSuffix, f2c, lapackVersion, namesLapacke };
}
