/** The sizes, increments and scalars that the BLAS is tried with. */
import { type Complex, complex } from '../../../matgen/matrix/complex.ts';
import type { Trans } from '../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../matgen/matrix/precision.ts';
import { operandTypes } from '../../../matgen/types/blas/operands.ts';
import { forLevel, type PerLevel, type Settings, typesOf } from '../../kit/index.ts';

export const range = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, k) => first + k);

export const type = typesOf(operandTypes);
const WHOLE_NUMBERS = 2;

/** What an input file says of α and β, spelled as in case ids. */
export interface FileScalars {
  readonly alpha: readonly string[];
  readonly beta: readonly string[];
}

/** A scalar of a case id: '0.7', or '0.7:-0.9' if it is complex. */
export function scalarOf(text: string, { round }: Precision): Complex {
  const [re, im = 0] = text.split(':').map(Number);
  return complex(round(re), round(im));
}

/** 0, 1 and −1 have code of their own, and a test for them must look at the imaginary part too. */
function scalarsAround([real, general]: readonly string[], isComplex: boolean, withZero: boolean): string[] {
  const special = withZero ? ['1', '0', '-1'] : ['1', '-1'];
  return isComplex ? [general, ...special, '0:1', '1:1', real] : [real, ...special];
}

export function scalars(name: keyof FileScalars, field: 'any' | 'real' = 'any') {
  // Sampling asks for a list hundreds of times in each problem.
  const lists = [name === 'alpha' ? ['0.7', '0.7:-0.9'] : ['1.3', '1.3:-1.1'], ['2', '2:-1']].map((general) =>
    [false, true].map((isComplex) => [false, true].map((withZero) => scalarsAround(general, isComplex, withZero))),
  );
  return (known: { type: number; shape?: Shape }, { data, precision }: Settings): readonly string[] => {
    const isComplex = precision.complex && field === 'any';
    const given = (data as FileScalars | undefined)?.[name];
    if (given) return isComplex ? given : [...new Set(given.map((text) => text.split(':')[0]))];
    // With α = 0 no kernel runs, and the shapes that are there for one would be wasted.
    const withZero = name === 'beta' || known.shape === 'small';
    return lists[Number(known.type === WHOLE_NUMBERS)][Number(isComplex)][Number(withZero)];
  };
}

export const alpha = scalars('alpha');
export const beta = scalars('beta');

/** For a real matrix 'C' is another spelling of 'T'. */
export const transposes = ({ shape }: { shape: Shape }, { precision }: Settings): readonly Trans[] =>
  precision.complex || shape === 'small' ? ['N', 'T', 'C'] : ['N', 'T'];

/** INCX and INCY. Kernels have fast paths for unit increments, and may take −1 for one. */
export const incrementPairs = (_: unknown, { lists }: Settings): readonly string[] =>
  lists?.inc?.flatMap((x) => lists.inc.map((y) => `${x},${y}`)) ?? [
    '1,1',
    '2,1',
    '1,-1',
    '-1,-1',
    '-2,3',
    '1,2',
    '-1,1',
  ];

export function incrementsOf(pair: string): { incx: number; incy: number } {
  const [incx, incy] = pair.split(',').map(Number);
  return { incx, incy };
}

/**
 * Why a size is tried. small: netlib's. tiles: every remainder of a register tile, with and without a whole one before it.
 * deep: sums longer than a packed panel. thin: one side past 10,000. large: cache blocks, and threads. given: `--sizes`.
 */
export type Shape = 'small' | 'tiles' | 'deep' | 'thin' | 'large' | 'given';

type Lists = Partial<Record<Shape, PerLevel<number>>>;

export const SMALL: PerLevel<number> = { quick: [0, 1, 2, 5], standard: [0, 1, 2, 3, 5, 9] };
export const TILES: PerLevel<number> = { quick: [7, 8, 17, 33], standard: range(1, 64), stress: range(1, 100) };

export const shapesOf =
  (lists: Lists) =>
  (_: unknown, { sizes, lists: ofFile }: Settings): Shape[] =>
    sizes ? ['given'] : ofFile ? ['small'] : (Object.keys(lists) as Shape[]);

/** A dimension: `--sizes`, else the input file's orders, else the list for the shape. */
export const sizesOf =
  (lists: Lists) =>
  ({ shape }: { shape: Shape }, { sizes, lists: ofFile, level }: Settings): readonly number[] =>
    sizes ?? ofFile?.n ?? forLevel(lists[shape] ?? { quick: [] }, level);

const THIN_SIDE = 1000;

/** A thin matrix has just one long side. */
export const hasOneLongSide = (shape: Shape, ...sides: readonly number[]): boolean =>
  shape !== 'thin' || sides.filter((side) => side > THIN_SIDE).length === 1;

const QUICKLY_JUDGED = 200;

/** How many combinations of options a problem gets. The tiles are so many that a few each cover them all. */
export const optionsPerProblem =
  (ofTiles: number) =>
  ({ shape, n, m = n }: { shape: Shape; m?: number; n: number }, { level }: Settings): number => {
    const large = Math.max(m, n) < QUICKLY_JUDGED ? 12 : 2;
    const count = { small: 24, tiles: ofTiles, deep: 4, thin: 3, large, given: n > THIN_SIDE ? 2 : 16 }[shape];
    return level === 'stress' && shape === 'small' ? 8 * count : count;
  };
