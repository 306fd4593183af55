import { expect, it } from 'vitest';
import { precisions } from '../../matgen/matrix/precision.ts';
import { Random } from '../../matgen/matrix/random.ts';
import { pencilTypes } from '../../matgen/types/generalized/pencils.ts';
import { schurPencilTypes } from '../../matgen/types/generalized/schur-pencils.ts';
import { isSchurPencil, isStandardized } from './schur.ts';

// Netlib prints the ISEED before each matrix, and draws all its types from one stream.
it.each([
  ['d', 7, 1, [0, 0, 0, 1], 26, [342, 1746, 1351, 2485]],
  ['z', 20, 17, [687, 3922, 537, 1273], 26, [2079, 837, 1150, 3401]],
])('draws as netlib does in precision %s at order %d', (letter, n, first, start, last, reached) => {
  const random = new Random(start, precisions[letter]);
  for (let type = first; type < last; type++) pencilTypes[type - 1].make({ n }, random);
  expect(random.iseed).toEqual(reached);
});

it.each(['s', 'z'])('makes standardized Schur forms in precision %s', (letter) => {
  for (const { make, name } of schurPencilTypes) {
    const form = make({ n: 7 }, new Random([1, 2, 3, 5], precisions[letter]));
    expect(isSchurPencil(form) && isStandardized(form), name).toBe(true);
  }
});
