import { afterAll, describe, expect, test } from 'vitest';
import { wrapperLibrary } from '../../../../fixtures/faults/wrapper.ts';
import { reportOf, scratchFolder } from '../../../../fixtures/testing/command.ts';
import { installed, lacks } from '../../../../fixtures/testing/libraries.ts';

const LAST = 'A(N - 1, N - 1)';
/** Right factors, but by partial pivoting. */
const PARTIAL = 'void zgetf2_(); zgetf2_(n, n, a, lda, ipiv, info); FOR(k, N) jpiv[k] = k + 1; return;';

/** A library has one fault in each routine, so each fault of a family takes another precision or library. */
// biome-ignore format: one fault a line
const libraries = [[
  ['sgetc2', { after: 'if (N > 1) jpiv[N - 1] = 1;' }, 'error IPIV(k) and JPIV(k) are from k to N'],
  ['dgetc2', { afterFailure: 'INFO = 0;' }, 'error INFO > 0 where a pivot is exactly zero'],
  ['cgetc2', { afterFailure: 'INFO = 1;' }, 'error U(INFO, INFO) is SMIN'],
  ['zgetc2', { afterFailure: `if (N == 2 && INFO == 2) ${LAST} *= 64;` }, 'error SMIN / max('],
], [
  ['sgetc2', { afterFailure: `if (INFO == N) ${LAST} = 0;` }, 'error no pivot is below the safe minimum'],
  ['dgetc2', { afterFailure: `if (INFO == N) ${LAST} /= 64;` }, 'warning no pivot is far below'],
  ['cgetc2', { after: 'FOR(k, N) SWAP(ipiv[k], jpiv[k]);' }, 'error |A − P L U Q|'],
  ['zgetc2', { before: PARTIAL }, 'error excess of a remaining entry over its pivot'],
], [
  ['sgesc2', { after: 'SCALE *= 2; FOR(i, N) rhs[i] *= 2;' }, 'error 0 ≤ SCALE ≤ 1'],
  ['dgesc2', { after: 'FOR(i, N) rhs[i] /= SCALE; SCALE = 1;' }, 'error SCALE keeps X finite'],
  ['cgesc2', { after: 'if (SCALE < 1) { SCALE = 0; FOR(i, N) rhs[i] = 0; }' }, 'error SCALE and X are not both 0'],
  ['zgesc2', { after: 'SCALE = 1;' }, 'error |SCALE B − P L U Q X|'],
], [
  ['dgesc2', { after: 'SCALE /= 2; FOR(i, N) rhs[i] /= 2;' }, 'warning SCALE = 1 where'],
]];

describe.skipIf(lacks('cc', installed.reference, installed.referenceBlas))('wrong complete pivoting', () => {
  const { folder, remove } = scratchFolder();
  afterAll(remove);

  test.each(libraries.map((faults, k) => [k, faults]))('is caught in library %i', (k, faults) => {
    const wrappers = faults.map(([routine, snippets]) => ({ routine, ...snippets }));
    const options = ['--suite', 'getc2', '--routine', wrappers.map(({ routine }) => routine).join(), '--jobs', '1'];
    const { findings } = reportOf([
      '--lib',
      wrapperLibrary(folder, `faults${k}`, wrappers),
      '--level',
      'quick',
      ...options,
    ]);
    const lines = findings.map(({ routine, severity, check }) => `${routine} ${severity} ${check}`);
    for (const [routine, , line] of faults) expect(lines).toContainEqual(expect.stringContaining(`${routine} ${line}`));
  });
});
