import { afterAll, describe, expect, test } from 'vitest';
import { wrapperLibrary } from '../../../fixtures/faults/wrapper.ts';
import { lapackCheck, reportOf, scratchFolder } from '../../../fixtures/testing/command.ts';
import { installed, lacks } from '../../../fixtures/testing/libraries.ts';
import type { Library } from '../../targets/common/target.ts';
import { largeJobs } from './large-orders.ts';
import { makePlan } from './make-plan.ts';
import { hasCase } from './replay.ts';

const withHook = (ilaenv): Library => ({
  name: '',
  version: '',
  integerBits: 32,
  files: [],
  kind: 'native',
  hooks: { ilaenv },
});
const added = (options, ilaenv = false) => largeJobs(makePlan(options, []), options, withHook(ilaenv));

test('each added job has a case', () => {
  const jobs = added({ precision: ['z'] });
  expect(jobs.length).toBeGreaterThan(25);
  expect(jobs.filter((job) => !hasCase(job)).map(({ suite }) => suite)).toEqual([]);
});

test('none is added where the hook holds, at the quick level, or where the user chose the problems', () => {
  const options = { suite: ['qr'], precision: ['d'] };
  expect([added(options).length, added(options, true).length]).toEqual([1, 0]);
  for (const more of [{ level: 'quick' }, { sizes: [5] }, { types: [4] }])
    expect(added({ ...options, ...more })).toEqual([]);
});

test("the two stages of Aasen have a threshold of their own, unless the user's holds", () => {
  const options = { suite: ['s2'], precision: ['d'] };
  expect(added(options)).toMatchObject([{ threshold: 300, replay: expect.stringContaining('--threshold 300') }]);
  expect(added({ ...options, threshold: 5 })).toMatchObject([{ threshold: 5 }]);
});

describe.skipIf(lacks('cc', installed.reference))('a kernel with its own block sizes', () => {
  const { folder, remove } = scratchFolder();
  afterAll(remove);

  /** QR in blocks of 32 down to the crossover of 128, where block number `skipped` leaves the last column out of its update. */
  const geqrf = (skipped) => ({
    routine: 'dgeqrf',
    before: `void dgeqr2_(), dlarft_(), dlarfb_();
      if (M >= N && N > 128 && LDA >= M) {
        int nb = 32, k = 0, rows, cols;
        double t[32 * 32], *spare = malloc(N * nb * sizeof *spare);
        for (; rows = M - k, cols = N - k, cols > 128; k += nb) {
          dgeqr2_(&rows, &nb, &A(k, k), lda, tau + k, spare, info);
          dlarft_("F", "C", &rows, &nb, &A(k, k), lda, tau + k, t, &nb, 1L, 1L);
          cols -= nb + (k == ${skipped} * nb);
          dlarfb_("L", "T", "F", "C", &rows, &cols, &nb, &A(k, k), lda, t, &nb, &A(k, k + nb), lda, spare, n, 1L, 1L, 1L, 1L);
        }
        dgeqr2_(&rows, &cols, &A(k, k), lda, tau + k, spare, info);
        free(spare);
        *work = N;
        return;
      }`,
  });

  test('a fault in its second block shows in the added problem alone, which passes once that is mended', () => {
    const build = (skipped) => wrapperLibrary(folder, 'geqrf', [geqrf(skipped)]);
    const { findings } = reportOf(['--lib', build(1), '--base', installed.reference, '--suite', 'qr', '--jobs', '1']);
    const errors = findings.filter(({ severity }) => severity === 'error');
    expect([...new Set(errors.flatMap(({ seenIn }) => Object.keys(seenIn)))]).toEqual([
      'qr d quick sizes=293 types=dense',
    ]);
    build(-1);
    expect(lapackCheck(errors[0].replay.split(' ').slice(1)).status).toBe(0);
  });
});
