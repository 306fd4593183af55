/** Reads NumPy's .npy format, versions 1 to 3. */
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import { checkSize, type Entries, quoted } from './entries.ts';
import { longDoubles } from './long-double.ts';

const MAGIC = '\x93NUMPY';
/** The header of an array of numbers takes about a hundred bytes. NumPy itself reads none longer than this. */
const MOST_HEADER_BYTES = 10000;

export const isNpy = (bytes: Buffer): boolean => bytes.toString('latin1', 0, MAGIC.length) === MAGIC;

function half(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, (bits & 1023) / 1024];
  if (exponent === 31) return Number.NaN;
  return (bits >> 15 ? -1 : 1) * (exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15));
}

/** By NumPy's letter and the size in bytes. The numbers are little-endian. */
const scalars: Record<string, (view: DataView, at: number) => number> = {
  b1: (view, at) => Number(view.getUint8(at) !== 0),
  i1: (view, at) => view.getInt8(at),
  i2: (view, at) => view.getInt16(at, true),
  i4: (view, at) => view.getInt32(at, true),
  i8: (view, at) => Number(view.getBigInt64(at, true)),
  u1: (view, at) => view.getUint8(at),
  u2: (view, at) => view.getUint16(at, true),
  u4: (view, at) => view.getUint32(at, true),
  u8: (view, at) => Number(view.getBigUint64(at, true)),
  f2: (view, at) => half(view.getUint16(at, true)),
  f4: (view, at) => view.getFloat32(at, true),
  f8: (view, at) => view.getFloat64(at, true),
};
const LONG_DOUBLES = ['f12', 'f16'];

interface Header {
  readonly shape: readonly number[];
  readonly byColumns: boolean;
  readonly little: boolean;
  /** 2 if the entries are complex. */
  readonly parts: number;
  /** The type and the bytes of one part. */
  readonly type: string;
  readonly size: number;
  readonly end: number;
}

type Fail = (message: string) => never;

function readHeader(bytes: Buffer, fail: Fail): Header {
  if (!isNpy(bytes)) fail('it does not begin as a .npy file does: write it with numpy.save');
  if (bytes.length < 12) fail('the file ends within its header');
  const version = bytes[MAGIC.length];
  if (version < 1 || version > 3) fail(`expected version 1, 2 or 3 of the .npy format, found ${version}`);
  const [start, length] = version === 1 ? [10, bytes.readUInt16LE(8)] : [12, bytes.readUInt32LE(8)];
  const end = start + length;
  if (end > bytes.length) fail('the file ends within its header');
  const text = bytes.toString('latin1', start, Math.min(end, MOST_HEADER_BYTES)).replaceAll('"', "'");
  const field = (name: string, value: RegExp): string =>
    new RegExp(`'${name}' *: *${value.source}`).exec(text)?.[1] ?? fail(`the header has no valid "${name}"`);

  const descr = field('descr', /('[^']*'|\[)/).replaceAll("'", '');
  const [, order, letter, bytesOfEntry] = /^([<>|])([biufc])(\d+)$/.exec(descr) ?? [];
  const parts = letter === 'c' ? 2 : 1;
  const size = Number(bytesOfEntry) / parts;
  const type = `${letter === 'c' ? 'f' : letter}${size}`;
  if (!(type in scalars || LONG_DOUBLES.includes(type)) || (order === '|' && size > 1)) {
    const found = descr === '[' ? 'records' : descr === '|O' ? 'Python objects' : `the type ${quoted(descr)}`;
    fail(`expected an array of numbers, found ${found}: save a dense array of floats`);
  }
  // Python 2 wrote an L after a size.
  const shape = (field('shape', /\(((?: *\d+L?,)*(?: *\d+L?)?) *\)/).match(/\d+/g) ?? []).map(Number);
  const byColumns = field('fortran_order', /(True|False)/) === 'True';
  return { shape, byColumns, little: order !== '>', parts, type, size, end };
}

function readNumbers(stored: Buffer, { little, type, size }: Header, fail: Fail): Float64Array {
  const count = stored.length / size;
  // Reversing all the bytes turns each number around, and their order too.
  const data = little ? stored : Buffer.from(stored).reverse();
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  const numbers = LONG_DOUBLES.includes(type)
    ? (longDoubles(view, size, little) ??
      fail(
        'its long doubles are not all within the range of a double, or their format, which the file does not name, ' +
          'cannot be told: save the array as float64 or complex128',
      ))
    : new Float64Array(count).map((_, k) => scalars[type](view, k * size));
  return little ? numbers : numbers.reverse();
}

export function readNpy(bytes: Buffer, file: string): Entries {
  const fail: Fail = (message) => {
    throw new Refusal(`${file}: ${message}`);
  };
  const header = readHeader(bytes, fail);
  const { shape, byColumns, parts, type, size, end } = header;
  if (shape.length < 1 || shape.length > 2)
    fail(`expected a matrix, found an array of ${shape.length} dimensions: save each matrix in a file of its own`);
  const [rows, cols = 1] = shape;
  checkSize(rows, cols, file);
  const [needed, found] = [rows * cols * parts * size, bytes.length - end];
  if (found !== needed) {
    const cause = found < needed ? 'it is cut short' : 'save one array in a file';
    fail(`a ${rows}×${cols} matrix of this type takes ${needed} bytes, and the file has ${found}: ${cause}`);
  }
  const numbers = readNumbers(bytes.subarray(end), header, fail);
  const plane = (part: number): Float64Array =>
    new Float64Array(rows * cols).map((_, at) => {
      const [i, j] = [at % rows, Math.floor(at / rows)];
      const value = numbers[(byColumns ? at : i * cols + j) * parts + part];
      return Number.isFinite(value) ? value + 0 : fail(`entry (${i + 1}, ${j + 1}) is not finite`);
    });
  const isRounded =
    LONG_DOUBLES.includes(type) || (/[iu]8/.test(type) && numbers.some((value) => !Number.isSafeInteger(value)));
  const remarks = [
    ...(shape.length === 1 ? ['The array has one dimension, and is read as a column.'] : []),
    ...(isRounded ? ['The entries are rounded to double precision.'] : []),
  ];
  return { rows, cols, re: plane(0), ...(parts === 2 && { im: plane(1) }), remarks };
}
