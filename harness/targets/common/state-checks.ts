/** The parts of the processor's state that a routine must preserve, each with the name of its check. */
export const stateChecks = {
  rounding: 'the rounding mode is preserved',
  flushToZero: 'flush-to-zero is left off',
  denormalsAreZero: 'denormals-are-zero is left off',
  traps: 'floating-point traps are left off',
  x87Control: 'the x87 control word is preserved',
  x87Stack: 'the x87 stack is left empty',
  registers: 'the callee-saved registers are preserved',
  direction: 'the direction flag is left clear',
} as const;

/** Begins the line on which a worker tells, as JSON, of a fault that it cannot go on after. */
export const FATAL_FAULT = 'lapack-check cannot go on after ';

/** The check on what a routine of LAPACKE takes from malloc. */
export const OWN_MEMORY = 'no write past the memory that it allocates';
