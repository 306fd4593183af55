/** The routines that describe the arithmetic, and the tests of a number or a letter. */
import { integer, logical, option, real, routine } from '../../../signature/index.ts';

export const lamch = routine('lamch =', { cmach: option('ESBPNRMULO'), returns: real().out() });
export const labad = routine('labad =', { small: real().inout(), large: real().inout() });
export const isnan = routine('isnan =', { x: real().named('in'), returns: logical().out() });

/** Its numbers are in single precision. */
export const ieeeck = routine(
  { s: 'ieeeck' },
  { ispec: integer(0, 1), zero: real(), one: real(), returns: integer().out() },
);

/** It has no precision, and runs with d. */
export const ilaver = routine(
  { d: 'ilaver' },
  {
    major: integer().out().named('vers_major'),
    minor: integer().out().named('vers_minor'),
    patch: integer().out().named('vers_patch'),
  },
  { stems: ['ilaver'], optional: true, helper: true },
);

/** It has no precision, and runs with d. A signature passes strings of one letter only. */
export const lsamen = routine(
  { d: 'lsamen' },
  { n: integer(0, 1), ca: option('ABZ2'), cb: option('ABZ2'), returns: logical().out() },
);
