/** The control registers of an x86-64 processor, in words. */
import type { StateChange, StatePart } from './platform.ts';

export interface Controls {
  readonly mxcsr: number;
  readonly x87: number;
}

/** The bits of MXCSR that are no sticky flags. */
export const MXCSR_CONTROLS = 0xffc0;
/** The x87 tag word of an empty stack. */
export const ALL_EMPTY = 0xffff;

const [DAZ, FTZ, X87_PRECISION] = [0x40, 0x8000, 0x300];
const ROUNDINGS = ['to nearest', 'downward', 'upward', 'toward zero'];
const TRAPS = ['invalid operation', 'subnormal operand', 'division by zero', 'overflow', 'underflow', 'inexact result'];
const PRECISIONS = [24, 'no legal number of', 53, 64];

export function changesBetween(before: Controls, after: Controls, tags: number): StateChange[] {
  const [sse, x87] = [before.mxcsr ^ after.mxcsr, before.x87 ^ after.x87];
  const rounding = sse & 0x6000 ? (after.mxcsr >> 13) & 3 : (after.x87 >> 10) & 3;
  const traps = TRAPS.filter((_, k) => (((sse >> 7) | x87) >> k) & 1);
  const values = [0, 2, 4, 6, 8, 10, 12, 14].filter((bit) => ((tags >> bit) & 3) !== 3).length;
  const stack =
    values === 8 ? 'the x87 stack full, as MMX code without EMMS does' : `${values} of the 8 x87 registers occupied`;
  const all: [changed: number, part: StatePart, left: string][] = [
    [(sse & 0x6000) | (x87 & 0xc00), 'rounding', `rounding ${ROUNDINGS[rounding]}`],
    [sse & FTZ, 'flushToZero', 'flush-to-zero on'],
    [sse & DAZ, 'denormalsAreZero', 'denormals-are-zero on'],
    [traps.length, 'traps', `traps on for ${traps.join(', ')}`],
    [x87 & X87_PRECISION, 'x87Control', `the x87 precision at ${PRECISIONS[(after.x87 >> 8) & 3]} bits`],
    [values, 'x87Stack', stack],
  ];
  return all.filter(([changed]) => changed).map(([, part, left]) => ({ part, left }));
}

/** The same from two of Linux's fenv_t, which is the processor's x87 environment and then MXCSR. */
export function changesInEnvironment(before: Uint16Array, after: Uint16Array): StateChange[] {
  const [CONTROL, TAGS, MXCSR] = [0, 4, 14];
  const controls = (fenv: Uint16Array): Controls => ({ x87: fenv[CONTROL], mxcsr: fenv[MXCSR] });
  const same = before[CONTROL] === after[CONTROL] && !((before[MXCSR] ^ after[MXCSR]) & MXCSR_CONTROLS);
  if (same && after[TAGS] === ALL_EMPTY) return [];
  // fesetenv leaves the x87 stack as it is.
  return changesBetween(controls(before), controls(after), after[TAGS]).map((change) =>
    change.part === 'x87Stack' ? { ...change, lasting: true } : change,
  );
}
