import { afterAll, describe, expect, test } from 'vitest';
import { overlapInCluster } from '../../../../fixtures/faults/symmetric.ts';
import { wrapperLibrary } from '../../../../fixtures/faults/wrapper.ts';
import { reportOf, scratchFolder } from '../../../../fixtures/testing/command.ts';
import { installed, lacks } from '../../../../fixtures/testing/libraries.ts';
import type { Finding } from '../../../support/finding.ts';

const givingUp = (more = '') =>
  `if (JOBZ == 'V') FOR(k, M - 4) if (w[k + 4] > w[k] && w[k + 4] - w[k] < 1e-15 * fmax(-w[0], w[M - 1])) {
    *info = 1;
    FOR(j, M) FOR(i, N) Z(i, j) = 0;
    ${more}
  }`;
const ownSupports = (when) => `int own[2 * abs(N) + 2]; if (${when}) isuppz = own;`;

const SUPPORTS = 'ISUPPZ holds a first and a last row for each vector';

const faults = [
  { routine: 'ssyevr', after: overlapInCluster, check: '|I − Zᴴ Z| / (n ulp)' },
  { routine: 'dsyevr', after: givingUp(), check: 'but for INFO vectors' },
  { routine: 'dspevx', after: givingUp(), check: 'IFAIL names INFO vectors' },
  { routine: 'dsygvx', after: givingUp('ifail[0] = 1;'), check: 'every vector of a tight cluster converges' },
  { routine: 'zheevr', before: ownSupports('N == 1'), check: SUPPORTS },
  { routine: 'dstevr', before: ownSupports('N > 2'), check: SUPPORTS },
  { routine: 'dstevx', before: 'int own[abs(N) + 1]; ifail = own;', check: 'IFAIL names no vector' },
  { routine: 'dspev', after: 'if (N > 1) ap[0] += 1;', check: 'for the T that is left in A' },
  { routine: 'sstemr', after: 'if (NZC == -1) z[0]--;', check: 'the query NZC = −1' },
  { routine: 'dpteqr', afterFailure: '*info = N;', check: 'INFO names the pivot' },
  { routine: 'spteqr', after: 'if (N > 2) d[N - 1] *= 2;', check: '|wₖ − λₖ| / (|λₖ| ω)' },
  { routine: 'dstebz', after: 'if (M < N) FOR(i, M) iblock[i] = 1;', check: 'block by block' },
];

describe.skipIf(lacks('cc', installed.reference, installed.referenceBlas))(
  'an error that the reference does not share',
  () => {
    const { folder, remove } = scratchFolder();
    afterAll(remove);
    let errors: Finding[] | undefined;

    test.each(faults)('comes from $routine: $check', ({ routine, check }) => {
      errors ??= reportOf([
        ...['--lib', wrapperLibrary(folder, 'faults', faults), '--blas', installed.referenceBlas],
        ...['--suite', 'sep,sg', '--routine', faults.map((fault) => fault.routine).join()],
        ...['--sizes', '1,10', '--types', '2,3,10,13,21', '--jobs', '1'],
        ...['--against', installed.reference, '--against-blas', installed.referenceBlas],
      ]).findings.filter(({ severity }) => severity === 'error');
      expect(errors.filter((error) => error.routine === routine).map((error) => error.check)).toContainEqual(
        expect.stringContaining(check),
      );
    });
  },
);
