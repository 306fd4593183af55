/** Tries whether our XERBLA and ILAENV are the ones that a library calls. */
import { scoped } from '../../../matgen/matrix/arena.ts';
import { Matrix } from '../../../matgen/matrix/matrix.ts';
import { letters } from '../../../matgen/matrix/precision.ts';
import { Caller } from '../../call/caller.ts';
import type { Watch } from '../../call/guarded-call.ts';
import { routineOf } from '../../signature/routine.ts';
import { sytrd } from '../../suites/lapack/symmetric/reductions.signatures.ts';
import type { Target } from '../../targets/common/target.ts';

/** Null if the library has no SYTRD to try it on. Without the hook, reference XERBLA ends the process here. */
export function probe(target: Target, hook: 'xerbla' | 'ilaenv', watch: Watch): boolean | null {
  const routine = letters.map((letter) => routineOf(sytrd, letter)).find((found) => found && target.has(found.name));
  if (!routine) return null;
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
