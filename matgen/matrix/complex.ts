/** Complex scalars, for code outside the inner loops. */
export interface Complex {
  readonly re: number;
  readonly im: number;
}

export const complex = (re: number, im = 0): Complex => ({ re, im });
export const toComplex = (x: number | Complex): Complex => (typeof x === 'number' ? complex(x) : x);
export const polar = (radius: number, angle: number): Complex =>
  complex(radius * Math.cos(angle), radius * Math.sin(angle));
export const conj = (x: Complex): Complex => complex(x.re, -x.im);
export const add = (x: Complex, y: Complex): Complex => complex(x.re + y.re, x.im + y.im);
export const sub = (x: Complex, y: Complex): Complex => complex(x.re - y.re, x.im - y.im);
export const mul = (x: Complex, y: Complex): Complex => complex(x.re * y.re - x.im * y.im, x.re * y.im + x.im * y.re);
export const scale = (x: Complex, factor: number): Complex => complex(x.re * factor, x.im * factor);

/** √(x² + y²) without overflow or underflow. Several times quicker than Math.hypot, and a NaN always shows. */
export function hypot(x: number, y: number): number {
  const square = x * x + y * y;
  if (square > 1e-280 && square < 1e280) return Math.sqrt(square);
  return Number.isNaN(square) ? square : Math.hypot(x, y);
}

export const abs = (x: Complex): number => hypot(x.re, x.im);
/** |re| + |im|, which LAPACK calls CABS1. */
export const abs1 = (x: Complex): number => Math.abs(x.re) + Math.abs(x.im);

export function div(x: Complex, y: Complex): Complex {
  if (y.im === 0) return complex(x.re / y.re, x.im / y.re);
  const size = abs(y);
  const turned = mul(x, complex(y.re / size, -y.im / size));
  return complex(turned.re / size, turned.im / size);
}

/** The root with a real part that is not negative. */
export function sqrt(x: Complex): Complex {
  const larger = Math.sqrt(abs(x) / 2 + Math.abs(x.re) / 2);
  if (larger === 0) return complex(0);
  const smaller = Math.abs(x.im) / (2 * larger);
  const sign = x.im < 0 ? -1 : 1;
  return x.re >= 0 ? complex(larger, sign * smaller) : complex(smaller, sign * larger);
}
