import { expect, test } from 'vitest';
import { whatHappened } from './contrary.ts';

test.each([
  ['JPVT is a permutation', undefined, 'JPVT is not a permutation'],
  ['β is not negative', 'β = −1', 'β is negative: β = −1'],
  ['each vector is zero outside its ISUPPZ', undefined, 'not every vector is zero outside its ISUPPZ'],
  ['no entry of W is zero', undefined, 'some entry of W is zero'],
  ['IWORK counts the values that are not zero', undefined, 'IWORK does not count the values that are not zero'],
  ['TAU = 0 when there is nothing to reflect', undefined, 'TAU ≠ 0 when there is nothing to reflect'],
  ['(α, β) do not depend on the vectors', undefined, '(α, β) depend on the vectors'],
  [
    'H is Hessenberg and T is triangular',
    undefined,
    'expected that H is Hessenberg and T is triangular, and found otherwise',
  ],
  [
    'INFO > 0 only if eigenvalues are close',
    'INFO = 1',
    'expected that INFO > 0 only if eigenvalues are close, and found INFO = 1',
  ],
  ['s > 0 if the solution is moderate', 's = 0', 'expected that s > 0 if the solution is moderate, and found s = 0'],
])('%s', (statement, seen, message) => {
  expect(whatHappened(statement, seen)).toBe(message);
});
