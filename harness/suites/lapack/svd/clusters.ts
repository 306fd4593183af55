/** Divide and conquer on clusters of singular values, at orders where it divides. */
import { relative } from '../../../../checks/common/measure.ts';
import { clusterTypes } from '../../../../matgen/types/svd/clusters.ts';
import { expectEqual, orders, sweep, type Test, typesOf } from '../../../kit/index.ts';
import { gelsd } from '../qr/least-squares.signatures.ts';
import { bdsdc } from './bidiagonal.signatures.ts';
import { judgeCompactForm } from './compact.ts';
import { gesdd } from './drivers.signatures.ts';
import { judgeSvd } from './judge.ts';
import { reductionProblem } from './problems.ts';

/** Up to three levels of merges above the usual leaves of 25. Those of 55 and 111 have equal halves. */
const clusters = sweep({
  n: orders('n', { quick: [28], standard: [5, 28, 55], stress: [2, 5, 26, 27, 28, 55, 67, 111] }),
  type: typesOf(clusterTypes),
}).generate(({ n, type, precision, random }) =>
  reductionProblem(clusterTypes[type - 1].make({ n }, random), precision),
);

const explicit = clusters.test(bdsdc, ({ bidiagonal, call }) => {
  const b = bidiagonal();
  const { d: s, u, vt, expect } = call(bdsdc, { uplo: b.uplo, compq: 'I', d: b.d, e: b.e });
  judgeSvd(expect, b, { s, u, vt });
});

const compact = clusters
  .sample({ uplo: ['U', 'L'] })
  .test(bdsdc, ({ bidiagonal, uplo, call }) => judgeCompactForm({ ...bidiagonal(), uplo }, call));

const driver = clusters.test(gesdd, (problem) => {
  const { s, u, vt, expect } = problem.call(gesdd, { jobz: 'S', a: problem.a });
  judgeSvd(expect, problem, { s, u, vt });
});

/** It keeps the vectors in compact form, and applies them to B. */
const solver = clusters.test(gelsd, (problem) => {
  const { a, n, random, call } = problem;
  const b = random.matrix(n, 3);
  const { b: x, s, rank, expect } = call(gelsd, { m: n, n, nrhs: b.cols, a, b, rcond: -1 });
  judgeSvd(expect, problem, { s });
  expectEqual(expect, 'RANK is N for a well-conditioned matrix', 'RANK', rank, n);
  expect.ratio('|B − A X| / (|A| |X| n ulp)', relative(b.minusProduct(a, x).norm1(), a.norm1() * x.norm1(), n));
});

export const onClusters: readonly Test[] = [explicit, compact, driver, solver];
