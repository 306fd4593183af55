import type { Layout } from '../netlib/fields.ts';
import { blasLayout } from './blas.ts';
import { dmdLayout } from './dmd.ts';
import { generalizedLayouts } from './generalized.ts';
import { linearLayout } from './linear-equations.ts';
import { nonsymmetricLayouts } from './nonsymmetric.ts';
import { pairLayouts } from './pairs.ts';
import { rfpLayout } from './rfp.ts';
import { svdLayouts } from './svd.ts';
import { symmetricLayouts } from './symmetric.ts';

/** Tried in this order. */
// biome-ignore format: one group a line
export const layouts: readonly Layout[] = [
  blasLayout,
  ...symmetricLayouts,
  ...nonsymmetricLayouts,
  ...svdLayouts,
  ...pairLayouts,
  rfpLayout,
  ...generalizedLayouts,
  dmdLayout,
  // Last, since its title is free text.
  linearLayout,
];
