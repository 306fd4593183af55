import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { scratchFolder } from '../../../fixtures/testing/command.ts';
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import { makePlan } from '../../run/plan/make-plan.ts';
import { readInputs } from '../read-inputs.ts';
import { findText, readFind } from './find-file.ts';

const { folder, remove } = scratchFolder();
afterAll(remove);
const path = join(folder, 'a.find.json');
const head = { case: 'syt21/dsyev/n=2/uplo=U', level: 'standard', iseed: [1, 2, 3, 5] };

test('a find is read as it was written, to the last bit', () => {
  const matrices = [{ rows: 2, cols: 3, re: [0.1 + 0.2, 5e-324, -1e300, 4, 5, 6], im: [0, 0, 1 / 3, 0, 0, 0] }];
  writeFileSync(path, findText({ ...head, matrices }, { found: 'a "quoted"\nmessage' }));
  expect(readFind(path)).toEqual({ ...head, matrices });
});

// biome-ignore format: a table
test.each([
  [{ find: 2 }, 'format version 2'],
  [{ find: undefined }, 'is not a find'],
  [{ iseed: [1, 2, 3, 4] }, 'the last one odd'],
  [{ level: 'long' }, 'level must match'],
  [{ matrices: [{ re: [[1, 2], [3]] }] }, 'rows of one length'],
  [{ matrices: [] }, 'one matrix, or two'],
  [{ matrices: [{ re: [[1, 2], [3, 4]] }] }, 'that its matrix is legal for'],
  [{ matrices: [{ re: [[1]] }] }, 'that its matrix is legal for'],
  [{ matrices: [{ re: [[1, 0], [0, 1]], im: [[0, 1], [-1, 0]] }] }, 'that its matrix is legal for'],
  [{ case: 'syt21/dnone/n=2' }, 'no test has the routine'],
])('a damaged find is refused, with its name: %j', (change, words) => {
  writeFileSync(path, JSON.stringify({ find: 1, ...head, ...change }));
  const plan = () => makePlan({}, readInputs([folder]));
  expect(plan).toThrow(Refusal);
  expect(plan).toThrow(new RegExp(`a\\.find\\.json.*${words}`));
});
