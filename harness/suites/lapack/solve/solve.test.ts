import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { reportOf, scratchFolder } from '../../../../fixtures/testing/command.ts';
import { fortran } from '../../../../fixtures/testing/fortran.ts';
import { installed, lacks } from '../../../../fixtures/testing/libraries.ts';
import { describeSuites } from '../../../../fixtures/testing/suites.ts';
import { solveSuites } from './index.ts';

describeSuites(solveSuites, {
  unjudged: { 'zgesvx.work zgbsvx.work': 'the complex drivers return the pivot growth in RWORK' },
});

/** DGTTRF in JavaScript. It reports no zero pivot for which `overlooks(place, n)` holds. */
const port = (overlooks) => `
export function dgttrf(n, dl, d, du, du2, ipiv) {
  for (let i = 0; i < n; i++) {
    ipiv[i] = i + 1;
    if (i < n - 2) du2[i] = 0;
    if (i === n - 1 || dl[i] === 0) continue;
    if (Math.abs(dl[i]) > Math.abs(d[i])) {
      [d[i], dl[i], du[i], d[i + 1]] = [dl[i], d[i], d[i + 1], du[i]];
      if (i < n - 2) [du2[i], du[i + 1]] = [du[i + 1], 0];
      ipiv[i]++;
    }
    dl[i] /= d[i];
    d[i + 1] -= dl[i] * du[i];
    if (i < n - 2) du[i + 1] -= dl[i] * du2[i];
  }
  return d.slice(0, n).findIndex((pivot, i) => pivot === 0 && !(${overlooks})(i + 1, n)) + 1;
}`;

describe('a zero pivot of DGTTRF', () => {
  const { folder, remove } = scratchFolder();
  afterAll(remove);

  function infoFindings(name, overlooks) {
    const file = join(folder, `${name}.mjs`);
    writeFileSync(file, port(overlooks));
    const report = reportOf(['--lib', file, '--suite', 'gt', '--routine', 'dgttrf', '--level', 'quick', '--jobs', '1']);
    expect(report.summary.ratios).toBeGreaterThan(0);
    return report.findings.map(({ kind }) => kind);
  }

  test.skipIf(lacks(installed.reference, installed.referenceBlas))('in the first column gives INFO = 1', () => {
    const [info, diagonals] = [
      new Int32Array(1),
      [[0, 1], [0, 3, 1], [1, 1], [0]].map((entries) => Float64Array.from(entries)),
    ];
    fortran(installed.reference)('dgttrf', 3, ...diagonals, new Int32Array(3), info);
    expect(info[0]).toBe(1);
  });

  test('passes where it is reported', () => expect(infoFindings('right', () => false)).toEqual([]));

  test.each([
    ['first', (place, n) => place === 1 && n > 1],
    ['middle', (place, n) => place > 1 && place < n],
    ['last', (place, n) => place === n && n > 1],
  ])('must be reported when it is the %s one', (name, overlooks) => {
    expect(infoFindings(name, overlooks)).toContain('info');
  });
});
