/** Eigenvectors by back substitution (TREVC, TREVC3) and by inverse iteration (HSEIN). */
import { largest, relative } from '../../../../checks/common/measure.ts';
import { pencilNormalization } from '../../../../checks/generalized/vectors.ts';
import { isSchurForm, schurEigenvalues, selectedRows } from '../../../../checks/nonsymmetric/schur.ts';
import { eigenResidual } from '../../../../checks/nonsymmetric/vectors.ts';
import type { Matrix } from '../../../../matgen/matrix/matrix.ts';
import { steepSchurForm, steepWords } from '../../../../matgen/types/nonsymmetric/steep.ts';
import { randomUnitary } from '../../../../matgen/unitary.ts';
import {
  byLevel,
  type Context,
  type Expect,
  expectEqual,
  named,
  qualified,
  type Settings,
  sweep,
  type Test,
} from '../../../kit/index.ts';
import { hseqr } from './hessenberg.signatures.ts';
import { reducible, schurForms } from './problems.ts';
import { hsein, trevc, trevc3 } from './schur.signatures.ts';

type Sides = 'R' | 'L' | 'B';

/** The library's Schur form of a Hessenberg matrix, as an input for other routines, unless it is none. */
export function librarySchurForm(h: Matrix, { call }: Context): Matrix | undefined {
  const { h: t } = call(hseqr, { job: 'S', compz: 'N', ilo: 1, ihi: h.rows, h });
  return isSchurForm(t) ? t : undefined;
}

export const randomSelection = (n: number, { random }: Context): boolean[] =>
  Array.from({ length: n }, () => random.uniform() < 0.4);

interface Vectors {
  readonly vl: Matrix;
  readonly vr: Matrix;
  readonly m: number;
  readonly select: readonly boolean[];
  readonly expect: Expect;
}

/** The vectors of A for the eigenvalues at `rows` of W. The residual may grow by `growth`, and with a warning by `most`. */
function judgeSelectedVectors(
  result: Vectors,
  side: Sides,
  a: Matrix,
  w: Matrix,
  rows: readonly number[],
  [unit, growth, most]: [unit: string, growth: number, most?: number],
): boolean {
  const { expect, m } = result;
  if (!expectEqual(expect, 'M counts the columns of the selected vectors', 'M', m, rows.length)) return false;
  const values = w.pickRows(rows);
  for (const [own, v, formula] of [
    ['R', result.vr, `|A VR − VR W| / (|A| |VR| ${unit})`],
    ['L', result.vl, `|Aᴴ VL − VL Wᴴ| / (|A| |VL| ${unit})`],
  ] as const) {
    if (side !== own && side !== 'B') continue;
    const residual = eigenResidual(own, a, values, v, growth);
    expect.ratio(formula, residual, most === undefined ? undefined : () => ({ ...residual, allowance: most }));
  }
  const errors = [result.vl, result.vr].map((v) => pencilNormalization(v, values).error);
  expect.ratio('|the largest |Re| + |Im| of a vector − 1| / (n ulp)', relative(Math.max(...errors), 1, a.rows));
  return true;
}

function judgeSelect({ select, expect }: Vectors, w: Matrix, rows: readonly number[]): void {
  const holds = select.every((chosen, k) => chosen === (rows.includes(k) && w.im(k) >= 0));
  expect.that('SELECT marks the first of each selected pair', holds);
}

function backSubstitute(
  routine: typeof trevc,
  t: Matrix,
  side: Sides,
  howmny: 'A' | 'B' | 'S',
  context: Context,
  circumstance?: string,
): void {
  const { call, random } = context;
  const n = t.rows;
  const w = schurEigenvalues(t);
  const select = howmny === 'S' ? randomSelection(n, context) : Array<boolean>(n).fill(true);
  const rows = selectedRows(select, w, !t.complex);
  const q = howmny === 'B' ? randomUnitary(n, random) : undefined;
  const result = call(routine, { side, howmny, select, t, vl: q, vr: q, mm: rows.length });
  const judged = { ...result, expect: qualified(result.expect, circumstance) };
  judgeSelectedVectors(judged, side, q ? q.times(t).times(q, 'C') : t, w, rows, q ? ['n ulp', n] : ['ulp', 1]);
  if (howmny === 'S' && !t.complex) judgeSelect(result, w, rows);
}

/** All three at the small orders, and else both sets of vectors at once. */
const isSideWorthRunning = ({ n, side }: { n: number; side: Sides }, { level }: Settings): boolean =>
  side === 'B' || n <= (level === 'stress' ? 33 : 5);

const steepForms = sweep({
  n: byLevel({ quick: [11], standard: [11, 19, 20], stress: [7, 11, 12, 19, 33, 48, 67] }),
  steep: ['large-columns', 'small-blocks'],
})
  .limit(({ steep }, { level, sizes, types }) => !sizes && !types && (level !== 'quick' || steep === 'large-columns'))
  .generate(
    ({ n, steep, random }) => ({ t: steepSchurForm(n, steep, random) }),
    ({ steep }) => steepWords[steep],
  );

export const backSubstitutions: readonly Test[] = [trevc, trevc3 as typeof trevc].flatMap((routine) => [
  reducible
    .each({ howmny: ['A', 'B', 'S'] })
    .limit(({ howmny }) => routine !== trevc || howmny !== 'B')
    .test(routine, (context) => {
      const t = librarySchurForm(context.reduced.whole().h, context);
      if (t) backSubstitute(routine, t, 'B', context.howmny, context);
    }),
  schurForms
    .each({ side: ['R', 'L', 'B'], howmny: ['A', 'B', 'S'] })
    .limit(isSideWorthRunning)
    .test(routine, (context) => backSubstitute(routine, context.t, context.side, context.howmny, context)),
  named(
    'steep',
    steepForms
      .each({ howmny: ['A', 'B'] })
      .test(routine, (context) =>
        backSubstitute(routine, context.t, 'B', context.howmny, context, 'scaled against overflow'),
      ),
  ),
]);

export const inverseIteration: Test = reducible
  .each({ side: ['R', 'L', 'B'], start: ['all', 'some', 'given'] })
  .limit(isSideWorthRunning)
  .limit(({ n, start }, { sizes }) => n <= 67 || start === 'some' || (sizes !== undefined && n <= 200))
  .test(hsein, (context) => {
    const { n, side, start, call, random, precision } = context;
    const { h } = context.reduced.whole();
    const { w } = call(hseqr, { job: 'E', compz: 'N', ilo: 1, ihi: n, h });
    const select = start === 'all' ? Array<boolean>(n).fill(true) : randomSelection(n, context);
    const rows = selectedRows(select, w, !h.complex);
    const v = start === 'given' ? random.matrix(n, rows.length) : undefined;
    const options = { eigsrc: start === 'some' ? 'N' : 'Q', initv: v ? 'U' : 'N' } as const;
    const result = call(hsein, { side, ...options, select, h, w, vl: v, vr: v, mm: rows.length });
    const { expect, ifaill, ifailr } = result;
    // One step of inverse iteration is accepted once it shows a residual of 10 n √n ulp |H|.
    if (!judgeSelectedVectors(result, side, h, w, rows, ['n ulp', n, n ** 1.5])) return;
    if (!precision.complex) judgeSelect(result, w, rows);
    expect.that('IFAILL and IFAILR are zero', largest([...ifaill, ...ifailr]) === 0);
    // Equal eigenvalues are moved apart: by ulp |H|, and in a zero block by n safmin / ulp.
    const size = Math.max(h.normInf(), (n * precision.safeMin) / precision.ulp ** 2);
    expect.ratio('|the change in W| / (|H| n ulp)', relative(result.w.minus(w).normMax(), size, n));
  });
