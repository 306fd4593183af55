/**
 * Grows a diagonal matrix into a band, one diagonal at a time, with random plane rotations. Each rotation puts one
 * entry outside the band, and further rotations chase that bulge off the matrix. The order of the sweeps and of the
 * draws is that of LATMS.
 */
import { heap } from './arena.ts';
import { abs, type Complex, complex, conj, hypot, mul, scale } from './complex.ts';
import { kernels } from './kernels.ts';
import type { Matrix } from './matrix.ts';
import type { Random } from './random.ts';

/** Takes a pair of lines (x, y) to (c x + s y, c̄ y − s̄ x). */
interface Rotation {
  readonly c: Complex;
  readonly s: Complex;
}

/** The sweep runs down the matrix and its bulges go up (−1), or the other way (+1). */
export type Chase = -1 | 1;

/** The rows, or the columns, of a band matrix. Line p holds the places from p − before to p + after. */
class Lines {
  before = 0;
  after = 0;
  readonly count: number;
  private readonly length: number;
  private readonly gap: number;
  private readonly step: number;

  constructor(
    private readonly a: Matrix,
    kind: 'rows' | 'columns',
  ) {
    const rows = kind === 'rows';
    this.count = rows ? a.rows : a.cols;
    this.length = rows ? a.cols : a.rows;
    this.gap = rows ? 1 : a.rows;
    this.step = rows ? a.rows : 1;
  }

  hasPair(p: number): boolean {
    return p >= 0 && p + 1 < this.count;
  }

  entry(p: number, place: number): Complex {
    return this.a.get(p * this.gap + place * this.step);
  }

  /** Rotates lines p and p + 1, and clears the corner that the bulge has left. */
  rotate(p: number, { c, s }: Rotation, chase: Chase): void {
    const { real, imag } = this.a;
    const first = Math.max(0, p - this.before);
    const last = Math.min(this.length - 1, p + 1 + this.after);
    const start = p * this.gap + first * this.step;
    kernels.rotate(last - first + 1, c.re, c.im, s.re, s.im, real + start, imag && imag + start, this.step, this.gap);
    const place = chase < 0 ? p + 1 + this.after : p - this.before;
    if (place < 0 || place >= this.length) return;
    const corner = (chase < 0 ? p : p + 1) * this.gap + place * this.step;
    heap[real + corner] = 0;
    if (imag) heap[imag + corner] = 0;
  }

  /** The pair of crossing lines in which a rotation of lines p and p + 1 leaves its bulge. */
  crossing(p: number, chase: Chase): number {
    return chase < 0 ? p - this.before : p + this.after;
  }

  /** The rotation of the crossing lines q and q + 1 that folds this bulge into its neighbour in the band. */
  absorbing(p: number, q: number, chase: Chase, random: Random): Rotation {
    const { c, s } =
      chase < 0
        ? givens(this.entry(p + 1, q + 1), this.entry(p + 1, q), random)
        : givens(this.entry(p, q), this.entry(p, q + 1), random);
    return chase < 0 ? { c: conj(c), s: complex(-s.re, s.im) } : { c, s };
  }
}

/** The rotation of LARTG, which takes (f, g) to (r, 0), times a random phase in complex. */
function givens(f: Complex, g: Complex, random: Random): Rotation {
  const phase = random.precision.complex ? random.complex('circle') : complex(1);
  const inside = abs(f);
  const outside = abs(g);
  if (outside === 0) return { c: phase, s: complex(0) };
  const norm = hypot(inside, outside);
  const sign = inside === 0 ? complex(1) : direction(f, inside);
  return {
    c: scale(phase, inside / norm),
    s: scale(mul(mul(sign, conj(direction(g, outside))), phase), outside / norm),
  };
}

/** x / |x|. A subnormal modulus has too few digits to divide by. */
function direction(x: Complex, modulus: number): Complex {
  if (modulus > 1e-290) return complex(x.re / modulus, x.im / modulus);
  const larger = scale(x, 2 ** 200);
  return scale(larger, 1 / abs(larger));
}

/** `flip` changes the sign of a real sine, as the real LATMS does in two places where the complex one does not. */
function randomRotation(random: Random, flip: boolean): Rotation {
  const angle = 2 * Math.PI * random.uniform();
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  if (!random.precision.complex) return { c: complex(cos), s: complex(flip ? -sin : sin) };
  return { c: scale(random.complex('circle'), cos), s: scale(random.complex('circle'), sin) };
}

/** One sweep of random rotations over `own`, which fills the outermost diagonal on the side where it starts. */
function sweep(own: Lines, other: Lines, chase: Chase, random: Random): void {
  // The sweep runs past the last pair of lines for as long as the new diagonal meets crossing ones.
  const pairs =
    chase < 0
      ? Math.min(own.count + own.after, other.count) + own.before - 1
      : Math.min(other.count + own.before, own.count) + own.after - 1;
  for (let k = 0; k < pairs; k++) {
    let p = chase < 0 ? k : pairs - 1 - k - own.after;
    let lines = own;
    let rotation = randomRotation(random, chase < 0 && !own.hasPair(p));
    if (!own.hasPair(p)) [lines, p] = [other, own.crossing(p, chase)];
    while (lines.hasPair(p)) {
      lines.rotate(p, rotation, chase);
      const next = lines === own ? other : own;
      const q = lines.crossing(p, chase);
      if (next.hasPair(q)) rotation = lines.absorbing(p, q, chase, random);
      lines = next;
      p = q;
    }
  }
}

/** Overwrites the diagonal matrix A with U A V, of bandwidths kl and ku. */
export function growBand(a: Matrix, kl: number, ku: number, chase: Chase, random: Random): void {
  const [rows, columns] = [new Lines(a, 'rows'), new Lines(a, 'columns')];
  const [above, below] = chase < 0 ? [rows, columns] : [columns, rows];
  for (let k = 1; k <= ku; k++) {
    rows.after = columns.before = k;
    sweep(above, below, chase, random);
  }
  for (let k = 1; k <= kl; k++) {
    rows.before = columns.after = k;
    sweep(below, above, chase, random);
  }
}

/** Overwrites the diagonal matrix A with U A Uᴴ ('C') or U A Uᵀ ('T'), of bandwidth kd, symmetric to rounding. */
export function growSymmetricBand(a: Matrix, kd: number, trans: 'C' | 'T', chase: Chase, random: Random): void {
  const [rows, columns] = [new Lines(a, 'rows'), new Lines(a, 'columns')];
  const mirror = (g: Rotation): Rotation => (trans === 'C' ? { c: conj(g.c), s: conj(g.s) } : g);
  for (let k = 1; k <= kd; k++) {
    rows.before = rows.after = columns.before = columns.after = k;
    for (let pair = 0; pair < a.rows - 1; pair++) {
      let rotation = mirror(randomRotation(random, chase > 0));
      for (let p = chase < 0 ? pair : a.rows - 2 - pair; rows.hasPair(p); p += chase * k) {
        rows.rotate(p, rotation, chase);
        columns.rotate(p, mirror(rotation), chase);
        if (rows.hasPair(p + chase * k)) rotation = columns.absorbing(p, p + chase * k, chase, random);
      }
    }
  }
}
