/** What can be asked of BDSDC's vectors in compact form, whose layout is not documented, and which no routine takes. */
import { indices } from '../../../../matgen/matrix/lists.ts';
import type { Call } from '../../../kit/index.ts';
import { bdsdc } from './bidiagonal.signatures.ts';
import { judgeSvd } from './judge.ts';
import type { BidiagonalProblem } from './problems.ts';

/** What is unwritten holds poison: a NaN, or an integer above this. */
const ABSURD = 2 ** 30;

const written = (q: readonly number[], iq: readonly number[]): (number | undefined)[][] => [
  q.map((x) => (Number.isNaN(x) ? undefined : x)),
  iq.map((x) => (Math.abs(x) > ABSURD ? undefined : x)),
];

/** Whether some SMLSIZ makes the documented lengths enough. From N on, a larger one only lets Q grow. */
function fitsDocumentedLengths(n: number, [ofQ, ofIq]: readonly number[]): boolean {
  const fits = (leaf: number): boolean => {
    const levels = Math.max(0, Math.floor(Math.log2(n / (leaf + 1))));
    return ofQ <= n * (11 + 2 * leaf + 8 * levels) && ofIq <= n * (3 + 3 * levels);
  };
  return ofIq <= 3 * n || indices(n).some(fits);
}

export function judgeCompactForm(b: BidiagonalProblem, call: Call): void {
  const { uplo, d, e } = b;
  const { d: s, q, iq, expect } = call(bdsdc, { uplo, compq: 'P', d, e });
  judgeSvd(expect, b, { s });
  const form = written(q, iq);
  const lengths = form.map((list) => list.findLastIndex((x) => x !== undefined) + 1);
  expect.that(
    'Q and IQ fit their documented lengths',
    fitsDocumentedLengths(d.length, lengths),
    () => `${lengths.join(' and ')} entries for N = ${d.length}`,
  );
  // −B has the same values, and other vectors unless it is zero.
  if (!(s[0] > 0)) return;
  const negated = call(bdsdc, { uplo, compq: 'P', d: d.map((x) => -x), e: e.map((x) => -x) });
  const differs = written(negated.q, negated.iq).some((list, k) => list.some((x, i) => x !== form[k][i]));
  expect.that('Q and IQ tell the vectors of B from those of −B', differs);
}
