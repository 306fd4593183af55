/** Under the tests, a matrix whose scope has ended throws at its next use, in place of reading another one's entries. */

export const isWatching: boolean = Boolean(process.env.LAPACK_CHECK_WATCH_ARENA);

interface Planes {
  real: unknown;
  imag: unknown;
}

/** Every use of a matrix computes with its offsets. */
const DROPPED = {
  valueOf(): never {
    throw new Error('a matrix is used after its scope has ended');
  },
};

/** The matrices that may be alive, each with the top of the arena when it was made. */
const matrices: Planes[] = [];
const tops: number[] = [];

export function watch(matrix: Planes, top: number): void {
  matrices.push(matrix);
  tops.push(top);
}

/** A view that was made inside a scope, of a matrix from outside it, lives on. */
export function dropFrom(top: number): void {
  let first = tops.length;
  while (first > 0 && tops[first - 1] > top) first--;
  tops.length = first;
  for (const matrix of matrices.splice(first)) {
    if (Math.max(matrix.real as number, matrix.imag as number) < top) watch(matrix, top);
    else matrix.real = matrix.imag = DROPPED;
  }
}
