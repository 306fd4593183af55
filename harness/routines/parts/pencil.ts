/** Arguments that the routines for a pencil A − λB share. */
import { eigenvalues, matrix, vector } from '../../signature/index.ts';

export const square = matrix('n', 'n');

/** The eigenvalues as quotients α / β. In the real precisions α is ALPHAR and ALPHAI. */
export const quotients = { alpha: eigenvalues('n').out(), beta: vector('n').out() };

/** Q and Z, which a routine multiplies from the right by its own transformations. */
export const updated = { q: square.inout().if('wantq'), z: square.inout().if('wantz') };
