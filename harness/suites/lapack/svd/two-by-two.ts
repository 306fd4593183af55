/** LAS2 and LASV2: the SVD of [f g; 0 h], to a few ulp in each value however the entries are scaled. */
import { relative } from '../../../../checks/common/measure.ts';
import { orthogonality } from '../../../../checks/common/orthogonality.ts';
import { svdResidual } from '../../../../checks/svd/svd.ts';
import { scoped } from '../../../../matgen/matrix/arena.ts';
import { twoByTwo } from '../../../../matgen/matrix/arrange.ts';
import { Matrix } from '../../../../matgen/matrix/matrix.ts';
import type { Random } from '../../../../matgen/matrix/random.ts';
import { type Expect, sweep, type Test } from '../../../kit/index.ts';
import { las2, lasv2 } from './bidiagonal.signatures.ts';

type Entries = { f: number; g: number; h: number };

/** A random entry whose exponent is within this share of the whole range. */
function spread(share: number, random: Random): number {
  const { safeMin, round } = random.precision;
  return round((random.real() < 0 ? -1 : 1) * (1 + random.uniform()) * (2 * safeMin) ** (share * random.real()));
}

const near = (x: number, random: Random): number =>
  random.precision.round(x * (1 + random.integer(-3, 3) * random.precision.ulp));

const kinds: Record<string, (random: Random) => number[]> = {
  unit: (random) => [0, 0, 0].map(() => spread(0, random)),
  graded: (random) => [0, 0, 0].map(() => spread(0.15, random)),
  wild: (random) => [0, 0, 0].map(() => spread(1, random)),
  zeros: (random) => [0, 0, 0].map(() => random.integer(0, 1) * spread(0.5, random)),
  scaled: (random) => [spread(1, random) / 2].flatMap((x) => kinds.unit(random).map((y) => near(x * y, random))),
  close: (random) => [spread(0.1, random)].flatMap((x) => [x, spread(0.15, random), near(x, random)]),
};

const DRAWS = { quick: 50, standard: 500, stress: 20000 };

const triangles = sweep({ entries: Object.keys(kinds) }).generate(
  ({ entries, random, settings }) => ({
    draws: Array.from({ length: DRAWS[settings.level] }, () => {
      const [f, g, h] = kinds[entries](random);
      return { f, g, h };
    }),
  }),
  ({ entries }) => `2×2 triangles with ${entries} entries`,
);

/** σ₁ ± σ₂ = ‖(|f| ± |h|, g)‖ and σ₁ σ₂ = |f h|. Near underflow the small value need only be within the threshold of it. */
function judgeValues(expect: Expect, { f, g, h }: Entries, large: number, small: number, floor: number): void {
  const [big, little] = [Math.max(Math.abs(f), Math.abs(h)), Math.min(Math.abs(f), Math.abs(h))];
  const first = Math.hypot(big + little, g) / 2 + Math.hypot(big - little, g) / 2;
  const second = first && (big / first) * little;
  expect.ratio('|SSMAX − σ₁| / (σ₁ ulp)', relative(Math.abs(large - first), first));
  expect.ratio('|SSMIN − σ₂| / (σ₂ ulp)', relative(Math.abs(small - second), Math.max(second, floor)));
}

export const twoValues: Test = triangles.test(las2, ({ draws, call, precision }) => {
  for (const entries of draws) {
    const { ssmax, ssmin, expect } = call(las2, entries);
    judgeValues(expect, entries, ssmax, ssmin, precision.safeMin / precision.ulp);
  }
});

const rotation = (c: number, s: number): Matrix => twoByTwo(c, -s, s, c);

export const twoTriplets: Test = triangles.test(lasv2, ({ draws, call, precision }) => {
  for (const entries of draws) {
    scoped(() => {
      const { ssmax, ssmin, csl, snl, csr, snr, expect } = call(lasv2, entries);
      judgeValues(expect, entries, Math.abs(ssmax), Math.abs(ssmin), precision.safeMin / precision.ulp);
      const a = Matrix.fromDiagonals(2, 2, { 0: [entries.f, entries.h], 1: [entries.g] });
      const [u, v] = [rotation(csl, snl), rotation(csr, snr)];
      expect.ratio('|A − U Σ Vᴴ| / (|A| max(m, n) ulp)', svdResidual(a, u, { d: [ssmax, ssmin] }, v.adjoint()));
      expect.ratio('|I − Uᴴ U| / (m ulp)', orthogonality(u));
      expect.ratio('|I − Vᴴ V| / (n ulp)', orthogonality(v));
    });
  }
});
