/** The spectra and norms from which netlib's eigenvalue and SVD paths choose. */
import type { Precision } from '../matrix/precision.ts';

export const spacings = {
  even: { mode: 4, words: 'evenly spaced from 1 to ulp' },
  geometric: { mode: 3, words: 'spaced geometrically from 1 to ulp' },
  clustered: { mode: 1, words: 'clustered as 1, ulp, …, ulp' },
};

export const magnitudes = {
  unit: { suffix: '', words: '', norm: (): number => 1 },
  large: {
    suffix: '-large',
    words: ', scaled near √overflow',
    norm: (n: number, { safeMin, ulp }: Precision): number => ulp / Math.sqrt(safeMin) / Math.max(1, n),
  },
  small: {
    suffix: '-small',
    words: ', scaled near √underflow',
    norm: (n: number, { safeMin, ulp }: Precision): number => (Math.sqrt(safeMin) * n) / ulp,
  },
};

export type Magnitude = keyof typeof magnitudes;
