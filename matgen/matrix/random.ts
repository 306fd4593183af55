import { heap } from './arena.ts';
import { type Complex, complex, polar } from './complex.ts';
import { kernels } from './kernels.ts';
import { sortingOrder } from './lists.ts';
import { Matrix } from './matrix.ts';
import type { Precision } from './precision.ts';

/** Four base-4096 digits, most significant first. The last is odd. */
export type Iseed = readonly [number, number, number, number];

/** LAPACK's letters: uniform on (0, 1), uniform on (−1, 1), normal, and in complex the unit disc. */
export type Distribution = 'U' | 'S' | 'N' | 'D';

const HALF = 2 ** 24;
/** The multiplier 33952834046453, in halves of 24 bits so that every product is exact in a double. */
const HIGH = 494 * 4096 + 322;
const LOW = 2508 * 4096 + 2549;

/** LAPACK's 48-bit multiplicative stream, as LARAN, LARND and LARNV draw from it. */
export class Random {
  private high: number;
  private low: number;

  constructor(
    iseed: Iseed,
    readonly precision: Precision,
  ) {
    this.high = iseed[0] * 4096 + iseed[1];
    this.low = iseed[2] * 4096 + iseed[3];
  }

  get iseed(): Iseed {
    return [this.high >> 12, this.high & 4095, this.low >> 12, this.low & 4095];
  }

  /** The next number in (0, 1). */
  uniform(): number {
    const carry = Math.floor((this.low * LOW) / HALF);
    this.high = (Math.imul(this.high, LOW) + Math.imul(this.low, HIGH) + carry) & (HALF - 1);
    this.low = Math.imul(this.low, LOW) & (HALF - 1);
    const value = (this.high + this.low / HALF) / HALF;
    if (!this.precision.single) return value;
    return Math.fround(value) === 1 ? this.uniform() : Math.fround(value);
  }

  /** Uniform on (0, 2π), with the rounding of the precision: near its zeros a cosine shows the last bit of its angle. */
  angle(): number {
    const turn = this.uniform();
    return this.precision.single ? Math.fround(Math.fround(2 * Math.PI) * turn) : 2 * Math.PI * turn;
  }

  real(distribution: Distribution = 'S'): number {
    const first = this.uniform();
    if (distribution === 'U') return first;
    if (distribution !== 'N') return 2 * first - 1;
    return Math.sqrt(-2 * Math.log(first)) * Math.cos(this.angle());
  }

  /** 'circle' is uniform on the unit circle. */
  complex(distribution: Distribution | 'circle' = 'S'): Complex {
    const first = this.uniform();
    if (distribution === 'U') return complex(first, this.uniform());
    if (distribution === 'S') return complex(2 * first - 1, 2 * this.uniform() - 1);
    const radius = distribution === 'circle' ? 1 : Math.sqrt(distribution === 'D' ? first : -2 * Math.log(first));
    return polar(radius, this.angle());
  }

  /** Real or complex, as the precision is. */
  scalar(distribution: Distribution = 'S'): Complex {
    return this.precision.complex ? this.complex(distribution) : complex(this.real(distribution));
  }

  /** A whole number from `least` to `most`, both included. */
  integer(least: number, most: number): number {
    return least + Math.floor(this.uniform() * (most - least + 1));
  }

  /** 0 to count − 1 in a random order. */
  permutation(count: number): number[] {
    return sortingOrder(Array.from({ length: count }, () => this.uniform()));
  }

  /** A matrix filled column by column, as LARNV fills it, and rounded to the precision. */
  matrix(rows: number, cols: number, distribution: Distribution = 'S'): Matrix {
    const { precision } = this;
    const result = Matrix.blank(rows, cols, precision.complex);
    const { real, imag, size } = result;
    if (distribution === 'S') {
      const state = kernels.drawSigned(size, this.high * HALF + this.low, precision.single, real, imag);
      this.high = Math.floor(state / HALF) | 0;
      this.low = (state % HALF) | 0;
      return result;
    }
    if (imag === 0) for (let i = 0; i < size; i++) heap[real + i] = this.real(distribution);
    else {
      for (let i = 0; i < size; i++) {
        const { re, im } = this.complex(distribution);
        heap[real + i] = re;
        heap[imag + i] = im;
      }
    }
    return result.rounded(precision);
  }
}
