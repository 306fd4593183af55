/** The vocabulary in which signatures describe arguments. docs/adding-a-routine.md shows it in use. */
import type { Complex } from '../../matgen/matrix/complex.ts';
import { ALL, type Matrix } from '../../matgen/matrix/matrix.ts';
import type { Expression } from './expression.ts';

/** 'scalar' is the precision's own type, and 'lowScalar' its single-precision counterpart. */
export type Element = 'scalar' | 'lowScalar' | 'real' | 'integer' | 'logical' | 'character';

export type Storage = 'vector' | 'strided' | 'full' | 'band' | 'packed';

/** A band of diagonals, kl below the main one and ku above it; −1 leaves the main one out. */
export interface Part {
  readonly kl: Expression;
  readonly ku: Expression;
}

export interface Spec {
  readonly form: 'value' | 'array' | 'selector' | 'info';
  readonly element: Element;
  readonly name?: string;
  readonly only?: 'real' | 'complex';
  readonly referenced: Expression;
  readonly read: Expression;
  readonly write: Expression;
  readonly returned: boolean;
  readonly fallback?: Expression;
  /** A value that is taken from the shape of the arrays, unless it is given. */
  readonly inferred?: boolean;
  readonly letters?: string;
  readonly realLetters?: string;
  readonly least?: Expression;
  readonly most?: Expression;
  readonly legal?: Expression;
  readonly assumed?: Expression;
  /** The documentation asks for the rule, but does not promise that a breach is reported. */
  readonly unchecked?: boolean;
  readonly storage?: Storage;
  /** For a queried array, the least length that the documentation allows, if it gives one. */
  readonly rows?: Expression;
  readonly cols?: Expression;
  readonly part?: Part;
  readonly readPart?: Part;
  readonly leading?: Expression;
  readonly stride?: Expression;
  readonly writtenRows?: Expression;
  readonly writtenCols?: Expression;
  readonly gaps?: 'allowed' | 'warning';
  /** An argument that holds the array's length follows it. `answer` is how many entries a query may write. */
  readonly length?: { readonly name?: string; readonly answer: number; readonly onExit?: Expression };
  /** Some entries are indices, so NaN and Inf are not legal in it. */
  readonly indices?: boolean;
  /** A query may write here, though the array is an input. */
  readonly answers?: boolean;
  /** Suites see the array as a list, not as a Matrix. */
  readonly list?: boolean;
  /** In the real precisions these complex values are two real arrays. */
  readonly split?: boolean;
  /** Some of its floating-point entries are sizes or indices. */
  readonly opaque?: boolean;
  /** A tolerance or the end of an interval: however large or small, it does not make an input extreme. */
  readonly bound?: boolean;
  /** The documentation promises that a NaN here is reported as illegal. */
  readonly refusesNaN?: boolean;
  /** What the documentation says of the imaginary parts on the diagonal of this Hermitian input. */
  readonly hermitian?: 'ignored' | 'unsaid';
  /** The selector judges a pair (α, β). */
  readonly pencil?: boolean;
  /** The rest is for an ABI to set. This matrix is stored as its transpose is by columns. */
  readonly byRows?: boolean;
  /** The array that holds this matrix has so many rows, and it is that array which is stored by rows. */
  readonly storedRows?: Expression;
  /** The library is not told this value. */
  readonly unpassed?: boolean;
  /** The interface takes fewer values than Fortran's, and has no call for the others. */
  readonly narrowed?: boolean;
}

export type Need = 'required' | 'optional' | 'none';
type Relaxed<N extends Need> = N extends 'required' ? 'optional' : N;

/** An argument whose value has type T. N says whether a suite passes it, and R whether the suite gets it back. */
export class Argument<T, N extends Need, R extends boolean> {
  declare readonly types: { value: T; need: N; returned: R };

  constructor(readonly spec: Spec) {}

  private with<N2 extends Need = N, R2 extends boolean = R>(change: Partial<Spec>): Argument<T, N2, R2> {
    return new Argument({ ...this.spec, ...change });
  }

  /** Only written. It arrives as poison, and none may be left. */
  out(): Argument<T, 'none', true> {
    return this.with({ read: false, write: true, returned: true });
  }

  inout(): Argument<T, N, true> {
    return this.with({ write: true, returned: true });
  }

  /** Read, and then overwritten with nothing of use. */
  destroyed(): Argument<T, N, false> {
    return this.with({ write: true, returned: false });
  }

  /** Referenced only under this condition. Otherwise an array is one poisoned element, and a value is free. */
  if(condition: Expression): Argument<T, Relaxed<N>, R> {
    return this.with({ referenced: condition });
  }

  /** After `inout`: an input only under this condition. */
  readIf(condition: Expression): Argument<T, Relaxed<N>, R> {
    return this.with({ read: condition });
  }

  /** After `inout`: changed only under this condition. */
  writeIf(condition: Expression): Argument<T, N, R> {
    return this.with({ write: condition });
  }

  /** The value when a suite gives none: a letter for an option, else an expression. For a list: what made-up calls fill it with. */
  or(fallback: Expression): Argument<T, Relaxed<N>, R> {
    return this.with({ fallback });
  }

  /** Bounds on an integer, or on each entry of an array of them: a rule for an input, a promise for an output. */
  within(least: Expression, most?: Expression): Argument<T, N, R> {
    return this.with({ least, most });
  }

  /** A further rule that the routine reports against this argument. */
  legal(condition: Expression): Argument<T, N, R> {
    return this.with({ legal: condition });
  }

  /** A documented rule that the reference neither checks nor needs. Made-up calls keep it, and none breaks it on purpose. */
  assuming(condition: Expression): Argument<T, N, R> {
    return this.with({ assumed: condition });
  }

  /** The routine does not promise to report a breach of this argument's rules (or of its leading dimension's). */
  unchecked(): Argument<T, N, R> {
    return this.with({ unchecked: true });
  }

  realOnly(): Argument<T, Relaxed<N>, R> {
    return this.with({ only: 'real' });
  }

  complexOnly(): Argument<T, Relaxed<N>, R> {
    return this.with({ only: 'complex' });
  }

  /** LAPACK's name for the argument, where its key (plus P for packed, B for band) is not that. */
  named(name: string): Argument<T, N, R> {
    return this.with({ name });
  }

  /** Only these diagonals are referenced. The rest is poison, and comes back to the suite as zeros. */
  part(kl: Expression, ku: Expression): Argument<T, N, R> {
    return this.with({ part: { kl, ku } });
  }

  /** Only one triangle is referenced: `uplo` is an option's name or "'U'" or "'L'"; a unit `diag` is not stored. */
  triangle(uplo = 'uplo', diag?: string): Argument<T, N, R> {
    return this.with({ part: trianglePart(uplo, ALL, diag) });
  }

  /** Only these diagonals are input, though more may be written. */
  reads(kl: Expression, ku: Expression): Argument<T, N, R> {
    return this.with({ readPart: { kl, ku } });
  }

  readsTriangle(uplo = 'uplo', diag?: string): Argument<T, N, R> {
    return this.with({ readPart: trianglePart(uplo, ALL, diag) });
  }

  /** The result is this leading block, which may depend on outputs such as `m`. The rest is the routine's scratch. */
  written(rows: Expression, cols?: Expression): Argument<T, N, R> {
    return this.with({ writtenRows: rows, writtenCols: cols });
  }

  /** Entries may stay unwritten, freely or with a warning. They come back as poison, fit to be passed on. */
  gaps(gaps: 'allowed' | 'warning' = 'allowed'): Argument<T, N, R> {
    return this.with({ gaps });
  }

  /** Another routine's private record, with sizes among its numbers. No caller may put NaN or Inf into it. */
  opaque(): Argument<T, N, R> {
    return this.with({ opaque: true });
  }

  /** The least leading dimension, where it is not max(1, rows), or 1 for an array that is not referenced. */
  ld(least: Expression): Argument<T, N, R> {
    return this.with({ leading: least });
  }

  /** The entries of this vector are `increment` apart, and backwards if that is negative. */
  stride(increment: Expression): Argument<T, N, R> {
    return this.with({ storage: 'strided', stride: increment });
  }

  /**
   * A length argument (L + the name) follows, and −1 there asks for the best length, which every call then gets. Where
   * `onExit` holds, which may not depend on an argument, the first entry has such a length after a call too.
   */
  queried(options: { name?: string; answer?: number; onExit?: Expression } = {}): Argument<T, N, R> {
    return this.with({ length: { answer: 1, onExit: true, ...options } });
  }

  /** A Hermitian input. 'ignored': the documentation says that the imaginary parts of its diagonal need not be set. */
  hermitian(imaginaryDiagonal: 'ignored' | 'unsaid' = 'unsaid'): Argument<T, N, R> {
    return this.with({ hermitian: imaginaryDiagonal });
  }

  /** A real array that holds row numbers too, as the SCALE of a balancing does. */
  holdsIndices(): Argument<T, N, R> {
    return this.with({ indices: true });
  }

  /** An input in which a query may leave an answer all the same. */
  answers(): Argument<T, N, R> {
    return this.with({ answers: true });
  }

  /** A length argument follows, and there is no query. */
  sized(name?: string): Argument<T, N, R> {
    return this.with({ length: { name, answer: 0 } });
  }

  /** A workspace whose first entries are a result: the suite gets their real parts. */
  keeps(count: Expression): Argument<number[], N, true> {
    return new Argument({ ...this.spec, returned: true, list: true, writtenRows: count });
  }
}

function trianglePart(uplo: string, width: Expression, diag?: string): Part {
  const edge = diag ? `(${diag} == 'U' ? -1 : 0)` : '0';
  return { kl: `${uplo} == 'U' ? ${edge} : ${width}`, ku: `${uplo} == 'U' ? ${width} : ${edge}` };
}

type Input<T> = Argument<T, 'required', false>;
type Letters<S extends string> = S extends `${infer First}${infer Rest}` ? First | Letters<Rest> : never;

function input<T>(form: Spec['form'], element: Element, more: Partial<Spec> = {}): Input<T> {
  return new Argument({
    form,
    element,
    referenced: true,
    read: true,
    write: false,
    returned: false,
    ...more,
  });
}

/** One of these letters. `realLetters` respells them for the real routines: `option('NC', 'NT')` for ORMQR. */
export const option = <S extends string>(letters: S, realLetters?: string): Input<Letters<S>> =>
  input('value', 'character', { letters, realLetters });

/** A dimension: not negative, and taken from the first given array that has it as an extent. */
export const size = (): Argument<number, 'optional', false> =>
  new Argument(input('value', 'integer', { least: 0, inferred: true }).spec);

export const integer = (least?: Expression, most?: Expression): Input<number> =>
  input('value', 'integer', { least, most });
export const real = (): Input<number> => input('value', 'real');
/** A tolerance, or the end of an interval. */
export const bound = (): Input<number> => input('value', 'real', { bound: true });
/** A tolerance, under this key, that may be anything but NaN. */
export const boundButNaN = (key: string): Input<number> =>
  input('value', 'real', { bound: true, refusesNaN: true, legal: `${key} == ${key}` });
export const scalar = (): Input<Complex> => input('value', 'scalar');
export const logical = (): Input<boolean> => input('value', 'logical');

/** Every call returns INFO. A suite passes it only when it expects another value than 0. `.unchecked()`: no rule is checked. */
export const info = (): Argument<number, 'none', false> => new Argument(input('info', 'integer').out().spec);

/** A matrix in full storage. Its leading dimension follows it, and needs no entry of its own. */
export const matrix = (rows: Expression, cols: Expression, element: Element = 'scalar'): Input<Matrix> =>
  input('array', element, { storage: 'full', rows, cols });

/** A matrix in band storage, with its leading dimension. As with all storage, suites see a dense Matrix. */
export const band = (rows: Expression, cols: Expression, kl: Expression, ku: Expression): Input<Matrix> =>
  input('array', 'scalar', { storage: 'band', rows, cols, part: { kl, ku } });

/** One triangle of a Hermitian or triangular matrix with kd diagonals beside the main one, in band storage. */
export const bandTriangle = (n: Expression, kd: Expression, uplo = 'uplo', diag?: string): Input<Matrix> =>
  input('array', 'scalar', { storage: 'band', rows: n, cols: n, part: trianglePart(uplo, kd, diag) });

export const packed = (n: Expression, uplo = 'uplo', diag?: string): Input<Matrix> =>
  input('array', 'scalar', { storage: 'packed', rows: n, cols: n, part: trianglePart(uplo, ALL, diag) });

function array<T>(element: Element, length: Expression | undefined, more: Partial<Spec> = {}): Input<T> {
  return input('array', element, { storage: 'vector', rows: length, cols: 1, ...more });
}

/** A vector of the precision's own type, as a column. A negative length means 0. */
export const vector = (length?: Expression, element: Element = 'scalar'): Input<Matrix> => array(element, length);
export const reals = (length: Expression): Input<number[]> => array('real', length, { list: true });
export const integers = (length: Expression): Input<number[]> => array('integer', length, { list: true });
export const logicals = (length: Expression): Input<boolean[]> => array('logical', length, { list: true });

/** An array of single characters, which suites make with `spelled`. */
export const characters = (length: Expression): Input<number[]> =>
  array('character', `ceil((${length}) / 4)`, { list: true });

/** Memory is guarded by words, so characters go four to a word. */
export const spelled = (text: string): number[] => [
  ...new Int32Array(new TextEncoder().encode(text.padEnd(4 * Math.ceil(text.length / 4), '?')).buffer),
];

/** A complex column in every precision: `w` stands for WR and WI in the real ones. */
export const eigenvalues = (length: Expression): Input<Matrix> => array('scalar', length, { split: true });

/** Workspace of the least documented length. Leave the length out if only a query tells it. */
export const work = (least?: Expression, element: Element = 'scalar'): Argument<Matrix, 'none', false> =>
  new Argument(array(element, least, { read: false, write: true }).spec);
export const realWork = (least?: Expression): Argument<Matrix, 'none', false> => work(least, 'real');
export const integerWork = (least?: Expression): Argument<Matrix, 'none', false> => work(least, 'integer');

/** The SELECT of a Schur driver. For a single matrix β is 1. */
export type Selector = (alpha: Complex, beta: Complex) => boolean;
export const selector = (of: 'matrix' | 'pencil' = 'matrix'): Argument<Selector, 'optional', false> =>
  new Argument(input('selector', 'logical', { pencil: of === 'pencil' }).spec);
