/** A = Q T Qᴴ for a band matrix A. */

import { orthogonality } from '../../../../checks/common/orthogonality.ts';
import { tridiagonalEigenvalues } from '../../../../checks/reference/spectrum.ts';
import { decompositionResidual, spectrumError } from '../../../../checks/symmetric/decomposition.ts';
import type { Test } from '../../../kit/index.ts';
import { judgeOverwritten, SPECTRUM } from './judge.ts';
import { everyWidth, someUnitary } from './problems.ts';
import { sb2st, sbtrd } from './reductions.signatures.ts';

const triangles = everyWidth.each({ uplo: ['U', 'L'] });

export const bandReductions: readonly Test[] = [
  triangles.each({ vect: ['V', 'U', 'N'] }).test(sbtrd, ({ a, n, kd, uplo, vect, spectrum, call, random }) => {
    const x = vect === 'U' ? someUnitary(n, random) : undefined;
    const { a: t, d, e, q, expect } = call(sbtrd, { vect, uplo, kd, a, q: x });
    expect.ratio(SPECTRUM, spectrumError(spectrum(), tridiagonalEigenvalues({ d, e })));
    judgeOverwritten(expect, uplo, t, { d, e });
    if (vect === 'N') return;
    expect.ratio('|A − Q T Qᴴ| / (|A| n ulp)', decompositionResidual(a, x ? x.adjoint().times(q) : q, { d, e }));
    expect.ratio('|I − Qᴴ Q| / (n ulp)', orthogonality(q));
  }),
  triangles.test(sb2st, ({ a, kd, uplo, spectrum, call }) => {
    const { d, e, expect } = call(sb2st, { uplo, kd, a });
    expect.ratio(SPECTRUM, spectrumError(spectrum(), tridiagonalEigenvalues({ d, e })));
  }),
];
