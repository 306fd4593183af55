import { expect, test } from 'vitest';
import { complex } from './complex.ts';
import { Matrix } from './matrix.ts';
import { fromRfp, toRfp } from './rfp.ts';

/** Entry (i, j) has the real part 10 i + j, as in the pictures of LAPACK's documentation. */
const labelled = (n) => Matrix.build(n, n, true, (i, j) => complex(10 * i + j, 1));

test.each([
  [3, 'U', [1, 11, 0, 2, 12, 22], [2]],
  [3, 'L', [0, 10, 20, 22, 11, 21], [3]],
  [4, 'U', [2, 12, 22, 0, 1, 3, 13, 23, 33, 11], [3, 4, 9]],
  [4, 'L', [22, 0, 10, 20, 30, 32, 33, 11, 21, 31], [0, 5, 6]],
])('order %i, UPLO = %s has the documented layout', (n, uplo, places, conjugated) => {
  const array = toRfp(labelled(n), { transr: 'N', uplo });
  expect(array.toArray()).toEqual(places);
  expect(array.imagPart().toArray()).toEqual(places.map((_, k) => (conjugated.includes(k) ? -1 : 1)));
});

test('unpacking gives the triangle back, in every form', () => {
  for (let n = 0; n < 8; n++) {
    for (const uplo of 'UL') {
      for (const transr of 'NC') {
        const [a, form] = [labelled(n), { transr, uplo }];
        expect(fromRfp(toRfp(a, form), n, form).equals(a.triangle(uplo))).toBe(true);
      }
    }
  }
});
