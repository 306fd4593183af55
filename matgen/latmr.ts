/** Matrices with random entries, a given diagonal, and optional grading, pivoting, banding and sparsity. */
import { scoped } from './matrix/arena.ts';
import {
  checkInteger,
  checkLetter,
  checkScalar,
  checkShape,
  isOn,
  refuse,
  type Switch,
  type Values,
} from './matrix/arguments.ts';
import { type Complex, complex, conj, div, mul } from './matrix/complex.ts';
import { indices, swap } from './matrix/lists.ts';
import { ALL, Matrix, unitScale } from './matrix/matrix.ts';
import { checkPack, type Pack } from './matrix/packing.ts';
import type { Precision } from './matrix/precision.ts';
import type { Distribution, Random } from './matrix/random.ts';
import { latm1 } from './spectrum.ts';

export interface LatmrOptions {
  readonly m: number;
  readonly n: number;
  /** Default 'S'. */
  readonly dist?: Distribution;
  /** N (the default), Hermitian or symmetric. */
  readonly sym?: 'N' | 'H' | 'S';
  /** The diagonal, as in spectrum.ts. By default the mode is 0 if `d` is given, else 6; cond is 10 and dmax is 1. */
  readonly d?: Values;
  readonly mode?: number;
  readonly cond?: number;
  readonly dmax?: number | Complex;
  readonly rsign?: Switch;
  /** N (the default): A. L: DL A. R: A DR. B: DL A DR. E: DL A DL⁻¹. H: DL A DLᴴ. S: DL A DL. */
  readonly grade?: 'N' | 'L' | 'R' | 'B' | 'E' | 'H' | 'S';
  /** The gradings. By default a mode is 0 if its values are given, else 3, and a condition number is 10. */
  readonly dl?: Values;
  readonly model?: number;
  readonly condl?: number;
  readonly dr?: Values;
  readonly moder?: number;
  readonly condr?: number;
  /** Permutes nothing (N, the default), the rows (L), the columns (R), or both alike (B or F). */
  readonly pivtng?: 'N' | 'L' | 'R' | 'B' | 'F';
  /** Line k is swapped with line ipivot[k], counted from 1 as in LAPACK, last swap first. */
  readonly ipivot?: readonly number[];
  /** Default: a full matrix. Unless `sym` is N, one bandwidth stands for both. */
  readonly kl?: number;
  readonly ku?: number;
  /** The chance that an entry is zero. Default 0. */
  readonly sparse?: number;
  /** The largest modulus of an entry. Negative, the default, leaves the matrix unscaled. */
  readonly anorm?: number;
  /** Only checked: LAPACK draws the same matrix in every form. */
  readonly pack?: Pack;
}

type Grading = (entry: Complex, i: number, j: number) => Complex;

function drawGrading(options: LatmrOptions, random: Random): Grading {
  const { m, n, dist, sym = 'N', grade = 'N', dl, dr, condl = 10, condr = 10 } = options;
  const { model = dl ? 0 : 3, moder = dr ? 0 : 3 } = options;
  if (sym !== 'N') checkLetter('grade', grade, random.precision.complex ? `N${sym}` : 'NHS', `when sym is ${sym}`);
  else checkLetter('grade', grade, m === n ? 'NLRBEHS' : m > n ? 'NLRBHS' : 'NLRB', `for a ${m}×${n} matrix`);
  if (grade === 'N') return (entry) => entry;
  const left = latm1({ n: grade === 'R' ? 0 : m, mode: model, cond: condl, dist, d: dl, suffix: 'l' }, random);
  if (grade === 'L') return (entry, i) => mul(entry, left.get(i));
  if (grade === 'E') {
    if (left.absolute().toArray().includes(0)) refuse('dl', 'hold no zero when grade is E');
    return (entry, i, j) => (i === j ? entry : div(mul(entry, left.get(i)), left.get(j)));
  }
  if (grade === 'H' || grade === 'S') {
    const right = grade === 'H' ? left.conjugate() : left;
    return (entry, i, j) => mul(entry, mul(left.get(i), right.get(j)));
  }
  const right = latm1({ n, mode: moder, cond: condr, dist, d: dr, suffix: 'r' }, random);
  return (entry, i, j) => mul(grade === 'B' ? mul(entry, left.get(i)) : entry, right.get(j));
}

/** For the rows and for the columns, where each line goes (`forward`) or where it comes from. */
function permutations(options: LatmrOptions, forward: boolean): [number[], number[]] {
  const { m, n, sym = 'N', pivtng = 'N', ipivot = [] } = options;
  if (sym !== 'N') checkLetter('pivtng', pivtng, 'NBF', `when sym is ${sym}`);
  else checkLetter('pivtng', pivtng, m === n ? 'NLRBF' : 'NLR', `for a ${m}×${n} matrix`);
  const order = (count: number, permuted: boolean): number[] => {
    const lines = indices(count);
    if (!permuted) return lines;
    if (ipivot.length < count) refuse('ipivot', `hold ${count} values`, ipivot.length);
    for (let step = 0; step < count; step++) {
      const k = forward ? step : count - 1 - step;
      checkInteger('each value of ipivot', ipivot[k], 1, count);
      swap(lines, k, ipivot[k] - 1);
    }
    return lines;
  };
  return [order(m, 'LBF'.includes(pivtng)), order(n, 'RBF'.includes(pivtng))];
}

/** Scales A in place so that its largest modulus is `anorm`, unless that is negative or A is zero, and rounds it. */
export function finish(a: Matrix, anorm: number, precision: Precision): Matrix {
  const largest = anorm < 0 ? 0 : a.normMax();
  // In steps, since anorm / largest may overflow.
  const unit = unitScale(largest) / 2;
  const factors = largest === 0 ? [] : [unit, 1 / (largest * unit), anorm];
  for (const factor of factors) overwrite(a, () => a.scaled(factor));
  if (precision.single) overwrite(a, () => a.rounded(precision));
  return a;
}

/** Replaces the entries of A, and drops the matrices made on the way. */
export const overwrite = (a: Matrix, compute: () => Matrix): void => scoped(() => a.setBlock(0, 0, compute()));

/** A random matrix and the diagonal that it had before grading, drawn as LAPACK's LATMR draws them. */
export function latmr(options: LatmrOptions, random: Random): { a: Matrix; d: Matrix } {
  const { precision } = random;
  const { m, n, dist = 'S', sym = 'N', mode = options.d ? 0 : 6, cond = 10, dmax = 1 } = options;
  const { sparse = 0, anorm = -1, pack = 'N' } = options;
  checkLetter('sym', sym, 'NHS');
  const both = sym === 'N' ? ALL : (options.kl ?? options.ku ?? ALL);
  const { kl = both, ku = both } = options;
  checkShape(m, n, kl, ku, sym);
  checkPack(pack, { m, n, kl, ku }, sym !== 'N');
  checkScalar('anorm', anorm, precision);
  if (!(sparse >= 0 && sparse <= 1)) refuse('sparse', 'lie between 0 and 1', sparse);
  const a = Matrix.zeros(m, n, precision.complex);
  if (a.size === 0) return { a, d: Matrix.zeros(0, 1, precision.complex) };

  const rsign = isOn('rsign', options.rsign ?? false);
  const drawn = latm1({ n: Math.min(m, n), mode, cond, rsign, dist, d: options.d, dmax }, random);
  const d = sym === 'H' ? drawn.realPart().copy(precision.complex) : drawn;
  const graded = drawGrading(options, random);
  const entry = (i: number, j: number): Complex =>
    sparse > 0 && random.uniform() < sparse ? complex(0) : graded(i === j ? d.get(i) : random.scalar(dist), i, j);

  // A full matrix is drawn and then permuted; a band is drawn in its final order.
  const full = kl >= m - 1 && ku >= n - 1;
  const [rows, cols] = permutations(options, full);
  for (let j = 0; j < n; j++) {
    const last = sym === 'N' ? Math.min(m - 1, j + kl) : j;
    for (let i = Math.max(0, j - ku); i <= last; i++) {
      const value = full ? entry(i, j) : entry(rows[i], cols[j]);
      const row = full ? rows[i] : i;
      const col = full ? cols[j] : j;
      if (sym !== 'N') a.put(col, row, sym === 'H' ? conj(value) : value);
      a.put(row, col, value);
    }
  }
  if (anorm > 0 && a.normMax() === 0) refuse('anorm', 'be 0 or negative when every entry is zero', anorm);
  return { a: finish(a, anorm, precision), d };
}
