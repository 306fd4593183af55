/** Tries whether our XERBLA and ILAENV are the ones that a library calls. */
import { scoped } from '../../matgen/arena.ts';
import { Matrix } from '../../matgen/matrix.ts';
import { letters } from '../../matgen/precision.ts';
import { Caller } from '../call/caller.ts';
import type { Watch } from '../call/guarded-call.ts';
import { sytrd } from '../routines/symmetric-reductions.ts';
import { routineOf } from '../signature/routine.ts';
import type { Target } from '../targets/target.ts';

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
