/** The estimator behind the condition numbers. */
import { integer, integers, real, routine, size, vector } from '../../../signature/index.ts';

/** All but X and KASE is the routine's own between calls. */
export const lacn2 = routine('lacn2', {
  n: size().within(1),
  v: vector('n').inout(),
  x: vector('n').inout(),
  isgn: integers('n').inout().realOnly(),
  est: real().inout(),
  kase: integer(0, 2).inout(),
  isave: integers(3).inout(),
});
