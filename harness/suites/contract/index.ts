/** The suites that nobody writes: they follow from the signatures and from the written tests. */
import { familyOf, type Signature } from '../../signature/signature.ts';
import { type Suite, signaturesOf, type Test, testsOf } from '../../suite/suite.ts';
import { nanAgreementTests } from '../groups.ts';
import type { Lender } from './borrowed.ts';
import { Deferred } from './deferred.ts';
import { queries, zeroDimensions } from './edges.ts';
import { errorExits } from './error-exits.ts';
import { inOtherManners } from './manners.ts';
import { withSpecialValue } from './special-values.ts';

export interface DerivedSuites {
  readonly contract: Suite;
  readonly special: Suite;
  readonly errorExitTest: (signature: Signature) => Test | undefined;
}

export const derivedNames = ['contract', 'special'] as const;

export function derivedFrom(written: readonly Suite[]): DerivedSuites {
  const signatures = signaturesOf(written);
  const firstSuites = new Map<Test, Suite>();
  for (const suite of written)
    for (const test of testsOf(suite)) if (!firstSuites.has(test)) firstSuites.set(test, suite);

  const ofSignatures = (make: (signature: Signature) => Test): Test[] =>
    signatures.map((signature) => new Deferred([signature], () => make(signature)));
  const ofWritten = (make: (lender: Lender) => Test): Test[] =>
    Array.from(firstSuites, ([test, suite]) => new Deferred(test.judges, () => make({ ...test, suite })));
  const exits = new Map(ofSignatures(errorExits).map((test) => [familyOf(test.judges[0]), test]));

  let specialTests: readonly Test[] | undefined;
  return {
    errorExitTest: (signature) => exits.get(familyOf(signature)),
    contract: {
      name: 'contract',
      title: 'Argument rules, workspace, zero dimensions, letter case, leading dimensions and guard pages',
      threshold: 50,
      tests: [
        ...exits.values(),
        ...ofSignatures(zeroDimensions),
        ...ofSignatures(queries),
        ...ofWritten(inOtherManners),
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
          ...nanAgreementTests(),
          ...ofWritten((lender) => withSpecialValue(lender, 'nan')),
          ...ofWritten((lender) => withSpecialValue(lender, 'inf')),
        ];
        return specialTests;
      },
    },
  };
}
