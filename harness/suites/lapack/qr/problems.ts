/** The shapes, types, scales and block sizes that these suites sweep over. */
import { byRows, type Form, isBackward } from '../../../../checks/qr/reflectors.ts';
import { reversed } from '../../../../matgen/matrix/arrange.ts';
import { span } from '../../../../matgen/matrix/lists.ts';
import type { Matrix } from '../../../../matgen/matrix/matrix.ts';
import { exponentRange } from '../../../../matgen/matrix/precision.ts';
import type { Random } from '../../../../matgen/matrix/random.ts';
import type { Dimensions } from '../../../../matgen/types/matrix-type.ts';
import { blockTypes, type QrType } from '../../../../matgen/types/qr/factorizations.ts';
import type { CallOptions } from '../../../call/call-options.ts';
import { type Draw, type Need, type PerLevel, type Settings, sweep, type Tuning, typesOf } from '../../../kit/index.ts';

/** The m×n shapes of a level, seen as QR sees them. */
export type Shapes = PerLevel<readonly [long: number, short: number]>;

const grid = (...sizes: number[]): [number, number][] =>
  sizes.flatMap((m) => sizes.map((n): [number, number] => [m, n]));

/** Past this order a level runs the plain types alone, with fewer options. */
const SMALL = 20;
export const isLarge = ({ m, n }: Dimensions): boolean => Math.max(m, n) > SMALL;

// biome-ignore format: rows of shapes
const large = [[67, 1], [1, 67], [50, 10], [10, 50], [50, 50], [67, 33], [33, 67], [140, 131]] as const;
export const usualShapes: Required<Shapes> = {
  // biome-ignore format: a table
  quick: [[0, 2], [2, 0], [1, 1], [3, 5], [9, 6]],
  standard: [...grid(0, 1, 2, 3, 5, 10), [20, 13], [13, 20], ...large],
  stress: [...grid(0, 1, 2, 3, 5, 10), [20, 13], [13, 20], ...large, [131, 140], [261, 200]],
};

/** Every m with every n of `--sizes` or of an input file, else the level's shapes, turned for the forms by rows. */
export function shapeAxes(shapes: Required<Shapes>, turned = false) {
  const [rows, cols] = turned ? [1, 0] : [0, 1];
  return {
    m: (_: unknown, { sizes, lists, level }: Settings) =>
      sizes ?? lists?.m ?? [...new Set(shapes[level].map((shape) => shape[rows]))],
    n: (known: unknown, { sizes, lists, level }: Settings) =>
      sizes ??
      lists?.n ??
      shapes[level].filter((shape) => shape[rows] === (known as Dimensions).m).map((shape) => shape[cols]),
  };
}

/** Up to this order `stress` still runs every type. */
const MIDDLING = 99;

/** Whether a type is worth its time at this shape. */
export const isWorthwhile = (
  shape: Dimensions,
  { plain }: Pick<QrType, 'plain'>,
  { level, types, sizes }: Settings,
): boolean => Boolean(plain || types || sizes) || Math.max(shape.m, shape.n) <= (level === 'stress' ? MIDDLING : SMALL);

/** 3×5 and 5×3 are also run at other scales. */
export const isScaledShape = ({ m, n }: Dimensions): boolean => m * n === 15;

/** Every power of two, from the least subnormal to where sums of a few entries still do not overflow. */
function exponents({ precision }: Settings): number[] {
  const { least, most } = exponentRange(precision);
  return span(least, most - 6);
}

/** The matrix whose QR factorization mirrors this form's factorization of A. It is its own inverse. */
export function upright(form: Form, a: Matrix): Matrix {
  const byColumns = byRows(form) ? a.adjoint() : a;
  return isBackward(form) ? reversed(byColumns) : byColumns;
}

export interface Drawn {
  readonly a: Matrix;
  /** See `QrType`. */
  readonly edge: string;
}

type Parameters = Dimensions & { readonly type: number; readonly exponent: number | '' };

function draw(form: Form, type: QrType, { m, n, exponent }: Parameters, random: Random): Drawn {
  const { precision } = random;
  const made = type.from
    ? upright(form, type.make(byRows(form) ? { m: n, n: m } : { m, n }, random))
    : type.make({ m, n }, random);
  if (exponent === '') return { a: made, edge: type.edge ?? '' };
  const a = made.scaled(2 ** exponent).rounded(precision);
  return { a, edge: type.edge ?? (a.normMax() < precision.safeMin / precision.ulp ? ', near underflow' : '') };
}

/** Matrices of a table's types for one form, with whatever else their tests share. */
export function matrices<D extends object>(
  form: Form,
  table: readonly QrType[],
  shapes: Required<Shapes>,
  more: (problem: Parameters & Drawn & Draw) => D,
  assumed: readonly Need[] = [],
) {
  return sweep(shapeAxes(shapes, byRows(form)))
    .and({ type: typesOf(table) })
    .limit((known, settings) => isWorthwhile(known, table[known.type - 1], settings))
    .and({
      exponent: (known, settings): (number | '')[] =>
        settings.level === 'stress' && table[known.type - 1].scalable && isScaledShape(known)
          ? ['', ...exponents(settings)]
          : [''],
    })
    .adopting(assumed, () => ({ type: 1, exponent: '' }))
    .generate((problem) => {
      const drawn = problem.adopted
        ? { a: problem.adopted, edge: '' }
        : draw(form, table[problem.type - 1], problem, problem.random);
      return { ...drawn, ...more({ ...problem, ...drawn }) };
    });
}

/** The usual shapes and some really tall ones. Reference LAPACK's GEQR turns to TSQR past 8192 rows. */
const tallShapes: Required<Shapes> = {
  quick: [...usualShapes.quick, [200, 3]],
  standard: [...usualShapes.standard, [1000, 7], [9000, 15]],
  stress: [...usualShapes.stress, [1000, 7], [9000, 15], [40000, 4]],
};

export const blockMatrices = {
  QR: matrices('QR', blockTypes, tallShapes, () => ({})),
  LQ: matrices('LQ', blockTypes, tallShapes, () => ({})),
};

/** What the options of a test may depend on. */
export type Known = Dimensions & { readonly exponent?: number | string };

/** Whether one or two choices of each option must do. */
export const isSparing = (known: Known): boolean => (known.exponent ?? '') !== '' || isLarge(known);

export function blockings(known: Known, { tunings, level }: Settings): readonly Tuning[] {
  if (tunings) return tunings;
  if (isLarge(known)) return ['', 'nb:20,nx:1'];
  if (isSparing(known) || level === 'quick') return ['nb:2,nx:0'];
  // The second needs three reflectors to make blocks of, and the third six.
  return ['', 'nb:2,nx:0', 'nb:3,nx:5'].slice(0, 1 + Math.floor(Math.min(known.m, known.n) / 3));
}

/** An input file's block sizes, a repeated one giving way to the next that is new; else these. */
function blockSizes({ lists }: Settings, own: readonly number[]): number[] {
  if (!lists?.nb) return [...new Set(own)].filter((size) => size > 0);
  const sizes = new Set<number>();
  for (let size of lists.nb) {
    while (sizes.has(size)) size++;
    if (size > 0) sizes.add(size);
  }
  return [...sizes];
}

/** Widths for the blocks of k reflectors: one, some that leave a ragged last block, all, and with `beyond` more than all. */
export function widths(k: number, known: Known, settings: Settings, beyond = false): number[] {
  const own = isSparing(known) ? [Math.min(32, (k >> 1) + 1), k + 3] : [1, 2, (k >> 1) + 1, k, k + 3];
  return blockSizes(settings, own).filter((nb) => beyond || nb <= Math.max(1, k));
}

/** Heights for the row blocks of a tall matrix: below the width, just above it, ragged, exact, and above the height. */
export function heights(long: number, short: number, known: Known, settings: Settings): number[] {
  const exact = short + ((long - short) >> 1);
  if (isSparing(known)) return blockSizes(settings, [short + 1 + Math.floor(long / 37), exact]);
  return blockSizes(settings, [short, short + 1, short + 3, exact, long, long + 2]);
}

/** Percentages of the way from the least workspace to the best, at which blocked code narrows its blocks. */
export const rooms = (known: Known, settings: Settings): (number | '')[] =>
  settings.level === 'stress' && Math.min(known.m, known.n) >= 10 ? ['', 0, 30, 70, 99] : [''];

export const inRoom = (room: number | ''): CallOptions | undefined =>
  room === '' ? undefined : { workspace: room / 100 };
