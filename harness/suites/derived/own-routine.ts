import type { Settings } from '../../kit/index.ts';
import { inAbi } from '../../signature/abi.ts';
import { type Routine, routineOf } from '../../signature/routine.ts';
import type { Signature } from '../../signature/signature.ts';

/** The member of a family that a job calls, with the arguments that it has in the job's interface. */
export function ownRoutine(signature: Signature, { abi, precision }: Settings): Routine | undefined {
  const family = abi ? inAbi(signature, abi) : signature;
  return family && routineOf(family, precision.letter);
}
