/** The solvers that scale: op(A) x = s b, with s chosen so that nothing overflows. */
import { distance } from '../../../../checks/common/measure.ts';
import { scaledResidual, substitutionBound } from '../../../../checks/triangular/triangular.ts';
import { scoped } from '../../../../matgen/matrix/arena.ts';
import { Matrix, unitScale } from '../../../../matgen/matrix/matrix.ts';
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import { type Expect, qualified, type Test } from '../../../kit/index.ts';
import type { Triangles } from './problems.ts';
import { latbs, type latrs, latrs3 } from './triangular.signatures.ts';

const RESIDUAL = '|op(A) x − s b| / ((|A| |x| + s |b|) n eps), row by row';
const MODERATE = 's > 0 if the solution is moderate';
const options = { trans: ['N', 'T', 'C'] } as const;

function bySize(expect: Expect, a: Matrix, { overflow }: Precision): Expect {
  const [size, limit] = [a.normMax(), Math.sqrt(overflow)];
  return size > limit || size < 1 / limit ? qualified(expect, `with ${size > 1 ? 'huge' : 'tiny'} entries`) : expect;
}

/** x = 0 with s = 0 solves any system, so the residual alone proves little. */
function judgeScale(expect: Expect, x: Matrix, s: number, singular: boolean, mayGiveUp: boolean): void {
  const size = x.normMax();
  const holds = singular ? s === 0 && size > 0 : s > 0 || (s === 0 && (mayGiveUp || size > 0));
  expect.that('s = 0 if A is singular, and s and x are not both 0', holds, () => `s = ${s} and |x| = ${size}`);
}

/** With NORMIN = 'Y' CNORM is an input, which the caller will pass again. */
function judgeColumnSums(
  expect: Expect,
  sums: readonly number[],
  cnorm: readonly number[],
  { overflow }: Precision,
): void {
  if (sums.every((sum) => sum < overflow / 2))
    expect.ratio('|CNORM − column sums| / (|CNORM| n ulp)', distance(sums, cnorm, undefined, Math.max(1, sums.length)));
}

export const scaledTest = (routine: typeof latrs | typeof latbs, problems: Triangles): Test =>
  problems.each({ ...options, normin: ['N', 'Y'] }).test(routine, (current) => {
    const { n, uplo, diag, kd, trans, normin, precision, call } = current;
    const [{ a, rows, cnorm: sums }, b] = [current.oriented(trans), current.b()];
    const given = sums.map(precision.round);
    const { x, scale, cnorm, ...result } = call(routine, { uplo, trans, diag, normin, kd, a, x: b, cnorm: given });
    const expect = bySize(result.expect, a, precision);
    if (n === 0) return void expect.verdict(undefined);
    const transposedLower = routine === latbs && precision.complex && uplo === 'L' && trans !== 'N';
    const onResidual = transposedLower ? qualified(result.expect, 'for a transposed lower band') : expect;
    onResidual.ratio(RESIDUAL, scaledResidual(rows, x, scale, b, precision));
    judgeScale(expect, x, scale, current.badPivot > 0, false);
    if (current.tame) expect.that(MODERATE, scale > 0);
    judgeColumnSums(expect, given, cnorm, precision);
  });

/** Reference LAPACK takes one column to LATRS, and the others in blocks of 32. */
const withColumns = (problems: Triangles) =>
  problems
    .each({ ...options, nrhs: [1, 2, 3, 35] })
    .limit(({ n, nrhs }) => (n <= 10 ? [1, 2] : n < 40 ? [2, 35] : [3]).includes(nrhs));

/** The columns are b, then b scaled to near overflow, and then random ones. */
export const blockedTest = (problems: Triangles): Test =>
  withColumns(problems).test(latrs3, (current) => {
    const { n, uplo, diag, trans, nrhs, tame, badPivot, precision, random, call } = current;
    const [{ a, rows, cnorm: sums }, first] = [current.oriented(trans), current.b()];
    const b = Matrix.blank(n, nrhs, precision.complex);
    const level = first.scaled(unitScale(first.normMax()));
    b.setBlock(0, 0, first);
    if (nrhs > 1) b.setBlock(0, 1, level.scaled(1 / precision.safeMin).rounded(precision));
    if (nrhs > 2) b.setBlock(0, 2, random.matrix(n, nrhs - 2));
    const [normin, given] = [nrhs === 2 ? 'N' : 'Y', sums.map(precision.round)] as const;
    const { x, scale, cnorm, ...result } = call(latrs3, { uplo, trans, diag, normin, a, x: b, cnorm: given });
    judgeColumnSums(result.expect, given, cnorm, precision);
    const { safeMin, ulp } = precision;
    const triangle = (uplo === 'U') === (trans === 'N') ? 'U' : 'L';
    const expect =
      nrhs > 32 && !tame ? qualified(result.expect, 'with over 32 columns') : bySize(result.expect, a, precision);
    for (let j = 0; j < nrhs; j++) {
      scoped(() => {
        const [column, side] = [x.columns(j, j + 1), b.columns(j, j + 1)];
        const residual = scaledResidual(rows, column, scale[j], side, precision);
        // A scale below the safe minimum is excused only as far as the solution calls for it.
        const needed = scale[j] < safeMin ? 2 ** -substitutionBound(a.op(trans), triangle, side) : 1;
        // Its blocks are brought to one scale by quotients of their own scales, and a subnormal one has few digits.
        const coarseness = scale[j] > 0 ? Math.max(1, safeMin / Math.max(scale[j], needed)) : 1;
        const nullVector = expect === result.expect && scale[j] === 0;
        qualified(expect, nullVector && 'with s = 0').ratio(RESIDUAL, {
          ...residual,
          allowance: residual.allowance * coarseness,
        });
        // Its documentation lets it return zeros for a solution that spans more than the exponent range.
        judgeScale(expect, column, scale[j], badPivot > 0, !tame || j === 1);
        if (scale[j] === 0 && column.normMax() === 0)
          result.expect.that(
            's and x are both 0 only if the solution is out of range',
            needed < safeMin * Math.sqrt(ulp),
          );
      });
    }
    if (tame) expect.that(MODERATE, scale[0] > 0);
  });
