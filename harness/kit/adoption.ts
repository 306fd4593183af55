/** How a source of problems takes the user's matrix in place of those that it draws. */
import type { Profile } from '../../checks/profile.ts';
import { MAX_ELEMENTS } from '../../matgen/matrix/arena.ts';
import type { Precision } from '../../matgen/matrix/precision.ts';
import type { Form } from '../../matgen/variations/form.ts';
import type { Settings } from './settings.ts';
import { DIMENSIONS, type Point, type Step } from './sweep.ts';

/** An assumption of some tests. Where it fails it gives the reason, which follows "the matrix". */
export type Need = (matrix: Profile, precision: Precision) => string | false;

export interface Adoption {
  readonly needs: readonly Need[];
  /** Set if it takes a pair, and nothing else: what it assumes of B. */
  readonly needsOfB?: readonly Need[];
  /**
   * The parameters that the matrix settles beyond `m` and `n`; case ids leave them out. `type` is that of the table
   * which the tests may take it for, so it must be one that promises nothing.
   */
  readonly settles: (matrix: Profile, precision: Precision) => Point;
}

export const square: Need = ({ m, n }) => m !== n && 'is not square';
export const symmetric: Need = (matrix) => !matrix.symmetric && 'is not exactly symmetric';
export const hermitian: Need = (matrix, { complex }) =>
  !matrix.hermitian && `is not exactly ${complex ? 'Hermitian' : 'symmetric'}`;
export const definite: Need = (matrix) => !matrix.definite && 'is not positive definite to working precision';
export const triangular: Need = ({ kl, ku }) => kl > 0 && ku > 0 && 'is not triangular';
export const tridiagonal: Need = ({ kl, ku }) => Math.max(kl, ku) > 1 && 'is not tridiagonal';
export const banded: Need = ({ m, n, kl, ku }) => kl + ku >= Math.max(m, n, 3) && 'has no narrow band';
export const fullRank: Need = ({ m, n, rank }) => rank < Math.min(m, n) && 'lacks full rank to working precision';

export const squareFactors: Need = ({ m, n }) =>
  Math.max(m, n) ** 2 > MAX_ELEMENTS && 'is so long that a square factor of it would pass the limit of 2^25 elements';

/** The bounds on elimination hold up to the growth of the pivots, for which the ratios allow nothing. */
export const tameGrowth: Need = ({ m, n, growth }) =>
  growth > 8 + Math.min(m, n) / 4 && `has pivots that grow by a factor of ${growth.toPrecision(2)}`;

/** The first assumption that the matrix, or the pair, does not meet. */
export function objectionTo({ needs, needsOfB }: Adoption, matrix: Profile, precision: Precision): string | undefined {
  const unmet = (all: readonly Need[] = [], profile?: Profile): string | undefined =>
    profile && all.map((need) => need(profile, precision)).find((reason) => reason !== false);
  const ofB = unmet(needsOfB, matrix.b);
  return unmet(needs, matrix) ?? (ofB && `has a B that ${ofB}`);
}

/** The structure that these needs ask of each matrix. A hunt keeps it, and leaves the other needs to chance. */
export const formsOf = (adoption: Adoption | undefined): Form[] =>
  [adoption?.needs, adoption?.needsOfB]
    .filter((needs) => needs !== undefined)
    .map((needs) => {
      const has = (...some: Need[]): boolean => some.some((need) => needs.includes(need));
      return {
        square: has(square, symmetric, hermitian, definite),
        mirror: has(hermitian, definite) ? 'C' : has(symmetric) ? 'T' : undefined,
        definite: has(definite),
        triangular: has(triangular),
        band: has(tridiagonal) ? 'tridiagonal' : has(banded) ? 'narrow' : undefined,
      };
    });

/** Whether a problem's matrix has a trustworthy inverse, as far as the user's matrix bears on that. */
export const isRegular = (_: unknown, { matrix, precision }: Settings): boolean =>
  !matrix || !fullRank(matrix, precision);

/** The steps with the matrix's parameters in place of their lists. The conditions go: they choose among drawn matrices. */
export function adoptedSteps(
  steps: readonly Step[],
  { settles }: Adoption,
  matrix: Profile,
  precision: Precision,
): Step[] {
  const settled: Point = { m: matrix.m, n: matrix.n, ...settles(matrix, precision) };
  return steps.flatMap((step): Step[] => {
    const { key } = step;
    if (key === undefined) return [];
    return [key in settled ? { key, axis: [settled[key]], silent: !DIMENSIONS.includes(key) } : step];
  });
}
