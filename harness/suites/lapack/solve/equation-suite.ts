/** The shape that the suites of general and positive definite equations share. */
import type { Suite, Test } from '../../../kit/index.ts';
import type { Signature } from '../../../signature/index.ts';
import { expertTest } from './expert.ts';
import type { Path } from './problems.ts';
import { blockSizes } from './system.ts';
import { conditionTest, driverTest, factorTest, refineTest, solveTest } from './tests.ts';
import type { Variant } from './variant.ts';

interface Parts extends Pick<Suite, 'name' | 'title'> {
  readonly variant: Variant;
  readonly path: Path;
  /** If there are any, the variant's own factorization is a blocked one, and gets each block size. */
  readonly unblocked?: readonly Signature[];
  readonly solvers: readonly [solve: Signature, refine: Signature, condition: Signature];
  readonly drivers: readonly [simple: Signature, expert: Signature];
  readonly more?: readonly Test[];
}

export function equationSuite({ variant, path, unblocked, solvers, drivers, more = [], ...names }: Parts): Suite {
  const [[solve, refine, condition], [simple, expert]] = [solvers, drivers];
  return {
    ...names,
    threshold: 30,
    tests: [
      factorTest(variant, variant.factor, unblocked ? path.all.each({ tuning: blockSizes }) : path.all),
      ...(unblocked ?? []).map((routine) => factorTest(variant, routine, path.all)),
      ...more,
      solveTest(variant, solve, path.regular),
      refineTest(variant, refine, path.regular),
      conditionTest(variant, condition, path.estimable),
    ],
    drivers: [driverTest(variant, simple, path.solvable), expertTest(variant, expert, path.square, path.fails)],
  };
}
