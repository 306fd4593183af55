/** A matrix of `--matrix`: read, rounded to each precision, and examined. */
import { basename } from 'node:path';
import { type Profile, profileOf } from '../../../checks/profile.ts';
import { isolated } from '../../../matgen/matrix/arena.ts';
import type { Matrix } from '../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../matgen/matrix/precision.ts';
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import type { Entries } from './entries.ts';
import { readMatrix } from './formats.ts';
import { fromPlain } from './plain.ts';

/** A file as a plan carries it. Workers parse it again, since it is bounded in size and its dense matrix much less so. */
export interface SentMatrix {
  readonly name: string;
  readonly base64: string;
}

export class UserMatrix {
  readonly entries: Entries;
  private readonly profiles = new Map<boolean, Profile | string>();

  /** The `bytes` are unpacked. `name` is for messages, and `path` for commands. */
  constructor(
    readonly name: string,
    readonly bytes: Buffer,
    readonly path = name,
  ) {
    this.entries = readMatrix(bytes, name);
    if (this.entries.re.length === 0) throw new Refusal(`${name} holds an empty matrix`);
  }

  static received({ name, base64 }: SentMatrix): UserMatrix {
    return new UserMatrix(name, Buffer.from(base64, 'base64'));
  }

  /** Without its folder, which may differ between the shards of a run. */
  get sent(): SentMatrix {
    return { name: basename(this.name), base64: this.bytes.toString('base64') };
  }

  /** As a library of this precision gets it. */
  in(precision: Precision): Matrix {
    return fromPlain(this.name, this.entries).copy(precision.complex).rounded(precision);
  }

  /** Or why it cannot be tested in this precision, to follow "the matrix". */
  profile(precision: Precision): Profile | string {
    if (this.entries.im && !precision.complex) return 'is complex';
    const known = this.profiles.get(precision.single) ?? isolated(() => this.examine(precision));
    this.profiles.set(precision.single, known);
    return known;
  }

  /** Most routines do not scale their input, and need room for |A| ulp² and its reciprocal. */
  private examine(precision: Precision): Profile | string {
    const exact = fromPlain(this.name, this.entries);
    const [largest, floor] = [exact.normMax(), precision.safeMin / precision.ulp ** 2];
    if (largest === 0 || (largest >= floor && largest <= 1 / floor))
      return profileOf(exact.rounded(precision), precision);
    const range = `${floor.toPrecision(1)} to ${(1 / floor).toPrecision(1)}`;
    return `has a largest entry of ${largest.toPrecision(2)}, outside this precision's safe range of ${range}`;
  }
}
