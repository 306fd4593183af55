/** A matrix of `--matrix`: read, rounded to each precision, and examined. */
import { basename } from 'node:path';
import { type Profile, profileOf } from '../../../checks/profile.ts';
import { isolated } from '../../../matgen/matrix/arena.ts';
import type { Matrix } from '../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../matgen/matrix/precision.ts';
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import type { Entries } from './entries.ts';
import { readMatrix } from './formats.ts';
import { fromPlain, type PlainMatrix } from './plain.ts';

/** A file as a plan carries it. Workers parse it again, since it is bounded in size and its dense matrix much less so. */
export interface SentMatrix {
  readonly name: string;
  readonly base64: string;
  readonly b?: SentMatrix;
}

/**
 * The profile of a matrix or a pair once it is rounded, or why it cannot be tested in this precision, to follow "the
 * matrix". Most routines do not scale their input, and need room for |A| ulp² and its reciprocal.
 */
export function examined([exact, second]: readonly Matrix[], precision: Precision): Profile | string {
  const [largest, floor] = [exact.normMax(), precision.safeMin / precision.ulp ** 2];
  if (largest !== 0 && !(largest >= floor && largest <= 1 / floor)) {
    const range = `${floor.toPrecision(1)} to ${(1 / floor).toPrecision(1)}`;
    return `has a largest entry of ${largest.toPrecision(2)}, outside this precision's safe range of ${range}`;
  }
  const b = second && examined([second], precision);
  if (typeof b === 'string') return `has a B that ${b}`;
  return { ...profileOf(exact.rounded(precision), precision), ...(b && { b }) };
}

/** As a library of this precision gets them. */
export const inPrecision = (matrices: readonly PlainMatrix[], precision: Precision): Matrix[] =>
  matrices.map((plain) => fromPlain('a matrix', plain).copy(precision.complex).rounded(precision));

export class UserMatrix {
  readonly entries: Entries;
  private readonly profiles = new Map<boolean, Profile | string>();

  /** The `bytes` are unpacked. `name` is for messages, and `path` for commands. */
  constructor(
    readonly name: string,
    readonly bytes: Buffer,
    readonly path = name,
    /** The second matrix of a pair. */
    readonly b?: UserMatrix,
  ) {
    this.entries = readMatrix(bytes, name);
    if (this.entries.re.length === 0) throw new Refusal(`${name} holds an empty matrix`);
    const shapes = this.all.map(({ rows, cols }) => `${rows}×${cols}`);
    if (b && shapes[0] !== shapes[1])
      throw new Refusal(`a pair must have one shape, but ${name} is ${shapes[0]} and ${b.name} is ${shapes[1]}`);
  }

  private get all(): Entries[] {
    return this.b ? [this.entries, this.b.entries] : [this.entries];
  }

  get complex(): boolean {
    return this.all.some(({ im }) => im !== undefined);
  }

  static received({ name, base64, b }: SentMatrix): UserMatrix {
    return new UserMatrix(name, Buffer.from(base64, 'base64'), name, b && UserMatrix.received(b));
  }

  /** Without its folder, which may differ between the shards of a run. */
  get sent(): SentMatrix {
    return { name: basename(this.name), base64: this.bytes.toString('base64'), b: this.b?.sent };
  }

  /** A, or A and B. */
  in(precision: Precision): Matrix[] {
    return inPrecision(this.all, precision);
  }

  /** Or why it cannot be tested in this precision, to follow "the matrix". */
  profile(precision: Precision): Profile | string {
    if (this.complex && !precision.complex) return 'is complex';
    const known =
      this.profiles.get(precision.single) ??
      isolated(() =>
        examined(
          this.all.map((plain) => fromPlain(this.name, plain)),
          precision,
        ),
      );
    this.profiles.set(precision.single, known);
    return known;
  }
}
