/** Arguments that many routines share. */

import { size } from './argument.ts';
import { option } from './index.ts';
import { type Release, since } from './releases.ts';

export const uplo = option('UL');
export const side = option('LR');
export const diag = option('NU');
export const trans = option('NTC');

/** The TRANS of a routine that applies a unitary matrix. Suites say 'C', and the real routines are told 'T'. */
export const adjoint = option('NC', 'NT');

/** The first arguments of a routine that applies a unitary matrix to an m×n one. */
export const unitaryProduct = { side, trans: adjoint, m: size(), n: size() };

/** The order of a unitary matrix that is applied to an m×n one from `side`, and that matrix's other dimension. */
export const nq = "(side == 'L' ? m : n)";
export const nw = "(side == 'L' ? n : m)";

/** The least length of a workspace that an empty m×n matrix needs none of, from this release on. */
export const unlessEmpty = (release: Release, least: string): string =>
  `${since(release)} && min(m, n) == 0 ? 1 : ${least}`;
