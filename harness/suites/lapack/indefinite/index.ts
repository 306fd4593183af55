/** The twelve paths for indefinite equations: six factorizations, of symmetric and of Hermitian matrices. */
import { completed, type Mirror } from '../../../../checks/indefinite/indefinite.ts';
import type { Matrix } from '../../../../matgen/matrix/matrix.ts';
import {
  axisPivotType,
  hermitianIndefiniteTypes,
  pivotBranchType,
  symmetricIndefiniteTypes,
} from '../../../../matgen/types/indefinite/indefinite.ts';
import type { LinearType } from '../../../../matgen/types/solve/systems.ts';
import { needs, type Suite, sweep, type Test } from '../../../kit/index.ts';
import type { Signature } from '../../../signature/index.ts';
import { expertTest } from '../solve/expert.ts';
import { invertible, linearOrders, pathOf } from '../solve/problems.ts';
import { blockSizes } from '../solve/system.ts';
import { conditionTest, driverTest, factorTest, inverseTest, refineTest, solveTest } from '../solve/tests.ts';
import type { Systems, Variant } from '../solve/variant.ts';
import { conversionTest, productTest, updateTest } from './auxiliary.ts';
import { extremeTest } from './extreme.ts';
import * as routines from './indefinite.signatures.ts';
import { rearrangingSuites } from './rearranging.ts';
import { variantsOf } from './variants.ts';

const COMPLEX_ONLY = [pivotBranchType, axisPivotType];

const blocked = (problems: Systems): Systems => problems.each({ tuning: blockSizes });

const withBlockSize = (problems: Systems): Systems =>
  problems.sample({ nb: [1, 2, 3, 5, 7] }, ({ n }, { level }) => (level === 'quick' || n > 20 ? 1 : 3));

function suitesOf(r: routines.IndefiniteRoutines, mirror: Mirror, types: readonly LinearType[]): Suite[] {
  const path = pathOf(types, sweep({ n: linearOrders, uplo: ['U', 'L'] }), [
    mirror === 'T' ? needs.symmetric : needs.hermitian,
  ]);
  const [all, square, regular] = [path.all, path.square, path.regular].map((problems) =>
    problems
      .where(({ type = 1 }, { precision }) => precision.complex || !COMPLEX_ONLY.includes(types[type - 1]))
      .limit(
        ({ n, type = 1 }, settings) =>
          types[type - 1] !== axisPivotType || n <= 10 || settings.level === 'stress' || Boolean(settings.sizes),
      ),
  );
  const { fails } = path;
  const atEnds = all.where((problem, { precision }) => !invertible(problem, precision));
  const inRange = all.where((problem, { precision }) => invertible(problem, precision));
  const factorTests = (
    variant: Variant,
    routine: Signature,
    vary = (problems: Systems): Systems => problems,
  ): Test[] => [factorTest(variant, routine, vary(inRange)), extremeTest(variant, routine, vary(atEnds))];
  const { bunchKaufman: bk, packed, rook, rk, aasen, aasenDriver, twoStage } = variantsOf(r, mirror);
  const whole = (a: Matrix): Matrix => completed(a, mirror);
  const symmetric = mirror === 'T';
  const ifSymmetric = (...tests: Test[]): Test[] => (symmetric ? tests : []);
  const suite = (letter: string, method: string, tests: Test[], drivers: Test[]): Suite => ({
    name: (symmetric ? 's' : 'h') + letter,
    title: `${symmetric ? 'Symmetric' : 'Hermitian'} indefinite equations: ${method}`,
    threshold: 30,
    tests,
    drivers,
  });
  return [
    suite(
      symmetric ? 'y' : 'e',
      'Bunch–Kaufman pivoting',
      [
        ...factorTests(bk, r.trf, blocked),
        ...factorTests(bk, r.tf2),
        inverseTest(bk, r.tri, square, whole),
        inverseTest(bk, r.tri2, blocked(square), whole),
        inverseTest(bk, r.tri2x, withBlockSize(square), whole),
        solveTest(bk, r.trs, regular),
        solveTest(bk, r.trs2, regular),
        refineTest(bk, r.rfs, regular),
        conditionTest(bk, r.con, square),
        ...ifSymmetric(
          conversionTest(routines.syconv, square),
          conversionTest(routines.syconvf, square),
          productTest(routines.symv),
          updateTest(routines.syr),
        ),
      ],
      [driverTest(bk, r.sv, square), expertTest(bk, r.svx, square, fails)],
    ),
    suite(
      'r',
      'rook pivoting',
      [
        ...factorTests(rook, r.trfRook, blocked),
        ...factorTests(rook, r.tf2Rook),
        inverseTest(rook, r.triRook, square, whole),
        solveTest(rook, r.trsRook, regular),
        conditionTest(rook, r.conRook, square),
      ],
      [driverTest(rook, r.svRook, square)],
    ),
    suite(
      'k',
      'rook pivoting, with the off-diagonal of D apart',
      [
        ...factorTests(rk, r.trfRk, blocked),
        ...factorTests(rk, r.tf2Rk),
        inverseTest(rk, r.tri3, blocked(square), whole),
        inverseTest(rk, r.tri3x, withBlockSize(square), whole),
        solveTest(rk, r.trs3, regular),
        conditionTest(rk, r.con3, square),
        ...ifSymmetric(conversionTest(routines.syconvfRook, square)),
      ],
      [driverTest(rk, r.svRk, square)],
    ),
    suite(
      'a',
      "Aasen's method",
      [...factorTests(aasen, r.trfAa, blocked), solveTest(aasen, r.trsAa, blocked(regular))],
      [driverTest(aasenDriver, r.svAa, square)],
    ),
    suite(
      '2',
      "Aasen's method in two stages",
      [...factorTests(twoStage, r.trf2stage, blocked), solveTest(twoStage, r.trs2stage, blocked(regular))],
      [driverTest(twoStage, r.sv2stage, blocked(square))],
    ),
    suite(
      'p',
      'packed storage',
      [
        ...factorTests(packed, r.ptrf),
        inverseTest(packed, r.ptri, square, whole),
        solveTest(packed, r.ptrs, regular),
        refineTest(packed, r.prfs, regular),
        conditionTest(packed, r.pcon, square),
        ...ifSymmetric(productTest(routines.spmv), updateTest(routines.spr)),
      ],
      [driverTest(packed, r.psv, square), expertTest(packed, r.psvx, square, fails)],
    ),
  ];
}

export const indefiniteSuites: readonly Suite[] = [
  ...suitesOf(routines.sy, 'T', symmetricIndefiniteTypes),
  ...suitesOf(routines.he, 'C', hermitianIndefiniteTypes),
  ...rearrangingSuites,
];
