/** Condition numbers against their definitions, and against those of an example. */
import { distance } from '../../../../checks/common/measure.ts';
import {
  backwardError,
  type Condition,
  clusterCondition,
  conditionFactor,
  eigenvalueConditions,
  separationFactors,
  valueError,
} from '../../../../checks/nonsymmetric/condition.ts';
import { isSchurForm, nearest } from '../../../../checks/nonsymmetric/schur.ts';
import { cosines } from '../../../../checks/nonsymmetric/vectors.ts';
import { sortingOrder } from '../../../../matgen/matrix/lists.ts';
import { Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import type { ClusterExample, EigenvalueExample } from '../../../../matgen/types/nonsymmetric/examples.ts';
import type { Context, Expect } from '../../../kit/index.ts';

/** What a routine calls its two condition numbers, and whether it scales a tiny matrix before it computes them. */
type Names = Readonly<Record<keyof Condition, string> & { scales: boolean }>;
export const ofDrivers: Names = { s: 'RCONDE', sep: 'RCONDV', scales: true };
export const ofSchurForm: Names = { s: 'S', sep: 'SEP', scales: false };

/** Our own SEP is a few steps of an iteration, and may be this much too large. */
const OWN_EXCESS = 1.5;

function judgeSeparations(expect: Expect, name: string, factors: readonly { low: number; high: number }[]): void {
  const low = Math.max(0, ...factors.map((each) => each.low));
  expect.that(
    `${name} is at least sep / √(2 k), for k unknowns`,
    low <= OWN_EXCESS,
    () => `it is ${low} times smaller`,
  );
  expect.ratio(`${name} / (sep √(2 k)), for k unknowns`, Math.max(0, ...factors.map((each) => each.high)));
}

export function judgeCosines(
  expect: Expect,
  { s: name }: Names,
  s: readonly number[],
  y: Matrix,
  x: Matrix,
  w: Matrix,
  guaranteed?: () => number,
): void {
  expect.ratio(`|${name} − |yᴴ x| / (|y| |x|)| / (n ulp)`, distance(cosines(y, x, w), s, 1, x.rows), guaranteed);
}

/** The worst `valueError` of the S of every eigenvalue of a Schur form. */
export function worstValueError(t: Matrix, s: readonly number[], precision: Precision): number {
  if (!isSchurForm(t)) return Infinity;
  const v = backwardError(t, precision);
  const exact = eigenvalueConditions(t, [...s.keys()]);
  return Math.max(...s.map((each, j) => valueError(each, exact[j], v, t.rows * precision.ulp)));
}

/** Each costs n², so at larger orders this many are picked. */
const MOST_SEPARATIONS = 5;

/** `sep[k]` belongs to row k of the Schur form. */
export function judgeVectorSeparations(
  expect: Expect,
  names: Names,
  t: Matrix,
  sep: readonly number[],
  { precision, random }: Context,
): void {
  const picks =
    sep.length <= MOST_SEPARATIONS
      ? [...sep.keys()]
      : Array.from({ length: MOST_SEPARATIONS }, () => random.integer(0, sep.length - 1));
  const v = backwardError(t, precision, names);
  const exact = eigenvalueConditions(t, picks);
  judgeSeparations(
    expect,
    names.sep,
    picks.map((k, at) => separationFactors(sep[k], exact[at], v, t.rows - 1, precision)),
  );
}

/** For the leading m eigenvalues of the Schur form. */
export function judgeCluster(
  expect: Expect,
  names: Names,
  t: Matrix,
  m: number,
  { s, sep }: Partial<Condition>,
  { precision }: Context,
): void {
  const [exact, v, n] = [clusterCondition(t, m), backwardError(t, precision, names), t.rows];
  const floor = Math.max(1, n) * precision.ulp;
  if (m === 0 || m === n) {
    if (s !== undefined) expect.that(`${names.s} = 1 for all or none of the eigenvalues`, s === 1);
    if (sep !== undefined)
      expect.ratio(
        `|${names.sep} − |T|| / (|T| n ulp), for all or none of them`,
        distance([exact.sep], [sep], exact.sep, n || 1),
      );
    return;
  }
  if (s !== undefined)
    expect.ratio(`|${names.s} − 1 / √(1 + |R|²)| / (n ulp |T| / sep)`, valueError(s, exact, v, floor));
  if (sep !== undefined)
    judgeSeparations(expect, names.sep, [separationFactors(sep, exact, v, m * (n - m), precision)]);
}

/** The indices of the eigenvalues in the order in which an example counts them. */
const ranked = (w: Matrix, byImaginary = false): number[] => sortingOrder((byImaginary ? w.imagPart() : w).toArray());

/** Netlib's files give arbitrary numbers for the zero matrix. */
const exampleError = (a: Matrix, accuracy = 0, { precision }: Context): number =>
  a.norm1() === 0
    ? precision.overflow ** 0.5
    : backwardError(a, precision, { accuracy: Math.max(precision.ulp, accuracy) });

function judgeAgainstExample(expect: Expect, names: Names, factor: (of: keyof Condition) => number): void {
  for (const kind of ['sep', 's'] as const)
    expect.ratio(`the factor between ${names[kind]} and the example's, beyond their conditioning`, factor(kind));
}

/** A is `size` times the example's matrix. An eigenvalue stands for the listed one of its rank, or for the nearest. */
export function judgeEigenvalueExample(
  expect: Expect,
  names: Names,
  { values, byImaginary, accuracy }: EigenvalueExample,
  { a, size = 1, w, s, sep }: { a: Matrix; size?: number; w: Matrix; s: readonly number[]; sep: readonly number[] },
  context: Context,
): void {
  const v = exampleError(a, accuracy, context);
  const listed = Matrix.build(values.length, 1, true, (k) => values[k].w).scaled(size);
  judgeAgainstExample(expect, names, (of) => {
    const factors = ranked(w, byImaginary).map((k, rank) => {
      const against = (j: number): number =>
        conditionFactor(of, { s: s[k], sep: sep[k] }, { s: values[j].s, sep: values[j].sep * size }, v);
      return Math.min(against(rank), against(nearest(listed, w.get(k))));
    });
    return Math.max(...factors);
  });
}

export function judgeClusterExample(
  expect: Expect,
  names: Names,
  example: ClusterExample,
  { a, size = 1, ...found }: Condition & { a: Matrix; size?: number },
  context: Context,
): void {
  const known = { s: example.s, sep: example.sep * size };
  judgeAgainstExample(expect, names, (of) =>
    conditionFactor(of, found, known, exampleError(a, example.accuracy, context)),
  );
}

/** SELECT for an example, by the library's order of the eigenvalues. */
export function selectionOf({ select, byImaginary }: ClusterExample, w: Matrix): boolean[] {
  const order = ranked(w, byImaginary);
  return order.map((_, k) => select.includes(order.indexOf(k) + 1));
}
