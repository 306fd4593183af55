/** Four drivers on the stability problems of parallel flows, as a flow solver would use them. */

import { orthogonality, rowOrthogonality } from '../../../../checks/common/orthogonality.ts';
import { type KnownValue, knownValueError, valueCondition } from '../../../../checks/generalized/known-value.ts';
import { eigenpairResidual, type Quotients } from '../../../../checks/generalized/vectors.ts';
import { solve } from '../../../../checks/reference/solve.ts';
import { arePivots, luResidual } from '../../../../checks/solve/factors.ts';
import { Equation, operatorOf } from '../../../../checks/solve/solve.ts';
import { svdResidual } from '../../../../checks/svd/svd.ts';
import { realForm } from '../../../../matgen/flow/orr-sommerfeld.ts';
import { flowProblems } from '../../../../matgen/flow/problems.ts';
import { lazy } from '../../../../matgen/matrix/arena.ts';
import { abs, complex, div } from '../../../../matgen/matrix/complex.ts';
import { Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { Pencil } from '../../../../matgen/matrix/pencil.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import { typesOf } from '../../../kit/axes.ts';
import type { Expect } from '../../../kit/context.ts';
import { type Suite, sweep } from '../../../kit/suite.ts';
import { ggev } from '../generalized/drivers.signatures.ts';
import { geev } from '../nonsymmetric/drivers.signatures.ts';
import { gesv } from '../solve/lu.signatures.ts';
import { gesvd } from '../svd/drivers.signatures.ts';

/** The matrix as the library gets it. */
const given = (a: Matrix, precision: Precision): Matrix => (precision.complex ? a : realForm(a)).rounded(precision);

const flows = sweep({ type: typesOf(flowProblems) }).generate(({ type, precision }) => {
  const { pencil, published, accuracy } = flowProblems[type - 1];
  const exact = pencil();
  // At a real frequency this is the inverse of the resolvent, which gives the response of the flow to forcing.
  const forced = lazy(() => given(exact.a.plus(exact.b, -published.re), precision));
  return { exact, known: { value: published, accuracy }, forced };
});

type Eigensystem = Quotients & { readonly vl: Matrix; readonly vr: Matrix; readonly expect: Expect };

/** Judges the residuals and, in double precision, the published eigenvalue as it comes with and without vectors. */
function judgeEigensystem(
  exact: Pencil,
  known: KnownValue,
  precision: Precision,
  run: (pencil: Pencil, job: 'N' | 'V') => Eigensystem,
): void {
  const pencil = { a: given(exact.a, precision), b: given(exact.b, precision) };
  const whole = run(pencil, 'V');
  const n = pencil.a.rows;
  whole.expect.ratio(
    '|(β A − α B) x| / (max(|β A|, |α B|) |x| n ulp)',
    eigenpairResidual('R', pencil, whole, whole.vr, n),
  );
  whole.expect.ratio(
    '|yᴴ (β A − α B)| / (max(|β A|, |α B|) |y| n ulp)',
    eigenpairResidual('L', pencil, whole, whole.vl, n),
  );
  if (precision.single) return;
  const condition = valueCondition(exact, known.value);
  for (const values of [whole, run(pencil, 'N')]) {
    values.expect.ratio('(|λ − published| − its accuracy) / (κ ulp)', knownValueError(values, known, condition));
  }
}

const response = flows.test(gesv, ({ forced, random, precision, call }) => {
  const a = forced();
  const equation = new Equation(operatorOf(a), random.matrix(a.rows, 2), precision);
  const { a: factors, ipiv, b: x, expect } = call(gesv, { a, b: equation.b });
  if (expect.that('IPIV(k) is a row from k on', arePivots(ipiv, a.rows))) {
    expect.ratio('|A − P L U| / (|A| n eps)', luResidual(a, factors, ipiv));
  }
  expect.ratio('|b − A x| / (|A| |x| eps)', equation.residual(x));
});

const gains = flows.test(gesvd, ({ forced, call }) => {
  const a = forced();
  const { s, u, vt, expect } = call(gesvd, { jobu: 'A', jobvt: 'A', a });
  expect.ratio('|A − U Σ Vᴴ| / (|A| n ulp)', svdResidual(a, u, { d: s }, vt));
  expect.ratio('|I − Uᴴ U| / (n ulp)', orthogonality(u));
  expect.ratio('|I − Vᴴ V| / (n ulp)', rowOrthogonality(vt));
  expect.descending('S', s);
});

/** B may be singular, so the standard problem is that of A⁻¹ B, with the eigenvalues 1/λ. */
const invertedSpectrum = flows.test(geev, ({ exact, known, precision, call }) => {
  const inverted = solve(exact.a, exact.b);
  if (!inverted) throw new Error('a flow problem has the eigenvalue 0');
  const reciprocal = { value: div(complex(1), known.value), accuracy: known.accuracy / abs(known.value) ** 2 };
  judgeEigensystem({ a: inverted, b: Matrix.identity(inverted.rows) }, reciprocal, precision, ({ a, b }, job) => {
    const { w, vl, vr, expect } = call(geev, { jobvl: job, jobvr: job, a });
    return { alpha: w, beta: b.diagonal(), vl, vr, expect };
  });
});

const spectrum = flows.test(ggev, ({ exact, known, precision, call }) => {
  judgeEigensystem(exact, known, precision, ({ a, b }, job) => call(ggev, { jobvl: job, jobvr: job, a, b }));
});

export const flowSuites: readonly Suite[] = [
  {
    name: 'flow',
    title: 'Orr–Sommerfeld problems, far from normal, with published eigenvalues',
    threshold: 30,
    fixed: true,
    tests: [],
    drivers: [response, gains, invertedSpectrum, spectrum],
  },
];
