/** All the suites: the written ones, and those that follow from them. */
import { type Suite, testsOf } from '../kit/suite.ts';
import { blasSuites } from './blas/index.ts';
import { derivedFrom } from './derived/index.ts';
import { auxiliarySuites } from './lapack/auxiliary/index.ts';
import { dmdSuites } from './lapack/dmd/index.ts';
import { flowSuites } from './lapack/flow/index.ts';
import { generalizedSuites } from './lapack/generalized/index.ts';
import { indefiniteSuites } from './lapack/indefinite/index.ts';
import { nonsymmetricSuites } from './lapack/nonsymmetric/index.ts';
import { pairSuites } from './lapack/pairs/index.ts';
import { qrSuites } from './lapack/qr/index.ts';
import { rfpSuites } from './lapack/rfp/index.ts';
import { solveSuites } from './lapack/solve/index.ts';
import { svdSuites } from './lapack/svd/index.ts';
import { symmetricSuites } from './lapack/symmetric/index.ts';
import { triangularSuites } from './lapack/triangular/index.ts';

export const writtenSuites: readonly Suite[] = [
  ...blasSuites,
  ...symmetricSuites,
  ...generalizedSuites,
  ...solveSuites,
  ...qrSuites,
  ...indefiniteSuites,
  ...triangularSuites,
  ...rfpSuites,
  ...auxiliarySuites,
  ...flowSuites,
  ...nonsymmetricSuites,
  ...svdSuites,
  ...pairSuites,
  ...dmdSuites,
];

const derived = derivedFrom(writtenSuites);
export const { errorExitTest } = derived;

/** In the order in which they run. The derived ones come last: a routine that hangs in them has had its other cases by then. */
export const suites: readonly Suite[] = [...writtenSuites, derived.contract, derived.special];

export function suiteNamed(name: string): Suite {
  const suite = suites.find((each) => each.name === name);
  if (!suite) throw new Error(`there is no suite ${name}`);
  return suite;
}

const sharing = new Map<string, string[]>();

/** A run of several suites has each test once, under the first. So what was seen in one suite may show in these. */
export function suitesSharingTests(name: string): string[] {
  if (!sharing.has(name)) {
    const own = new Set(writtenSuites.filter((suite) => suite.name === name).flatMap(testsOf));
    const others = writtenSuites.filter((suite) => testsOf(suite).some((test) => own.has(test)));
    sharing.set(name, [name, ...others.map((suite) => suite.name)]);
  }
  return sharing.get(name) ?? [];
}

export const isDerived = (name: string): boolean => name === derived.contract.name || name === derived.special.name;
