import { afterAll, describe, expect, test } from 'vitest';
import { scratchFolder } from '../fixtures/testing/command.ts';
import { installed, lacks } from '../fixtures/testing/libraries.ts';
import { OwnTrial } from './own-trial.ts';

describe.skipIf(lacks('cc', installed.reference, installed.referenceBlas))('the fault score', () => {
  const { folder, remove } = scratchFolder();
  afterAll(remove);

  test("counts a seeded fault, and not a bug of reference LAPACK's own", async () => {
    // Reference DLARF is wrong for a negative increment and trailing zeros.
    const [sound, options] = [{ routine: 'dlarf' }, { suite: ['larf'], sizes: [3] }];
    const trial = new OwnTrial(folder, [sound]);
    expect(await trial.finding(sound, options)).toBeUndefined();
    expect(await trial.finding({ ...sound, after: 'work[-1] = 0;' }, options)).toMatchObject({ kind: 'memory' });
  });
});
