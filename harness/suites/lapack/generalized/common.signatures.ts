/** Arguments that the routines for a pencil A − λB share. */
import { eigenvalues, integer, matrix, option, reals, vector } from '../../../signature/index.ts';

export const square = matrix('n', 'n');

/** The eigenvalues as quotients α / β. In the real precisions α is ALPHAR and ALPHAI. */
export const quotients = { alpha: eigenvalues('n').out(), beta: vector('n').out() };

/** Q and Z, which a routine multiplies from the right by its own transformations. */
export const updated = { q: square.inout().if('wantq'), z: square.inout().if('wantz') };

/** The pencil, which a routine overwrites with an equivalent one. */
export const transformed = { a: square.inout(), b: square.inout() };

/** The same, which start as the identity for 'I'. */
export const accumulated = {
  q: square.inout().if("compq != 'N'").readIf("compq == 'V'"),
  z: square.inout().if("compz != 'N'").readIf("compz == 'V'"),
};

/** The rows and columns outside which the pencil is triangular already. */
export const active = { ilo: integer(1).or(1), ihi: integer('ilo - 1', 'n').assuming('ilo <= ihi || n == 0').or('n') };

export const balancing = {
  ilo: integer(1, 'max(1, n)').out(),
  ihi: integer('min(ilo, n)', 'n').out(),
  lscale: reals('n').out(),
  rscale: reals('n').out(),
};

/** How many eigenvalues were selected. It is only an output; a suite may say what it expects, to size the workspace. */
export const selectedCount = integer(0, 'n').inout().readIf('false');

// The drivers for one matrix have these options too.
export const jobs = { jobvl: option('NV'), jobvr: option('NV') };
export const anyVectors = "(jobvl == 'V' || jobvr == 'V')";
export const ofValues = "(sense == 'E' || sense == 'B')";
export const ofVectors = "(sense == 'V' || sense == 'B')";
