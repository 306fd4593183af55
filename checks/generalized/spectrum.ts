/**
 * Judges the eigenvalues of a pencil by backward error, which stays small however ill-conditioned they are. They are
 * points of the Riemann sphere, so infinite ones need no care, with A and B each scaled to a norm near 1.
 */
import { heap, scoped } from '../../matgen/matrix/arena.ts';
import {
  abs,
  add,
  type Complex,
  complex,
  conj,
  div,
  hypot,
  mul,
  polar,
  scale,
  sub,
} from '../../matgen/matrix/complex.ts';
import { kernels } from '../../matgen/matrix/kernels.ts';
import { Matrix } from '../../matgen/matrix/matrix.ts';
import type { Pencil } from '../../matgen/matrix/pencil.ts';
import { type Measure, relative } from '../common/measure.ts';
import { type Normalized, triangularPencil } from '../reference/qz.ts';
import type { Quotients } from './vectors.ts';

/** α / β with |α|² + |β|² = 1. */
interface SpherePoint {
  readonly alpha: Complex;
  readonly beta: Complex;
}

/** Stands in for 0 / 0, which claims that every point is an eigenvalue. */
const ANYWHERE: SpherePoint = { alpha: polar(0.6, 1), beta: complex(0.8) };

function point(alpha: Complex, beta: Complex): SpherePoint {
  const length = complex(hypot(abs(alpha), abs(beta)));
  return length.re === 0 ? ANYWHERE : { alpha: div(alpha, length), beta: div(beta, length) };
}

const chord = (x: SpherePoint, y: SpherePoint): number => abs(sub(mul(x.alpha, y.beta), mul(x.beta, y.alpha)));

function midpoint(x: SpherePoint, y: SpherePoint): SpherePoint {
  const overlap = add(mul(x.alpha, conj(y.alpha)), mul(x.beta, conj(y.beta)));
  const phase = abs(overlap) === 0 ? complex(1) : scale(overlap, 1 / abs(overlap));
  return point(add(x.alpha, mul(phase, y.alpha)), add(x.beta, mul(phase, y.beta)));
}

/** Overwrites x with M⁻¹ x for a complex triangular M. */
export function substitute(m: Matrix, upper: boolean, x: Matrix): Matrix {
  const n = m.rows;
  for (let step = 0; step < n; step++) {
    const k = upper ? n - 1 - step : step;
    const { re, im } = div(x.get(k), m.get(k, k));
    [heap[x.real + k], heap[x.imag + k]] = [re, im];
    const top = upper ? 0 : k + 1;
    const at = top + k * n;
    kernels.subtractOuter(
      n - 1 - step,
      1,
      m.real + at,
      m.imag + at,
      x.real + k,
      x.imag + k,
      1,
      x.real + top,
      x.imag + top,
      n,
    );
  }
  return x;
}

export class Spectrum {
  readonly form: Normalized;
  private readonly points: readonly SpherePoint[];

  constructor(pencil: Pencil) {
    this.form = triangularPencil(pencil);
    const { a, b } = this.form;
    this.points = Array.from({ length: a.rows }, (_, j) => point(a.get(j, j), b.get(j, j)));
  }

  /** Our own eigenvalues. */
  get values(): Quotients {
    const { a, b, aUnit, bUnit } = this.form;
    return { alpha: a.diagonal().scaled(1 / aUnit), beta: b.diagonal().scaled(1 / bUnit) };
  }

  private locate({ alpha, beta }: Quotients): SpherePoint[] {
    const { aUnit, bUnit } = this.form;
    return Array.from({ length: alpha.rows }, (_, j) => point(scale(alpha.get(j), aUnit), scale(beta.get(j), bUnit)));
  }

  /** The chordal distance from α / β to the nearest eigenvalue. */
  distanceTo(alpha: Complex, beta: Complex): number {
    const given = point(scale(alpha, this.form.aUnit), scale(beta, this.form.bUnit));
    return this.points.reduce((least, own) => Math.min(least, chord(given, own)), Infinity);
  }

  /** σₘᵢₙ(βS − αT) from above, by one step of inverse iteration: the least change that makes α / β an eigenvalue. */
  private backwardError({ alpha, beta }: SpherePoint): number {
    return scoped(() => {
      const m = this.form.a.scaled(beta).minus(this.form.b.scaled(alpha));
      const start = Matrix.build(m.rows, 1, true, (i) => polar(1, i * i));
      const x = substitute(m, true, start);
      const growth = substitute(m.adjoint(), false, x.scaled(1 / x.normFrobenius())).normFrobenius();
      // With finite entries only a zero pivot or an overflow gives NaN.
      return growth > 0 ? 1 / growth : 0;
    });
  }

  /** For each value the number of ours that it stands for, the closest pairs chosen first. */
  match(values: Quotients): number[] {
    const given = this.locate(values);
    const partner = given.map(() => -1);
    const free = new Set(this.points.keys());
    const nearest = (j: number): { j: number; k: number; gap: number } => {
      let [best, gap] = [-1, Infinity];
      for (const k of free) {
        const next = chord(given[j], this.points[k]);
        if (best < 0 || next < gap) [best, gap] = [k, next];
      }
      return { j, k: best, gap };
    };
    for (let open = [...given.keys()]; open.length > 0 && free.size > 0; open = open.filter((j) => partner[j] < 0))
      for (const { j, k } of open.map(nearest).sort((x, y) => x.gap - y.gap)) if (free.delete(k)) partner[j] = k;
    return partner;
  }

  /** The largest backward error at each `to`, and halfway there from its `from`. Below `enough` a bound will do. */
  private farthest(from: readonly SpherePoint[], to: readonly SpherePoint[], ulp: number): Measure {
    const n = this.points.length;
    const enough = n * ulp;
    let worst = from.length === to.length ? 0 : Infinity;
    for (let j = 0; j < to.length && j < from.length; j++) {
      const gap = chord(from[j], to[j]);
      const needed = gap > Math.max(enough, worst);
      const error = needed ? Math.max(this.backwardError(to[j]), this.backwardError(midpoint(from[j], to[j]))) : gap;
      worst = Math.max(worst, Math.min(gap, error));
    }
    return relative(worst, 1, n);
  }

  /**
   * σₘᵢₙ(βA − αB) / (|(βA, αB)| n ulp) at each value, and halfway between it and its partner among ours. The first says
   * that it is an eigenvalue of a nearby pencil, the second that no eigenvalue is left out in favour of another.
   */
  error(values: Quotients, ulp: number): Measure {
    const partners = this.match(values).map((k) => this.points[k]);
    return this.farthest(partners, this.locate(values), ulp);
  }

  /** The same between two lists, in their order. */
  drift(from: Quotients, to: Quotients, ulp: number): Measure {
    return this.farthest(this.locate(from), this.locate(to), ulp);
  }

  /** Whether a change of this relative size could make one of the first eigenvalues meet the nearest of the second. */
  mayMeet(first: Quotients, second: Quotients, change: number): boolean {
    const others = this.locate(second);
    return (
      others.length > 0 &&
      this.locate(first).some((one) => {
        const nearest = others.reduce((best, other) => (chord(one, other) < chord(one, best) ? other : best));
        // The point halfway may be a third eigenvalue.
        const halfway = midpoint(one, nearest);
        return [halfway, midpoint(halfway, nearest)].every((there) => this.backwardError(there) <= change);
      })
    );
  }

  /** Whether a change of this relative size could put eigenvalue j on the imaginary axis, or make it infinite. */
  nearAxis(values: Quotients, j: number, change: number): boolean {
    const given = this.locate(values)[j];
    const { alpha, beta } = given;
    const { im } = mul(alpha, conj(beta));
    const onAxis =
      abs(alpha) < abs(beta)
        ? point(complex(0, im), complex(abs(beta) ** 2))
        : point(complex(abs(alpha) ** 2), complex(0, -im));
    // The point on the axis may be another eigenvalue, so the way there counts too.
    return [onAxis, midpoint(given, onAxis)].every((there) => this.backwardError(there) <= change);
  }
}
