/** Tries whether our XERBLA and ILAENV are the ones that a library calls. */
import { scoped } from '../../../matgen/matrix/arena.ts';
import { Matrix } from '../../../matgen/matrix/matrix.ts';
import { letters } from '../../../matgen/matrix/precision.ts';
import { Random } from '../../../matgen/matrix/random.ts';
import { Caller } from '../../call/caller.ts';
import type { Watch } from '../../call/guarded-call.ts';
import { routineOf } from '../../signature/routine.ts';
import { argumentsFor, legalScope } from '../../suites/derived/samples.ts';
import { sytrd } from '../../suites/lapack/symmetric/reductions.signatures.ts';
import { routineNamed, signatures } from '../../suites/routines.ts';
import type { Target } from '../../targets/common/target.ts';

/** Routines of a BLAS to try, in case the first has lost its check. */
const BLAS_TRIES = 3;

/** A kernel that stays silent may never call XERBLA at all, so silence settles nothing. */
function probeBlas(target: Target, watch: Watch): true | null {
  const checking = signatures.filter(({ blas, xerbla }) => blas && xerbla).flatMap(({ names }) => Object.values(names));
  for (const routine of checking
    .filter(target.has)
    .slice(0, BLAS_TRIES)
    .map((name) => routineNamed(name))) {
    const scope = routine && legalScope(routine, { least: 1, most: 1 }, new Random([0, 0, 0, 1], routine.precision));
    if (!routine || !scope) continue;
    const caller = new Caller(routine, target, watch);
    try {
      if (scoped(() => caller.run(argumentsFor(routine, scope), { override: { n: -1 } }).complaint)) return true;
    } catch {
      // A module may throw, which the tests then report.
    }
  }
  return null;
}

/** Null if the library has no routine that tells. Without the hook, reference XERBLA ends the process here. */
export function probe(target: Target, hook: 'xerbla' | 'ilaenv', watch: Watch): boolean | null {
  const routine = letters.map((letter) => routineOf(sytrd, letter)).find((found) => found && target.has(found.name));
  if (!routine) return hook === 'xerbla' ? probeBlas(target, watch) : null;
  const caller = new Caller(routine, target, watch);
  return scoped(() => {
    const args = { uplo: 'L', a: Matrix.identity(8) };
    try {
      if (hook === 'xerbla') return caller.run(args, { override: { n: -1 } }).complaint !== undefined;
      return caller.query(args, { tuning: 'nb:3' }).answers[0] !== caller.query(args, { tuning: 'nb:5' }).answers[0];
    } catch {
      return false;
    }
  });
}
