/**
 * Grows a diagonal matrix into a band, one diagonal at a time, with random plane rotations. Each rotation puts one
 * entry outside the band, and further rotations chase that bulge off the matrix. The order of the sweeps and of the
 * draws is that of LATMS.
 */
import { heap } from './matrix/arena.ts';
import { hypot } from './matrix/complex.ts';
import { kernels } from './matrix/kernels.ts';
import type { Matrix } from './matrix/matrix.ts';
import type { Random } from './matrix/random.ts';

/** Takes a pair of lines (x, y) to (c x + s y, c̄ y − s̄ x). One object is set over and over, for speed. */
class Rotation {
  c = 1;
  ci = 0;
  s = 0;
  si = 0;

  constructor(private readonly random: Random) {}

  private set(c: number, ci: number, s: number, si: number): void {
    this.c = c;
    this.ci = ci;
    this.s = s;
    this.si = si;
  }

  /** `flip` changes the sign of a real sine, as the real LATMS does in two places where the complex one does not. */
  draw(flip: boolean): void {
    const { random } = this;
    const angle = random.angle();
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    if (random.precision.complex) {
      const [x, y] = [random.complex('circle'), random.complex('circle')];
      this.set(cos * x.re, cos * x.im, sin * y.re, sin * y.im);
    } else this.set(cos, 0, flip ? -sin : sin, 0);
  }

  /** The rotation that takes (f, g) to (r, 0) with c ≥ 0, as LARTG's does, times a random phase in complex. */
  annihilate(f: number, fi: number, g: number, gi: number): void {
    const inside = hypot(f, fi);
    const norm = hypot(inside, hypot(g, gi));
    // A subnormal modulus has too few digits to divide by. Matrices are at unit scale here, so it counts as zero.
    if (norm < 1e-280) this.set(1, 0, 0, 0);
    else {
      const re = inside < 1e-300 ? 1 : f / inside;
      const im = inside < 1e-300 ? 0 : fi / inside;
      this.set(inside / norm, 0, (re * g + im * gi) / norm, (im * g - re * gi) / norm);
    }
    if (!this.random.precision.complex) return;
    const { re, im } = this.random.complex('circle');
    this.set(this.c * re, this.c * im, this.s * re - this.si * im, this.s * im + this.si * re);
  }

  invert(): void {
    this.set(this.c, -this.ci, -this.s, this.si);
  }

  conjugate(): void {
    this.set(this.c, -this.ci, this.s, -this.si);
  }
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

  /** Rotates lines p and p + 1, and clears the corner that the bulge has left. */
  rotate(p: number, { c, ci, s, si }: Rotation, chase: Chase): void {
    const { real, imag } = this.a;
    const first = Math.max(0, p - this.before);
    const last = Math.min(this.length - 1, p + 1 + this.after);
    const start = p * this.gap + first * this.step;
    kernels.rotate(last - first + 1, c, ci, s, si, real + start, imag && imag + start, this.step, this.gap);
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

  /** Makes `rotation` that of the crossing lines q and q + 1 which folds this bulge into its neighbour in the band. */
  absorb(p: number, q: number, chase: Chase, rotation: Rotation): void {
    const { a, gap, step } = this;
    const inside = chase < 0 ? (p + 1) * gap + (q + 1) * step : p * gap + q * step;
    const bulge = inside + chase * step;
    rotation.annihilate(a.re(inside), a.im(inside), a.re(bulge), a.im(bulge));
    if (chase < 0) rotation.invert();
  }
}

/** One sweep of random rotations over `own`, which fills the outermost diagonal on the side where it starts. */
function sweep(own: Lines, other: Lines, chase: Chase, rotation: Rotation): void {
  // The sweep runs past the last pair of lines for as long as the new diagonal meets crossing ones.
  const pairs =
    chase < 0
      ? Math.min(own.count + own.after, other.count) + own.before - 1
      : Math.min(other.count + own.before, own.count) + own.after - 1;
  for (let k = 0; k < pairs; k++) {
    let p = chase < 0 ? k : pairs - 1 - k - own.after;
    let lines = own;
    rotation.draw(chase < 0 && !own.hasPair(p));
    if (!own.hasPair(p)) [lines, p] = [other, own.crossing(p, chase)];
    while (lines.hasPair(p)) {
      lines.rotate(p, rotation, chase);
      const next = lines === own ? other : own;
      const q = lines.crossing(p, chase);
      if (next.hasPair(q)) lines.absorb(p, q, chase, rotation);
      lines = next;
      p = q;
    }
  }
}

/** Overwrites the diagonal matrix A with U A V, of bandwidths kl and ku. */
export function growBand(a: Matrix, kl: number, ku: number, chase: Chase, random: Random): void {
  const [rows, columns] = [new Lines(a, 'rows'), new Lines(a, 'columns')];
  const rotation = new Rotation(random);
  const [above, below] = chase < 0 ? [rows, columns] : [columns, rows];
  for (let k = 1; k <= ku; k++) {
    rows.after = columns.before = k;
    sweep(above, below, chase, rotation);
  }
  for (let k = 1; k <= kl; k++) {
    rows.before = columns.after = k;
    sweep(below, above, chase, rotation);
  }
}

/** Overwrites the diagonal matrix A with U A Uᴴ ('C') or U A Uᵀ ('T'), of bandwidth kd, symmetric to rounding. */
export function growSymmetricBand(a: Matrix, kd: number, trans: 'C' | 'T', chase: Chase, random: Random): void {
  const [rows, columns] = [new Lines(a, 'rows'), new Lines(a, 'columns')];
  const rotation = new Rotation(random);
  for (let k = 1; k <= kd; k++) {
    rows.before = rows.after = columns.before = columns.after = k;
    for (let pair = 0; pair < a.rows - 1; pair++) {
      rotation.draw(chase > 0);
      if (trans === 'C') rotation.conjugate();
      for (let p = chase < 0 ? pair : a.rows - 2 - pair; rows.hasPair(p); p += chase * k) {
        rows.rotate(p, rotation, chase);
        if (trans === 'C') rotation.conjugate();
        columns.rotate(p, rotation, chase);
        if (rows.hasPair(p + chase * k)) columns.absorb(p, p + chase * k, chase, rotation);
      }
    }
  }
}
