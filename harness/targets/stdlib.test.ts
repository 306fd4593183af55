import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { errorsOf, reportOf, scratchFolder } from '../../fixtures/testing/command.ts';

const { folder, remove } = scratchFolder();
afterAll(remove);

function install(name: string, source: string): string {
  const own = join(folder, 'node_modules', name);
  mkdirSync(join(own, 'lib'), { recursive: true });
  writeFileSync(join(own, 'package.json'), JSON.stringify({ name, version: '0.1.2', main: './lib' }));
  writeFileSync(join(own, 'lib', 'index.js'), source);
  return name;
}

const reportOn = (lib: string, ...args: string[]) =>
  reportOf(['--lib', lib, '--level', 'quick', '--sizes', '0,3', '--jobs', '1', ...args], { cwd: folder });

const dpttrf = (check: string): string => `function dpttrf(N, D, E) {
  ${check}
  for (let i = 0; i < N; i++) {
    if (!(D[i] > 0)) return i + 1;
    if (i + 1 < N) { const below = E[i]; E[i] /= D[i]; D[i + 1] -= E[i] * below; }
  }
  return 0;
}`;

/** One routine for each way in which stdlib differs. `rowStep` is right as "LDA". */
const umbrella = (rowStep: string): string => `
  const first = (N, stride) => (stride < 0 ? (1 - N) * stride : 0);
  const steps = (order, LDA) => ({ 'column-major': [1, LDA], 'row-major': [${rowStep}, 1] })[order];
  exports.base = {
    dlacpy(order, uplo, M, N, A, LDA, B, LDB) {
      const [[a1, a2], [b1, b2]] = [steps(order, LDA), steps(order, LDB)];
      if (order === 'row-major' && Math.min(LDA, LDB) < N) throw new RangeError('too small');
      for (let j = 0; j < N; j++)
        for (let i = 0; i < M; i++) if ({ upper: i <= j, lower: i >= j, all: true }[uplo]) B[i * b1 + j * b2] = A[i * a1 + j * a2];
      return B;
    },
    dlaswp(order, N, A, LDA, k1, k2, IPIV, incx) {
      const [down, across] = steps(order, LDA);
      if (order === 'row-major' && LDA < N) throw new RangeError('too small');
      for (let step = 0; incx !== 0 && step <= k2 - k1; step++) {
        const k = incx > 0 ? k1 + step : k2 - step;
        const [p, q] = [k * down, IPIV[k1 + (k - k1) * Math.abs(incx)] * down];
        for (let j = 0; j < N * across; j += across) [A[p + j], A[q + j]] = [A[q + j], A[p + j]];
      }
      return A;
    },
    idamax(N, x, stride) {
      let best = N < 1 ? -1 : 0;
      const size = (i) => Math.abs(x[first(N, stride) + i * stride]);
      for (let i = 1; i < N; i++) if (size(i) > size(best)) best = i;
      return best;
    },
    zscal(N, alpha, x, stride) {
      for (let i = 0, k = first(N, stride); i < N; i++, k += stride) {
        const { re, im } = x.get(k);
        x.set({ re: alpha.re * re - alpha.im * im, im: alpha.re * im + alpha.im * re }, k);
      }
      return x;
    },
    drotg(a, b) {
      const size = Math.max(Math.abs(a), Math.abs(b));
      if (size === 0) return Float64Array.of(0, 0, 1, 0);
      const r = Math.sign(Math.abs(a) > Math.abs(b) ? a : b) * Math.hypot(a / size, b / size);
      const [c, s] = [a / size / r, b / size / r];
      return Float64Array.of(r * size, Math.abs(a) > Math.abs(b) ? s : c === 0 ? 1 : 1 / c, c, s);
    },
    dcopy: (N, x, strideX, offsetX, y, strideY, offsetY) => y,
  };`;

describe("a package with stdlib's convention", () => {
  test.each([
    ['N < 0', 'RangeError', []],
    ['N < 0', 'Error', ['dpttrf crash the call returns']],
    ['N < 1', 'RangeError', ['dpttrf crash the call returns']],
    ['false', 'RangeError', ['dpttrf argument an illegal N is refused']],
  ])('that for %s throws a %s gives %j', (when, error, errors) => {
    const source = `module.exports = ${dpttrf(`if (${when}) throw new ${error}('no');`)}`;
    const report = reportOn(install('@stdlib/lapack-base-dpttrf', source));
    expect([errorsOf(report), report.status]).toEqual([errors, errors.length]);
    expect(report.library.name).toBe('@stdlib/lapack-base-dpttrf 0.1.2');
    if (errors.length === 0) expect(report.findings).toEqual([]);
  });

  test('is called in both orders, with its words, indices, complex numbers and results', () => {
    const report = reportOn(install('@stdlib/lapack', umbrella('LDA')));
    expect([report.status, report.findings]).toEqual([0, []]);
    // Its dcopy has other arguments than the BLAS's.
    expect(Object.keys(report.routines).sort().join(' ')).toBe(
      'LAPACKE_dlacpy_work LAPACKE_dlaswp_work dlacpy dlaswp drotg idamax zscal',
    );
  });

  test('fails where it is wrong by rows only', () => {
    const report = reportOn(install('@stdlib/lapack', umbrella('LDA + 1')), '--suite', 'lacpy');
    expect(new Set(report.findings.map(({ routine }) => routine))).toEqual(new Set(['LAPACKE_dlacpy_work']));
  });
});

test('any module may refuse an illegal argument by a TypeError', () => {
  writeFileSync(join(folder, 'port.mjs'), `export ${dpttrf("if (N < 0) throw new TypeError('no');")}`);
  expect(reportOn('./port.mjs', '--case', 'contract/dpttrf/illegal=n')).toMatchObject({
    status: 0,
    findings: [],
    summary: { cases: 1 },
  });
});
