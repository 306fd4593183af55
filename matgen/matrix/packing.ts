/** The storage forms that the generators' PACK argument names. */
import { checkLetter, refuse } from './arguments.ts';
import { Matrix } from './matrix.ts';

/**
 * N: dense. U, L: one triangle, and zeros in the other. C, R: the upper or the lower triangle packed by columns.
 * B, Q: the lower or the upper half of a band in band storage. Z: the whole band in band storage.
 */
export type Pack = 'N' | 'U' | 'L' | 'C' | 'R' | 'B' | 'Q' | 'Z';

export interface Banded {
  readonly m: number;
  readonly n: number;
  readonly kl: number;
  readonly ku: number;
}

/** A form that keeps one triangle must lose nothing. */
export function checkPack(pack: Pack, { m, n, kl, ku }: Banded, symmetric: boolean): void {
  checkLetter('pack', pack, 'NULCRBQZ');
  if (symmetric || pack === 'N' || pack === 'Z') return;
  if (pack === 'U' || pack === 'L') refuse('pack', 'keep both triangles when sym is N', pack);
  if (m !== n) refuse('pack', 'be N or Z unless m = n', pack);
  if ('CQ'.includes(pack) && kl > 0) refuse('pack', 'keep the lower triangle when sym is N and kl > 0', pack);
  if ('RB'.includes(pack) && ku > 0) refuse('pack', 'keep the upper triangle when sym is N and ku > 0', pack);
}

/** The least leading dimension of the form. */
export function packedRows(pack: Pack, { m, n, kl, ku }: Banded): number {
  if (!'BQZ'.includes(pack)) return m;
  const below = pack === 'Q' ? 0 : Math.min(kl, m - 1);
  const above = pack === 'B' ? 0 : Math.min(ku, n - 1);
  return Math.max(0, below + above + 1);
}

/** The array that LAPACK leaves for a matrix of bandwidths kl and ku, at its least size. C and R give one column. */
export function packed(a: Matrix, pack: Pack, kl = a.rows, ku = a.cols): Matrix {
  const { rows: m, cols: n } = a;
  if (pack === 'N') return a;
  if (pack === 'U' || pack === 'L') return a.triangle(pack);
  if (pack === 'C' || pack === 'R') {
    const result = Matrix.blank((n * (n + 1)) / 2, 1, a.complex);
    for (let j = 0, next = 0; j < n; j++) {
      for (let i = pack === 'C' ? 0 : j; i < (pack === 'C' ? j + 1 : n); i++) result.put(next++, 0, a.get(i, j));
    }
    return result;
  }
  const above = pack === 'B' ? 0 : Math.min(ku, n - 1);
  return Matrix.build(packedRows(pack, { m, n, kl, ku }), n, a.complex, (row, j) => {
    const i = row + j - above;
    return i >= 0 && i < m ? a.get(i, j) : 0;
  });
}
