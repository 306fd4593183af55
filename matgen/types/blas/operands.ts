/** The entries of the operands of a sum of products. */
import { heap } from '../../matrix/arena.ts';
import type { Matrix } from '../../matrix/matrix.ts';
import type { Random } from '../../matrix/random.ts';
import type { MatrixType } from '../matrix-type.ts';

type Draw = (rows: number, cols?: number) => Matrix;

export interface Operands {
  /** Whether every product and partial sum is a floating-point number, so that any order gives the same result. */
  readonly exact: boolean;
  readonly first: Draw;
  readonly second: Draw;
  /** For an operand that is multiplied by itself. */
  readonly both: Draw;
}

/** Bits of a mantissa that go to α and β, to the sums of complex products and of two terms, and to the additions of 3M. */
const SPARE_BITS = 7;

/** Larger products are judged through their row sums, which must be exact in double precision too. */
const LARGE = { entries: 2 ** 14, bits: 16 };

const MOST_ENTRIES_WITH_ZEROS = 100;

/** Code may skip an entry that is zero, and must then look at both of its parts. */
function withSomeZeros(a: Matrix, random: Random): Matrix {
  for (let k = 0; k < a.size && a.size <= MOST_ENTRIES_WITH_ZEROS; k++) {
    const draw = random.integer(0, 11);
    if (draw <= 2) heap[a.real + k] = 0;
    if (a.complex && (draw <= 1 || draw === 3)) heap[a.imag + k] = 0;
  }
  return a;
}

function wholeNumbers(bits: number, random: Random): Draw {
  const most = 2 ** Math.max(1, bits) - 1;
  return (rows, cols = 1) => {
    const a = random.matrix(rows, cols);
    for (const plane of a.complex ? [a.real, a.imag] : [a.real])
      for (let at = plane, end = plane + a.size; at < end; at++) heap[at] = Math.floor(heap[at] * most + 0.5);
    return a;
  };
}

/** `terms` is the length of the sums, and `entries` their number. */
export const operandTypes: readonly MatrixType<{ readonly terms: number; readonly entries: number }, Operands>[] = [
  {
    name: 'random',
    words: 'random entries with full mantissas, and in small operands some zeros',
    make(_, random) {
      const draw: Draw = (rows, cols = 1) => withSomeZeros(random.matrix(rows, cols), random);
      return { exact: false, first: draw, second: draw, both: draw };
    },
  },
  {
    name: 'whole-numbers',
    words: 'whole numbers, as wide as leaves every sum exact',
    from: 'quick',
    make({ terms, entries }, random) {
      const room = (random.precision.single ? 24 : 53) - SPARE_BITS - Math.ceil(Math.log2(terms + 1));
      const bits = Math.max(2, entries > LARGE.entries ? Math.min(room, LARGE.bits) : room);
      // An uneven split shows an operand that was rounded to a shorter format.
      const own = random.integer(1, bits - 1);
      const draws = [own, bits - own, bits >> 1].map((width) => wholeNumbers(width, random));
      return { exact: true, first: draws[0], second: draws[1], both: draws[2] };
    },
  },
];

/** Far from singular at any order, with entries off the diagonal as large as that allows. */
export function wellConditioned(n: number, random: Random): Matrix {
  const a = withSomeZeros(random.matrix(n, n), random).scaled(Math.min(0.5, 1 / Math.sqrt(n + 1)));
  for (let i = 0; i < n; i++) {
    // A complex quotient has a branch for each part being the larger, and the other may be zero.
    const large = (1 + random.uniform()) * (random.integer(0, 1) ? 1 : -1);
    const small = a.complex && random.integer(0, 1) ? random.real() : 0;
    if (a.complex && random.integer(0, 1)) a.set(i, i, small, large);
    else a.set(i, i, large, small);
  }
  return a.rounded(random.precision);
}
