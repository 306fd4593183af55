/** Nonsymmetric matrices with given eigenvalues and a given condition number of the eigenvectors. */

import { finish, overwrite } from './latmr.ts';
import { scoped } from './matrix/arena.ts';
import { checkInteger, checkScalar, isOn, refuse, type Switch, type Values } from './matrix/arguments.ts';
import { type Complex, conj } from './matrix/complex.ts';
import { inverted, reflect, reflectorFor } from './matrix/householder.ts';
import { indices } from './matrix/lists.ts';
import { ALL, Matrix } from './matrix/matrix.ts';
import type { Distribution, Random } from './matrix/random.ts';
import { latm1, realLatm1 } from './spectrum.ts';
import { large } from './unitary.ts';

export interface LatmeOptions {
  readonly n: number;
  /** For mode ±6 and the upper triangle. Default 'S'. */
  readonly dist?: Distribution;
  /** The eigenvalues, as in spectrum.ts. By default the mode is 0 if `d` is given, else 3; cond is 10 and dmax is 1. */
  readonly d?: Values;
  readonly mode?: number;
  readonly cond?: number;
  readonly dmax?: number | Complex;
  /**
   * In a real precision with mode 0, a letter for each value: 'RI' at j, j + 1 stands for the pair d[j] ± i d[j + 1].
   * Mode ±5 makes such pairs at random.
   */
  readonly ei?: string;
  /** Default false. */
  readonly rsign?: Switch;
  /** Whether T has a random upper triangle. Default false. */
  readonly upper?: Switch;
  /** Whether to form X T X⁻¹. Default true. */
  readonly sim?: Switch;
  /** The singular values of X. By default the mode is 0 if `ds` is given, else 3, and conds is 10. */
  readonly ds?: readonly number[];
  readonly modes?: number;
  readonly conds?: number;
  /** At least 1, and only one of them may be under n − 1. Default: a full matrix. */
  readonly kl?: number;
  readonly ku?: number;
  /** The largest modulus of an entry. Negative, the default, leaves the matrix unscaled. `d` is not scaled with it. */
  readonly anorm?: number;
}

/** The places j at which d[j − 1] and d[j] are the two parts of a conjugate pair. */
function conjugatePairs(n: number, mode: number, ei: string, random: Random): number[] {
  const places = indices(n);
  if (random.precision.complex) return [];
  if (Math.abs(mode) === 5) return places.filter((j) => j % 2 === 1 && random.uniform() > 0.5);
  if (mode !== 0 || ei.trim() === '') return [];
  if (ei.length < n || /^I|II|[^RI]/.test(ei.slice(0, n)))
    refuse('ei', `be ${n} letters R or I, with an R before each I`, ei);
  return places.filter((j) => ei[j] === 'I');
}

/** Triangular, but for a 2×2 block at each conjugate pair. */
function schurForm(d: Matrix, pairs: readonly number[], upper: Distribution | undefined, random: Random): Matrix {
  const t = Matrix.diagonal(d);
  for (const j of pairs) {
    t.set(j - 1, j, d.re(j));
    t.set(j, j - 1, -d.re(j));
    t.set(j, j, d.re(j - 1));
  }
  if (!upper) return t;
  for (let j = 1; j < t.cols; j++) t.setBlock(0, j, random.matrix(t.re(j - 1, j) === 0 ? j : j - 1, 1, upper));
  return t;
}

/** Overwrites A with a unitarily similar matrix of lower bandwidth kl. In complex its edge gets random phases. */
function reduceBelow(a: Matrix, kl: number, random: Random): void {
  const n = a.rows;
  for (let i = kl; i < n - 1; i++) {
    scoped(() => {
      const column = a.block(i, i - kl, n - i, 1);
      if (column.im(0) !== 0 || column.block(1, 0, n - i - 1, 1).normMax() !== 0) {
        const h = reflectorFor(column);
        reflect(a, 'L', inverted(h), i, i - kl + 1);
        reflect(a, 'R', h, 0, i);
        a.setBlock(i, i - kl, Matrix.diagonal([h.beta], n - i, 1));
      }
      if (!a.complex) return;
      const phase = random.complex('circle');
      a.setBlock(i, 0, a.block(i, 0, 1, n).scaled(phase));
      a.setBlock(0, i, a.columns(i, i + 1).scaled(conj(phase)));
    });
  }
}

/** A = X T X⁻¹ with X = U diag(ds) V, drawn as LAPACK's LATME draws it. `ds` is empty unless `sim` is on. */
export function latme(options: LatmeOptions, random: Random): { a: Matrix; d: Matrix; ds: number[] } {
  const { precision } = random;
  const { n, dist = 'S', mode = options.d ? 0 : 3, cond = 10, dmax = 1, ei = '' } = options;
  const { modes = options.ds ? 0 : 3, conds = 10, kl = ALL, ku = ALL, anorm = -1 } = options;
  checkInteger('n', n, 0);
  const a = Matrix.blank(n, n, precision.complex);
  if (n === 0) return { a, d: a.diagonal(), ds: [] };
  const [rsign, upper] = [isOn('rsign', options.rsign ?? false), isOn('upper', options.upper ?? false)];
  const sim = isOn('sim', options.sim ?? true);
  if (sim) checkInteger('modes', modes, -5, 5);
  checkInteger('kl', kl, 1);
  checkInteger('ku', ku, 1);
  if (kl < n - 1 && ku < n - 1) refuse('ku', `be at least n − 1 = ${n - 1} when kl is not`, ku);
  checkScalar('anorm', anorm, precision);

  const d = latm1({ n, mode, cond, rsign, dist, d: options.d, dmax }, random);
  overwrite(a, () => schurForm(d, conjugatePairs(n, mode, ei, random), upper ? dist : undefined, random));
  const ds = sim ? realLatm1({ n, mode: modes, cond: conds, d: options.ds, suffix: 's' }, random) : [];
  if (ds.includes(0)) refuse('ds', 'hold no zero');
  if (sim) {
    const inverse = ds.map((x) => 1 / x);
    overwrite(a, () => large(a, random).scaleRows(ds).scaleColumns(inverse));
    overwrite(a, () => large(a, random));
  }
  if (kl < n - 1) reduceBelow(a, kl, random);
  else if (ku < n - 1) {
    overwrite(a, () => a.op('T'));
    reduceBelow(a, ku, random);
    overwrite(a, () => a.op('T'));
  }
  return { a: finish(a, anorm, precision), d, ds };
}
