/** The GG path: the Hessenberg-triangular reduction, the QZ iteration and the eigenvectors of its Schur form. */
import { ratioOf } from '../../../../checks/common/measure.ts';
import {
  type Block,
  blockDiagonal,
  blocksOf,
  diagonalError,
  diagonalQuotients,
  isHessenbergTriangular,
  isSchurPencil,
  isStandardized,
  pairsOf,
  pickQuotients,
  stacked,
} from '../../../../checks/generalized/schur.ts';
import { Spectrum } from '../../../../checks/generalized/spectrum.ts';
import { pencilNormalization, type Quotients } from '../../../../checks/generalized/vectors.ts';
import type { Matrix } from '../../../../matgen/matrix/matrix.ts';
import { mapPencil, type Pencil } from '../../../../matgen/matrix/pencil.ts';
import { schurPencilTypes } from '../../../../matgen/types/generalized/schur-pencils.ts';
import type { CallOptions } from '../../../call/call-options.ts';
import { type Call, type Context, type Expect, named, qualified, type Test } from '../../../kit/index.ts';
import type { Signature } from '../../../signature/index.ts';
import {
  asking,
  byScale,
  judgeEquivalence,
  judgePairs,
  judgeQuotients,
  judgeRowCount,
  judgeSchurPencil,
  NORMALIZED,
  presetOutputs,
  STANDARDIZED,
  selectedBlockRows,
  vectorError,
  vectorFormula,
} from './judge.ts';
import { forms, pencils, triesEveryOption } from './problems.ts';
import { gghd3, gghrd, hgeqz, laqz0 } from './qz.signatures.ts';
import { tgevc } from './reordering.signatures.ts';

/** Only the drivers promise to cope with the very ends of the exponent range. */
const moderatePencils = pencils.where(
  ({ power }, { precision }) => Math.abs(power) < Math.log2(precision.ulp ** 2 / precision.safeMin) - 2,
);

export const reductions: readonly Test[] = [gghrd, gghd3].map((reduce) =>
  moderatePencils
    .each({ want: ['VI', 'IV', 'NI', 'VN', 'NN'] })
    .limit((known, settings) => known.want === 'VI' || triesEveryOption(known, settings))
    .test(reduce, ({ triangularB, ilo, ihi, want, unitary, call, precision }) => {
      const problem = triangularB();
      const { args, factors } = asking(want, unitary);
      const result = call(reduce as typeof gghrd, { ...args, ilo, ihi, a: problem.a, b: problem.b });
      const { expect } = result;
      expect.that('H is Hessenberg and T is triangular', isHessenbergTriangular(result));
      const inCorner = qualified(expect, reduce === gghd3 && want === 'IV' && 'with COMPQ = I and COMPZ = V');
      if (judgeEquivalence(inCorner, problem, result, factors(result), precision) && want === 'NN')
        judgeQuotients(expect, problem, new Spectrum(result).values, precision);
    }),
);

/** `usual` is how most cases ask for Q and Z. At order 131 LAQZ0 takes the multishift path, and tries more. */
const iteration = (qz: typeof hgeqz | typeof laqz0, usual: 'II' | 'VV'): Test =>
  moderatePencils
    .each({ want: ['II', 'VV', 'NI', 'VN', 'NN'] })
    .limit(
      ({ n, want }, settings) =>
        want === usual || triesEveryOption({ n }, settings) || (qz === laqz0 && n === 131 && want[0] === want[1]),
    )
    .test(qz, ({ n, hessenberg, ilo, ihi, want, unitary, call, precision }) => {
      const problem = hessenberg();
      const given = { ilo, ihi, a: problem.a, b: problem.b };
      const { args, factors } = asking(want, unitary);
      const isMultishift = qz === laqz0;
      const options = isMultishift ? presetOutputs(n) : undefined;
      const result = call(qz, { job: 'S', ...args, ...given }, options);
      const { expect } = result;
      const inCorner = want.includes('I') ? qualified(expect, 'starting from I') : byScale(expect, problem, precision);
      const checks = isMultishift ? inCorner : expect;
      const equivalent = judgeEquivalence(checks, problem, result, factors(result), precision);
      const proven = judgeSchurPencil(expect, result, precision) && equivalent;
      expect.that(STANDARDIZED, isStandardized(result));
      if (want === 'NN') judgeQuotients(expect, problem, result, precision);
      if (want !== usual) return;
      const alone = call(qz, { job: 'E', compq: 'N', compz: 'N', ...given }, options);
      if (!judgePairs(expect, alone, precision)) return;
      const blocks = pairsOf(precision.complex ? alone.alpha.realPart() : alone.alpha) ?? [];
      const diagonal = { ...alone, ...blockDiagonal(alone, blocks) };
      const forValues = qualified(expect, 'in the diagonal blocks under JOB = E');
      if (judgeSchurPencil(forValues, diagonal, precision)) forValues.that(STANDARDIZED, isStandardized(diagonal));
      if (!(proven && stacked(alone).equals(stacked(result)))) judgeQuotients(expect, problem, alone, precision);
    });

export const singleShift = iteration(hgeqz, 'II');
export const multishift = iteration(laqz0, 'VV');

/** What α and β hold on entry is no input. `run` calls a routine that may use the multishift QZ. */
export const ignoringOutputs = (
  signature: Signature,
  run: (call: Call, pencil: Pencil, options?: CallOptions) => Quotients & { info: number; expect: Expect },
): Test =>
  named(
    'outputs',
    pencils
      .limit(({ tuning }) => tuning !== '')
      .each({ outputs: ['nan'] })
      .test(signature, ({ n, hessenberg, call }) => {
        const result = run(call, hessenberg(), presetOutputs(n, Number.NaN));
        result.expect.that(
          'the result does not depend on what α and β held on entry',
          result.info === 0 && stacked(result).norm1() >= 0,
        );
      }),
  );

export const multishiftOutputs = ignoringOutputs(laqz0, (call, { a, b }, options) =>
  call(laqz0, { job: 'S', compq: 'N', compz: 'N', a, b, info: 'any' }, options),
);

interface Request {
  readonly side: 'L' | 'R' | 'B';
  readonly select?: readonly boolean[];
  /** Q and Z, to transform the vectors back with. */
  readonly back?: { readonly q: Matrix; readonly z: Matrix };
}

/** Calls TGEVC on a Schur form with these eigenvalues. Gives the vectors if they are right. */
export function eigenvectors(
  { call, precision }: Context,
  form: Pencil,
  values: Quotients,
  { side, select, back }: Request,
): { vl: Matrix; vr: Matrix } | undefined {
  const rows = selectedBlockRows(form, select);
  const howmny = back ? 'B' : select ? 'S' : 'A';
  const { a, b } = form;
  const { vl, vr, m, expect } = call(tgevc, { side, howmny, select, a, b, vl: back?.q, vr: back?.z, mm: rows.length });
  if (!judgeRowCount(expect, 'M', m, rows)) return;
  const chosen = select ? pickQuotients(values, rows) : values;
  const pencil = back ? mapPencil(form, (s) => back.q.times(s).times(back.z, 'C')) : form;
  const passed = (side === 'B' ? (['L', 'R'] as const) : [side]).map((one) => {
    const x = one === 'L' ? vl : vr;
    expect.ratio(NORMALIZED, pencilNormalization(x, chosen.alpha));
    return expect.ratio(vectorFormula[one], vectorError(one, pencil, chosen, x, precision));
  });
  return passed.includes(false) ? undefined : { vl, vr };
}

/** As netlib does it: each side's vectors in two halves, and all of them transformed back. */
const afterQz = moderatePencils.test(tgevc, (context) => {
  const { hessenberg, n, call, precision, threshold } = context;
  const { a, b } = hessenberg();
  const form = call(hgeqz, { job: 'S', compq: 'I', compz: 'I', a, b });
  // A wrong form is HGEQZ's fault, and its own test says so.
  if (!isSchurPencil(form) || !isStandardized(form) || !(ratioOf(diagonalError(form, form), precision) < threshold))
    return;
  const values = { alpha: form.alpha, beta: form.beta };
  for (const side of ['L', 'R'] as const) eigenvectors(context, form, values, { side, back: form });
  for (const early of [true, false]) {
    const select = Array.from({ length: n }, (_, j) => j < n >> 1 === early);
    eigenvectors(context, form, values, { side: 'B', select });
  }
});

const ofForms = forms.each({ side: ['L', 'R', 'B'], howmny: ['A', 'S', 'B'] }).test(tgevc, (context) => {
  const { n, side, howmny, unitary, random } = context;
  const select = howmny === 'S' ? Array.from({ length: n }, () => random.uniform() < 0.4) : undefined;
  const back = howmny === 'B' ? { q: unitary(), z: unitary().adjoint() } : undefined;
  eigenvectors(context, context, diagonalQuotients(context), { side, select, back });
});

/** With its lower entry negated, a block that was a multiple of a rotation is symmetric, and has real eigenvalues. */
const ofRealBlock = forms
  .where(({ n, type }, { precision }) => n >= 2 && !precision.complex && Boolean(schurPencilTypes[type - 1].normal))
  .each({ side: ['L', 'R', 'B'], block: ['real'] })
  .test(tgevc, ({ n, a, b, side, call }) => {
    const { at } = blocksOf(a).findLast(({ size }) => size === 2) as Block;
    const spoilt = a.copy();
    spoilt.set(at + 1, at, -a.re(at + 1, at));
    const { info, expect } = call(tgevc, { side, howmny: 'A', a: spoilt, b, mm: n, info: (value) => value >= 0 });
    expect.that(
      'INFO is the first row of a 2×2 block with real eigenvalues',
      info === at + 1,
      () => `${info}, not ${at + 1}`,
    );
  });

export const schurVectors: readonly Test[] = [afterQz, named('forms', ofForms), named('forms', ofRealBlock)];
