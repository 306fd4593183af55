/** LAQGE and its kin, which apply scale factors where those are uneven. */
import { difference } from '../../../../checks/common/measure.ts';
import { evenness } from '../../../../checks/solve/equilibration.ts';
import { scaledBy } from '../../../../checks/solve/solve.ts';
import type { Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { Random } from '../../../../matgen/matrix/random.ts';
import { type Expect, orders, sweep, type Test } from '../../../kit/index.ts';
import { laqhb, laqhe, laqhp, laqsb, laqsp, laqsy } from './cholesky.signatures.ts';
import { laqgb, laqge } from './lu.signatures.ts';

const sizes = orders('n', { quick: [0, 1, 4], standard: [0, 1, 2, 5, 33] });
const matrices = sweep({ n: sizes, m: sizes }).generate(
  ({ m, n, random }) => ({ whole: random.matrix(m, n) }),
  'with random entries',
);

const kinds = ['even', 'uneven'] as const;

/** The documentation names no threshold, so the factors differ by less than 2 or by more than 2^19. */
function factors(count: number, kind: (typeof kinds)[number], random: Random): number[] {
  const small = kind === 'uneven' ? count >> 1 : -1;
  return Array.from({ length: count }, (_, k) =>
    random.precision.round((1 + random.uniform()) * (k === small ? 2 ** -20 : 1)),
  );
}

const isUneven = (factors: readonly number[]): boolean => evenness(factors) < 0.5;

/** Two products round each entry, in the library and here. */
const ROUNDINGS = 2;

function judgeScaled(
  { equed, expect }: { equed: string; expect: Expect },
  due: string,
  a: Matrix,
  scaled: Matrix,
): void {
  if (expect.that('EQUED names the factors that are uneven', equed === due, () => `it is ${equed} and not ${due}`))
    expect.ratio('|A − diag(R) A diag(C)| / (|A| 2 ulp)', difference(scaled, a, ROUNDINGS));
}

const widths = (n: number): number[] => [...new Set([0, n >> 1])];

const generalTest = (routine: typeof laqge | typeof laqgb): Test =>
  matrices
    .each({
      kl: ({ m }) => (routine === laqgb ? widths(m) : [m]),
      ku: ({ n }) => (routine === laqgb ? widths(n) : [n]),
      rows: kinds,
      columns: kinds,
    })
    .test(routine, ({ whole, m, n, kl, ku, rows, columns, random, precision, call }) => {
      const [a, r, c] = [whole.band(kl, ku), factors(m, rows, random), factors(n, columns, random)];
      const [rowcnd, colcnd, amax] = [evenness(r), evenness(c), a.normMax()].map(precision.round);
      const result = call(routine, { kl, ku, a, r, c, rowcnd, colcnd, amax });
      const [onRows, onColumns] = [r, c].map((each) => (a.size > 0 && isUneven(each) ? each : undefined));
      const due = onRows ? (onColumns ? 'B' : 'R') : onColumns ? 'C' : 'N';
      judgeScaled(result, due, result.a, scaledBy(a, onRows, onColumns));
    });

const symmetricTest = (routine: typeof laqsy | typeof laqsb, mirror: 'T' | 'C'): Test =>
  matrices
    .where(({ m, n }) => m === n)
    .each({ uplo: ['U', 'L'], kd: ({ n }) => ('kd' in routine.args ? widths(n) : [n]), factors: kinds })
    .test(routine, ({ whole, n, uplo, kd, factors: kind, random, precision, call }) => {
      const [a, s] = [whole.mirrored(uplo, mirror).band(kd, kd).triangle(uplo), factors(n, kind, random)];
      const [scond, amax] = [evenness(s), a.normMax()].map(precision.round);
      const result = call(routine, { uplo, kd, a, s, scond, amax });
      if (isUneven(s)) judgeScaled(result, 'Y', result.a, scaledBy(a, s, s));
      else judgeScaled(result, 'N', result.a.mirrored(uplo, mirror).triangle(uplo), a);
    });

export const scalingTests: readonly Test[] = [
  ...[laqge, laqgb].map(generalTest),
  ...[laqsy, laqsp, laqsb].map((routine) => symmetricTest(routine, 'T')),
  ...[laqhe, laqhp, laqhb].map((routine) => symmetricTest(routine, 'C')),
];
