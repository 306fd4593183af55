/** Schur forms whose eigenvectors overflow within a few steps of substitution, unless they are scaled on the way. */
import { twoByTwo } from '../../matrix/arrange.ts';
import { indices } from '../../matrix/lists.ts';
import { Matrix } from '../../matrix/matrix.ts';
import { exponentRange } from '../../matrix/precision.ts';
import type { Random } from '../../matrix/random.ts';

/** A vector grows by the products in the first, and by the divisions in the second. */
export const steepWords = {
  'large-columns': 'a Schur form whose columns above the blocks have any size up to the cube root of overflow',
  'small-blocks': 'a Schur form whose blocks are near the fifth root of underflow',
};

/** Random diagonal blocks in standard form, and random entries above them. */
function blocksOf(n: number, random: Random): { blocks: Matrix; above: Matrix } {
  const { complex } = random.precision;
  const [blocks, above] = [Matrix.zeros(n, n, complex), random.matrix(n, n).band(-1, n)];
  for (let k = 0; k < n; k++) {
    const value = random.scalar();
    blocks.put(k, k, value);
    if (complex || k + 1 === n || random.uniform() < 0.5) continue;
    const beside = 0.5 + random.uniform();
    blocks.setBlock(k, k, twoByTwo(value.re, beside, -beside / 2, value.re));
    above.set(k, ++k, 0);
  }
  return { blocks, above };
}

export function steepSchurForm(n: number, kind: keyof typeof steepWords, random: Random): Matrix {
  const { most } = exponentRange(random.precision);
  const { blocks, above } = blocksOf(n, random);
  const t =
    kind === 'small-blocks'
      ? above.plus(blocks, 2 ** -(most / 5))
      : blocks.plus(above.scaleColumns(indices(n).map(() => 2 ** ((most / 3) * Math.sqrt(random.uniform())))));
  return t.rounded(random.precision);
}
