/** Reflectors I − τ v vᴴ of every legal kind, and not only those that factoring a dense matrix leaves. */
import { complex } from '../../matrix/complex.ts';
import { Matrix } from '../../matrix/matrix.ts';
import type { Random } from '../../matrix/random.ts';

/** Whether entry i of the tail of v, which follows its 1, is drawn. `cut` is a random place in the tail. */
const patterns = {
  dense: () => true,
  short: (i, cut) => i < cut,
  late: (i, cut) => i >= cut,
  lone: (i, cut) => i === cut,
  bare: () => false,
  identity: (i, cut) => i < 2 * cut,
} satisfies Record<string, (i: number, cut: number) => boolean>;

type Pattern = keyof typeof patterns;
export type ReflectorKind = Pattern | 'mixed';

export const reflectorWords = {
  short: 'reflectors whose vectors end in zeros',
  bare: 'reflectors whose vectors are a 1 and zeros, so that a real τ is 2',
  identity: 'reflectors with τ = 0',
  mixed: 'reflectors with zeros anywhere in their vectors, and some with τ = 0',
} as const;

/** LARFG's tails are no longer than 1. Those of LARFGP may be. */
const LONGEST_TAIL = 2;

function drawTail(length: number, pattern: Pattern, random: Random): Matrix {
  const cut = random.integer(0, Math.max(0, length - 1));
  const tail = random.matrix(length, 1).scaleRows(Array.from({ length }, (_, i) => Number(patterns[pattern](i, cut))));
  return tail.scaled((LONGEST_TAIL * random.uniform()) / (tail.normFrobenius() || 1)).rounded(random.precision);
}

/**
 * k unitary reflectors of this order. Vector j has its 1 in row j, and its tail in the rows from `tailOf(j)[0]` up to
 * `tailOf(j)[1]`: by default all below the 1, as in a QR factorization.
 */
export function drawReflectors(
  order: number,
  k: number,
  kind: ReflectorKind,
  random: Random,
  tailOf = (j: number): [from: number, to: number] => [j + 1, order],
): { v: Matrix; tau: Matrix } {
  const { precision } = random;
  const all = Object.keys(patterns) as Pattern[];
  const v = Matrix.identity(order, k, precision.complex);
  const tau = Matrix.zeros(k, 1, precision.complex);
  for (let j = 0; j < k; j++) {
    const pattern = kind === 'mixed' ? all[random.integer(0, all.length - 1)] : kind;
    const [from, to] = tailOf(j);
    const tail = drawTail(to - from, pattern, random);
    v.setBlock(from, j, tail);
    if (pattern === 'identity') continue;
    // H is unitary if τ |v|² lies on the circle of radius 1 about 1.
    const angle = precision.complex && random.uniform() < 0.75 ? random.angle() : 0;
    const square = 1 + tail.normFrobenius() ** 2;
    tau.put(j, 0, complex((1 + Math.cos(angle)) / square, Math.sin(angle) / square));
  }
  return { v, tau: tau.rounded(precision) };
}
