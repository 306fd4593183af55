/** The matrix of `--matrix`: read, rounded to each precision, and examined. */
import { type Profile, profileOf } from '../../../checks/profile.ts';
import { isolated } from '../../../matgen/matrix/arena.ts';
import type { Matrix } from '../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../matgen/matrix/precision.ts';
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import { readText } from '../../support/text-file.ts';
import { type PlainMatrix, readMatrixMarket } from './matrix-market.ts';
import { fromPlain } from './plain.ts';

export class UserMatrix {
  readonly entries: PlainMatrix;
  private readonly profiles = new Map<boolean, Profile | string>();

  /** Workers get the `text`, which is bounded in size, and parse it again. */
  constructor(
    readonly name: string,
    readonly text: string,
  ) {
    this.entries = readMatrixMarket(text, name);
    if (this.entries.re.length === 0) throw new Refusal(`${name} holds an empty matrix`);
  }

  static read(path: string): UserMatrix {
    return new UserMatrix(path === '-' ? 'standard input' : path, readText(path));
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
