/** The suites that nobody writes: they follow from the signatures and from the written tests. */
import type { Signature } from '../../signature/signature.ts';
import type { Suite, Test } from '../../suite/index.ts';
import { signatures } from '../routines.ts';
import { lenders } from './borrowed.ts';
import { queries, zeroDimensions } from './edges.ts';
import { errorExits } from './error-exits.ts';
import { inOtherManners } from './manners.ts';
import { nanAgreement } from './nan-agreement.ts';
import { withSpecialValue } from './special-values.ts';

export const errorExitTests: ReadonlyMap<Signature, Test> = new Map(
  signatures.map((signature) => [signature, errorExits(signature)]),
);

const written = [...lenders.keys()].reverse();

export const contract: Suite = {
  name: 'contract',
  title: 'Argument rules, workspace, zero dimensions, letter case, leading dimensions and guard pages',
  threshold: 50,
  tests: [
    ...errorExitTests.values(),
    ...signatures.map(zeroDimensions),
    ...signatures.map(queries),
    ...written.map(inOtherManners),
  ],
};

export const special: Suite = {
  name: 'special',
  title: 'NaN and Inf in every input',
  threshold: 50,
  from: 'stress',
  // A routine that hangs is soon given up. NaN goes first, so that a hang on Inf does not hide what NaN does.
  tests: [
    ...nanAgreement,
    ...written.map((test) => withSpecialValue(test, 'nan')),
    ...written.map((test) => withSpecialValue(test, 'inf')),
  ],
};
