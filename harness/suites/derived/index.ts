/** The suites that nobody writes: they follow from the signatures and from the written tests. */

import { type Suite, signaturesOf, type Test, testsOf } from '../../kit/suite.ts';
import type { Signature } from '../../signature/signature.ts';
import type { SourceTest } from './borrowed.ts';
import { withOtherCallOptions } from './call-variants.ts';
import { underCostlyConditions } from './conditions.ts';
import { Deferred } from './deferred.ts';
import { queries, zeroDimensions } from './edges.ts';
import { errorExits } from './error-exits.ts';
import { hasHermitianInput, withImaginaryDiagonals } from './hermitian-diagonals.ts';
import { longProblems } from './long-problems.ts';
import { nanAgreement } from './nan-agreement.ts';
import { withSpecialValue } from './special-values.ts';

export interface DerivedSuites {
  readonly contract: Suite;
  readonly special: Suite;
  readonly errorExitTest: (signature: Signature) => Test | undefined;
}

export function derivedFrom(written: readonly Suite[]): DerivedSuites {
  const signatures = signaturesOf(written);
  const firstSuites = new Map<Test, Suite>();
  for (const suite of written)
    for (const test of testsOf(suite)) if (!firstSuites.has(test)) firstSuites.set(test, suite);

  const ofSignatures = (make: (signature: Signature) => Test): Test[] =>
    signatures.map((signature) => new Deferred([signature], () => make(signature)));
  const ofWritten = (make: (original: SourceTest) => Test, concerns = (_: Test): boolean => true): Test[] =>
    [...firstSuites]
      .filter(([test]) => concerns(test))
      .map(([test, suite]) => new Deferred(test.judges, () => make({ ...test, suite })));
  const exits = new Map(ofSignatures(errorExits).map((test) => [test.judges[0], test]));

  let specialTests: readonly Test[] | undefined;
  return {
    errorExitTest: (signature) => exits.get(signature),
    contract: {
      name: 'contract',
      title: 'Argument rules, workspace, zero dimensions, letter case, leading dimensions, addresses and threads',
      threshold: 50,
      tests: [
        ...exits.values(),
        ...ofSignatures(zeroDimensions),
        ...ofSignatures(queries),
        ...ofWritten(withOtherCallOptions),
        ...ofWritten(withImaginaryDiagonals, hasHermitianInput),
        ...ofWritten(underCostlyConditions),
        ...longProblems,
      ],
    },
    special: {
      name: 'special',
      title: 'NaN and Inf in every input',
      threshold: 50,
      from: 'stress',
      get tests(): readonly Test[] {
        // A routine that hangs is soon given up. NaN goes first, so that a hang on Inf does not hide what NaN does.
        specialTests ??= [
          ...nanAgreement,
          ...ofWritten((original) => withSpecialValue(original, 'nan')),
          ...ofWritten((original) => withSpecialValue(original, 'inf')),
        ];
        return specialTests;
      },
    },
  };
}
