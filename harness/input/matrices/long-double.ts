/** NumPy saves a long double as the bytes that its machine had, and does not say which format that was. */

const BIAS = 16383;
/** The exponents of finite doubles, subnormal ones included. */
const [LEAST, MOST] = [-1074, 1023];

/** The nearest double to a significand with `bits` bits after the point, or NaN outside the range of doubles. */
function scaled(signAndExponent: number, significand: bigint, bits: number): number {
  const exponent = (signAndExponent & 0x7fff) - BIAS;
  if (exponent < LEAST || exponent > MOST) return Number.NaN;
  return (signAndExponent >> 15 ? -1 : 1) * (Number(significand) / 2 ** bits) * 2 ** exponent;
}

/** x86's 80 bits, whose leading 1 is stored. The bytes after them are padding, and may hold anything. */
function extended(view: DataView, at: number): number {
  const [significand, top] = [view.getBigUint64(at, true), view.getUint16(at + 8, true)];
  if (significand === 0n && (top & 0x7fff) === 0) return 0;
  return significand >> 63n ? scaled(top, significand, 63) : Number.NaN;
}

/** IEEE's binary128, as on Linux for ARM. */
function quadruple(view: DataView, at: number): number {
  const fraction = (BigInt.asUintN(48, view.getBigUint64(at + 8, true)) << 64n) | view.getBigUint64(at, true);
  const top = view.getUint16(at + 14, true);
  return fraction === 0n && (top & 0x7fff) === 0 ? 0 : scaled(top, (1n << 112n) | fraction, 112);
}

/** POWER's sum of two doubles, of which the second is below the last place of the first. */
function isPair(view: DataView, at: number, wasLittle: boolean): boolean {
  const [high, low] = (wasLittle ? [at, at + 8] : [at + 8, at]).map((place) => view.getFloat64(place, true));
  return high + low === high;
}

/** The values of little-endian numbers of 12 or 16 bytes, if just one format makes sense of them all. */
export function longDoubles(view: DataView, size: number, wasLittle: boolean): Float64Array | undefined {
  const readAll = (read: typeof extended): Float64Array | undefined => {
    const values = new Float64Array(view.byteLength / size).map((_, k) => read(view, k * size));
    return values.every(Number.isFinite) ? values : undefined;
  };
  const asExtended = readAll(extended);
  const asQuadruple = size === 16 ? readAll(quadruple) : undefined;
  if (!asQuadruple?.some(Boolean)) return asExtended;
  // The short fractions of binary128 look like x86's zeros with padding.
  const isRivalled = asExtended?.some(Boolean) || asQuadruple.every((_, k) => isPair(view, k * size, wasLittle));
  return isRivalled ? undefined : asQuadruple;
}
