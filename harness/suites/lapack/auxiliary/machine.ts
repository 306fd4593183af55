/** What the library says of IEEE arithmetic, on which all its scaling and its tolerances rest. */
import { scalarError } from '../../../../checks/auxiliary/scalars.ts';
import { exponentRange, type Precision } from '../../../../matgen/matrix/precision.ts';
import { sweep, type Test } from '../../../kit/index.ts';
import { ieeeck, ilaver, isnan, labad, lamch, lsamen } from './machine.signatures.ts';

const constants = sweep({}).described('constants');

/** LAMCH's exponents are for mantissas between ½ and 1. */
function parametersOf(precision: Precision) {
  const { eps, ulp, safeMin, overflow } = precision;
  const { normal, most, digits } = exponentRange(precision);
  return { E: eps, S: safeMin, B: 2, P: ulp, N: digits + 1, R: 1, M: normal + 1, U: safeMin, L: most + 1, O: overflow };
}

export const machineParameters: readonly Test[] = [
  constants
    .each({ cmach: ['E', 'S', 'B', 'P', 'N', 'R', 'M', 'U', 'L', 'O'] })
    .test(lamch, ({ cmach, precision, call }) => {
      const { returns, expect } = call(lamch, { cmach });
      expect.ratio('|result − the IEEE value| / (value ulp)', scalarError(parametersOf(precision)[cmach], returns));
    }),
  constants.test(labad, ({ precision: { safeMin, overflow }, call }) => {
    const { small, large, expect } = call(labad, { small: safeMin, large: overflow }, { input: 'ordinary' });
    expect.that(
      'the IEEE thresholds stay as they are',
      small === safeMin && large === overflow,
      () => `${small} and ${large}`,
    );
  }),
  constants.each({ ispec: [0, 1] }).test(ieeeck, ({ ispec, call }) => {
    const { returns, expect } = call(ieeeck, { ispec, zero: 0, one: 1 });
    // A library may be built for an arithmetic without them, and says so here.
    expect.usually('Inf and NaN are safe', returns === 1);
    expect.that('the result is 0 or 1', returns === 0 || returns === 1, () => String(returns));
  }),
];

export const nanTest = constants.test(isnan, ({ precision: { safeMin, ulp, overflow }, call }) => {
  for (const size of [1, 0, safeMin * ulp, overflow, Infinity, Number.NaN]) {
    for (const x of [size, -size]) {
      const { returns, expect } = call(isnan, { x });
      expect.that('the result is true for a NaN alone', returns === Number.isNaN(x), () => `${returns} for ${x}`);
    }
  }
});

export const version = constants.test(ilaver, ({ call }) => {
  const { major, minor, patch, expect } = call(ilaver, {});
  // ILAVER came with LAPACK 3.1.
  const exists = (major > 3 || (major === 3 && minor >= 1)) && minor >= 0 && patch >= 0;
  expect.that('the version is 3.1.0 or later', exists, () => `${major}.${minor}.${patch}`);
});

const letters = ['A', 'B', 'Z', '2'] as const;

export const sameLetters = constants.each({ ca: letters, cb: letters }).test(lsamen, ({ ca, cb, call }) => {
  for (const override of [{ ca }, { ca: ca.toLowerCase() }, { cb: cb.toLowerCase() }] as Record<string, string>[]) {
    const { returns, expect } = call(lsamen, { n: 1, ca, cb }, { override });
    expect.that('letters are the same whatever their case', returns === (ca === cb));
  }
});
