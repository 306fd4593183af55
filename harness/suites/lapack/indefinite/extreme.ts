/** Factorizations at the ends of the exponent range, where the factors are representable and the inverse is not. */

import { qualified, type Test } from '../../../kit/index.ts';
import type { Signature } from '../../../signature/index.ts';
import { callWith, type Systems, type Variant } from '../solve/variant.ts';

export const extremeTest = (variant: Variant, routine: Signature, problems: Systems): Test =>
  problems.each({ range: ['end'] }).test(routine, (current) => {
    const result = callWith({ ...current, anyScale: false }, routine, { a: current.a, info: 'any' });
    const expect = qualified(result.expect, 'at the ends of the exponent range');
    if (expect.that('INFO = 0', result.info === 0)) variant.judgeFactors(current.a, { ...result, expect }, current);
  });
