/** Least-squares problems. Each solution is held against our own, with A and B brought to size 1 first. */
import { type Measure, timesUnit } from '../../../../checks/common/measure.ts';
import type { Profile } from '../../../../checks/profile.ts';
import { adjointRanges, type Ranges, rangesOf, Solution } from '../../../../checks/qr/least-squares.ts';
import { singularValues } from '../../../../checks/reference/spectrum.ts';
import { lazy } from '../../../../matgen/matrix/arena.ts';
import { type Matrix, unitScale } from '../../../../matgen/matrix/matrix.ts';
import { exponentRange, type Precision } from '../../../../matgen/matrix/precision.ts';
import type { LeastSquaresType } from '../../../../matgen/types/qr/least-squares.ts';
import { byLevel, type Expect, type Need, type Settings, sweep, typesOf } from '../../../kit/index.ts';
import { isLarge, isScaledShape, isWorthwhile, type Known, shapeAxes, usualShapes } from './problems.ts';

/** The drivers take another path once one side is 1.6 times the other, and GETSLS yet another past 8192 rows. */
// biome-ignore format: a table
const far = [[131, 67], [67, 131], [30, 300]] as const;
const shapes = {
  quick: [...usualShapes.quick, [3, 2]],
  standard: [...usualShapes.standard, ...far],
  stress: [...usualShapes.stress, ...far, [9000, 15], [15, 9000]],
} as const;

const usualCounts = byLevel({ quick: [2], standard: [1, 2], stress: [0, 1, 2, 15] });
/** At the middling orders there are more right-hand sides than two blocks, so that they decide the workspace. */
const rightSides = (known: Known, settings: Settings): readonly number[] =>
  settings.lists?.nrhs ?? (isLarge(known) ? [Math.max(known.m, known.n) > 70 ? 3 : 70] : usualCounts(known, settings));

/**
 * Exponents for A and for B, 'a:b', that leave X in range. Below `stress` they have the drivers scale A, B, both or neither,
 * up and down. `stress` adds those about the drivers' own limits.
 */
function exponentPairs({ precision, level }: Settings): string[] {
  const { normal, digits } = exponentRange(precision);
  const end = -normal;
  const [top, pastRoot, subnormal] = [end - 4, (end >> 1) + 8, -end - (digits >> 1)];
  const sizes = [top, end - digits + 2, end - digits - 2, end - 2 * digits, pastRoot, (end >> 1) - 8];
  const all =
    level === 'stress'
      ? [0, ...sizes, ...sizes.map((size) => -size), subnormal]
      : [top, pastRoot, -pastRoot, subnormal];
  return all.flatMap((a) => all.filter((b) => Math.abs(a - b) <= end - digits).map((b) => `${a}:${b}`));
}

export interface Posed {
  readonly b: Matrix;
  /** The factor that brings B to size 1. */
  readonly unit: number;
  readonly solution: () => Solution;
}

/** The singular values of a user's matrix that count, and those that do not, over the first. */
const gapOf = ({ least, noise }: Profile, { ulp }: Precision): [number, number] => [least || 1, Math.max(noise, ulp)];

/** GELSY only estimates the singular values, so RCOND must lie far from all of them. */
export const clearRank: Need = (matrix, precision) => {
  const [above, below] = gapOf(matrix, precision);
  return above < 1000 * below && 'has no clear rank at this precision';
};

function rankOf(matrix: Profile, precision: Precision): { rank: number; rcond: number } {
  const [above, below] = gapOf(matrix, precision);
  return { rank: matrix.rank, rcond: precision.round(Math.sqrt(above * below)) };
}

/** A user's matrix passes for `standIn`, a type with no tests of its own. */
export function leastSquaresProblems(table: readonly LeastSquaresType[], assumed: Need, standIn: number) {
  return (
    sweep(shapeAxes(shapes))
      .and({ nrhs: rightSides, type: typesOf(table) })
      .limit((known, settings) => isWorthwhile(known, table[known.type - 1], settings))
      // Below `stress` our own types are there for the drivers' scaling.
      .limit(
        (known, { level, types }) =>
          level === 'stress' || Boolean(types) || !table[known.type - 1].from || isScaledShape(known),
      )
      .and({
        exponent: (known, settings) =>
          table[known.type - 1].scalable && isScaledShape(known) && known.nrhs === 2 ? exponentPairs(settings) : [''],
      })
      .adopting([assumed], () => ({ type: standIn, exponent: '' }))
      .generate(({ m, n, nrhs, type, exponent, random, precision, settings, adopted }) => {
        const made =
          adopted && settings.matrix
            ? { a: adopted, ...rankOf(settings.matrix, precision) }
            : table[type - 1].make({ m, n, nrhs }, random);
        const { rank = Math.min(m, n), rcond = precision.round((Math.sqrt(precision.eps) + precision.eps) / 2) } = made;
        const [forA, forB] = exponent ? exponent.split(':').map((power) => 2 ** Number(power)) : [1, 0];
        const a = made.a.scaled(forA).rounded(precision);
        const edge = exponent ? ', scaled' : adopted ? '' : (table[type - 1].edge ?? '');
        const unit = unitScale(a.normMax());
        const plain = timesUnit(a, unit);
        const spectrum = lazy(() => singularValues(plain));
        const ranges = lazy(() => rangesOf(plain, spectrum(), rank));

        /** Netlib's B lies in the range of A. The first column does here too. */
        function pose(op: Matrix, of: () => Ranges): Posed {
          const b = op.times(random.matrix(op.cols, nrhs)).scaled(1 / Math.max(1, op.cols));
          if (nrhs > 1) b.setBlock(0, 1, random.matrix(op.rows, nrhs - 1));
          const given = b.scaled(forB || 1 / unit).rounded(precision);
          const own = unitScale(given.normMax());
          return { b: given, unit: own, solution: lazy(() => new Solution(of(), timesUnit(given, own))) };
        }

        const posed = { N: pose(plain, ranges), C: pose(plain.adjoint(), () => adjointRanges(ranges())) };
        return { a, rank, rcond, edge, unit, plain, spectrum, posed };
      })
  );
}

export interface Answer {
  readonly b: Matrix;
  readonly expect: Expect;
  /** The singular values, from the drivers that go by them. */
  readonly s?: unknown;
}

/**
 * The QR iteration on a bidiagonal matrix takes an entry of up to 100 eps |A| for zero, whatever the order. This is
 * that backward error in ulp, over the threshold of 30.
 */
const DROPPED_ENTRY = 50 / 30;

/** Judges the first `cols` rows of B as X and, with `tail`, the others as the residual. */
export function judgeMinimizer(
  problem: { edge: string; unit: number },
  posed: Posed,
  { b, s, expect }: Answer,
  cols: number,
  tail: boolean,
): void {
  const { edge, unit } = problem;
  const solution = posed.solution();
  const { fit, error } = solution.judge(timesUnit(b.block(0, 0, cols, b.cols), posed.unit / unit));
  const guaranteed = s ? (): Measure => ({ ...fit, allowance: fit.allowance + DROPPED_ENTRY }) : undefined;
  expect.ratio(`|A (x − x̂)| / ((|A| |x̂| + κ |r̂|) max(m, n) eps)${edge}`, fit, guaranteed);
  expect.ratio(`|x − x̂| / (κ (|x̂| + κ |r̂| / |A|) max(m, n) ulp)${edge}`, error);
  if (!tail || b.rows === cols) return;
  const rest = timesUnit(b.block(cols, 0, b.rows - cols, b.cols), posed.unit);
  expect.ratio(`| |B below X| − |r̂| | / ((|A| |x̂| + κ |r̂|) max(m, n) ulp)${edge}`, solution.tailError(rest));
}
