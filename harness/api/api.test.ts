import { expect, test } from 'vitest';
import { latme, latmr, latms, orthogonality, run, syt21, syt22 } from './index.ts';

const root = Math.SQRT1_2;
const a = { rows: 2, cols: 2, re: [2, 1, Number.NaN, 2] };
const u = { rows: 2, cols: 2, re: [root, -root, root, root] };

test('a generated matrix has the spectrum asked for, and stays valid after later calls', () => {
  const first = latms({ m: 3, n: 3, sym: 'P', d: [1, 2, 4], iseed: [1, 2, 3, 5] });
  expect(latmr({ m: 40, n: 40, precision: 'z' }).a.im).toHaveLength(1600);
  expect(latme({ n: 4, iseed: first.iseed }).iseed).not.toEqual(first.iseed);
  expect(first.a.re[0] + first.a.re[4] + first.a.re[8]).toBeCloseTo(7, 13);
  expect(() => latms({ m: 2, n: 2, iseed: [0, 0, 0, 2] })).toThrow('odd');
});

test('the checks pass a right decomposition from one triangle, and fail a wrong one', () => {
  expect(Math.max(...Object.values(syt21({ a, uplo: 'L', u, d: [1, 3] })))).toBeLessThan(3);
  expect(syt21({ a, uplo: 'L', u, d: [1, 3 + 1e-11] }).residual).toBeGreaterThan(1000);
  expect(syt21({ a, uplo: 'U', u, d: [1, 3] }).residual).toBeNaN();
  const column = { rows: 2, cols: 1, re: [root, root] };
  expect(Math.max(...Object.values(syt22({ a, uplo: 'L', u: column, d: [3] })))).toBeLessThan(3);
  expect(syt22({ a, uplo: 'L', u: column, d: [1] }).projected).toBeGreaterThan(1e10);
  expect(orthogonality({ q: { ...column, re: [1, 1e-2] }, precision: 's' })).toBeGreaterThan(100);
  expect(() => syt22({ a, u, d: [1] })).toThrow('must be 2×1');
});

test('ITYPE 2 and 3 use the reflectors', () => {
  const reduction = { a, uplo: 'L', d: [2, 2], e: [-1], v: a, tau: { rows: 1, cols: 1, re: [2] } };
  expect(syt21(reduction)).toEqual({ residual: 0, orthogonality: 0 });
  expect(syt21({ ...reduction, u: { rows: 2, cols: 2, re: [1, 0, 0, -1] } })).toEqual({
    residual: 0,
    orthogonality: 0,
  });
  expect(syt21({ ...reduction, u: { rows: 2, cols: 2, re: [-1, 0, 0, 1] } }).orthogonality).toBeGreaterThan(1e10);
});

test('run gives the report and the exit code, and rejects a bad option', async () => {
  const options = { lib: 'builtin', suite: ['dsyt22'], sizes: [4], types: ['random'] };
  expect(await run(options)).toMatchObject({ exitCode: 0, summary: { cases: 6 } });
  expect((await run({ ...options, threshold: 0.001 })).exitCode).toBe(1);
  await expect(run({ ...options, level: 'fast' })).rejects.toThrow('--level takes');
  await expect(run({ ...options, suites: ['sep'] })).rejects.toThrow('did you mean suite');
});
