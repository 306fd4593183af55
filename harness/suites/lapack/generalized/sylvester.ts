/** The generalized Sylvester equation. */
import { sylvesterPairResidual } from '../../../../checks/generalized/conditioning.ts';
import { blocksOf } from '../../../../checks/generalized/schur.ts';
import { mapPencil, type Pencil, subPencil } from '../../../../matgen/matrix/pencil.ts';
import { schurPencilTypes } from '../../../../matgen/types/generalized/schur-pencils.ts';
import { type Context, type Test, tuning } from '../../../kit/index.ts';
import { judgeDif, judgeDifRange, partsAreClose, separationOf } from './cluster-conditions.ts';
import { closeness } from './judge.ts';
import { forms, someRows } from './problems.ts';
import { tgsyl } from './reordering.signatures.ts';

/** The equation of a Schur form's first m rows and its others. After INFO > 0 it is still solved, slightly perturbed. */
function checkTgsyl(context: Context & { trans: 'N' | 'C'; ijob: number }, form: Pencil, m: number) {
  const { trans, ijob, call, random, precision } = context;
  const n = form.a.rows - m;
  const [first, second] = [subPencil(form, 0, m), subPencil(form, m)];
  const given = { a: random.matrix(m, n), b: random.matrix(m, n) };
  const args = { trans, ijob, a: first.a, b: second.a, c: given.a, d: first.b, e: second.b, f: given.b };
  const { c, f, scale, dif, info, expect } = call(tgsyl, { ...args, info: (value) => value >= 0 });
  if (info > 0) expect.that('INFO > 0 only if eigenvalues are close', partsAreClose(form, m, closeness(precision)));
  if (ijob <= 2) {
    // SCALE = 0 stands for a solution of the homogeneous equation, which only a singular one has.
    expect.that('0 < SCALE ≤ 1', (scale > 0 || (scale === 0 && info > 0)) && scale <= 1, () => String(scale));
    const residual = sylvesterPairResidual(trans, [first, second], given, { a: c, b: f }, scale);
    expect.ratio('|Z (R, L) − scale (C, F)| / ((|Z| |(R, L)| + scale |(C, F)|) ulp)', residual);
    if (scale === 0) expect.that('(R, L) is not zero when SCALE is', c.normMax() + f.normMax() > 0);
  }
  if (ijob > 0 && judgeDifRange(context, expect, form, m, [dif]))
    judgeDif(context, expect, dif, separationOf(context, first, second), form, { bounding: ijob % 2 === 1 });
  return { info, expect };
}

const jobs = ({ trans }: { trans: string }): number[] => (trans === 'N' ? [0, 1, 2, 3, 4] : [0]);

const split = forms
  .each({ row: someRows, trans: ['N', 'C'] })
  .each({
    ijob: jobs,
    // TGSYL takes its two block sizes from ILAENV's second and fifth parameters.
    tuning: ({ n }) => (n > 3 && n <= 20 ? ['', tuning({ nbmin: 2, nbcol: 3 })] : ['']),
  })
  .where(({ n, row }) => row < n)
  .test(tgsyl, (context) => {
    const m = blocksOf(context.a).find(({ at }) => at >= context.row)?.at;
    if (m !== undefined) checkTgsyl(context, context, m);
  });

/** The first and the last eigenvalue are both exactly 1 / 1. */
const singular = forms
  .where(({ n, type }) => n >= 2 && schurPencilTypes[type - 1].name === 'triangular')
  .each({ trans: ['N', 'C'], ijob: [0], eigenvalue: ['common'] })
  .test(tgsyl, (context) => {
    const { n } = context;
    const form = mapPencil(context, (m) => m.copy());
    for (const m of [form.a, form.b]) for (const j of [0, n - 1]) m.set(j, j, 1);
    const { info, expect } = checkTgsyl(context, form, n >> 1);
    expect.that('INFO > 0 for a common eigenvalue', info > 0);
  });

export const sylvesterEquations: readonly Test[] = [split, singular];
