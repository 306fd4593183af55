import { readFileSync } from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { compileLibrary, errorsOf, reportOf, scratchFolder } from '../../../fixtures/testing/command.ts';
import { installed, lacks } from '../../../fixtures/testing/libraries.ts';

const source = readFileSync(new URL('../../../docs/example/gemm.c', import.meta.url), 'utf8');
const xerbla = `#include <stdio.h>
#include <stdlib.h>
void xerbla_(const char *name, const int *position, size_t length) {
  printf("parameter number %d of %.*s is illegal\\n", *position, (int)length, name);
  exit(1);
}`;
const few = ['--sizes', '5', '--level', 'quick', '--jobs', '1'];
const INEXACT = 'dgemm property C is exact on whole numbers';

describe.skipIf(lacks('cc'))('a lone DGEMM', () => {
  const { folder, remove } = scratchFolder();
  afterAll(remove);
  let count = 0;
  const kernel = (flags: string[] = [], more = '') => compileLibrary(folder, `gemm${count++}`, source + more, flags);

  test.each([
    ['32-bit integers', 32, [], ''],
    ['64-bit integers', 64, ['-DINTEGER=long'], ''],
    ['its own XERBLA', 32, [], xerbla],
  ])('a sound one with %s passes', (_, integerBits, flags, more) => {
    const report = reportOf(['--lib', kernel(flags, more), ...few]);
    expect(report).toMatchObject({ status: 0, findings: [], library: { integerBits, hooks: { xerbla: true } } });
    expect(Object.keys(report.routines)).toEqual(['dgemm']);
  });

  test.each([
    ['TILE_BUG', [], INEXACT],
    ['BETA_BUG', ['--level', 'quick'], 'dgemm memory C holds no poison'],
    ['FLOAT_BUG', ['--level', 'quick'], INEXACT],
    ['PANEL_BUG', ['--level', 'quick'], INEXACT],
  ])('%s is found', (bug, level, found) => {
    const report = reportOf(['--lib', kernel([`-D${bug}`]), '--jobs', '1', '--bail', '--types', '2', ...level]);
    expect(errorsOf(report)).toContain(found);
  });

  test.skipIf(lacks(installed.referenceBlas))('a BLAS beneath it does not take its place', () => {
    const args = ['--lib', kernel(['-DFLOAT_BUG']), '--blas', installed.referenceBlas, '--routine', 'dgemm', ...few];
    expect(errorsOf(reportOf(args))).toContain(INEXACT);
  });

  test.skipIf(lacks(installed.reference))('under --blas it is the routine that is judged', () => {
    const args = ['--lib', installed.reference, '--blas', kernel(['-DFLOAT_BUG']), '--routine', 'dgemm', ...few];
    expect(errorsOf(reportOf(args))).toContain(INEXACT);
  });
});

test('the built-in GEMM passes', () => {
  const report = reportOf(['--lib', 'builtin', '--routine', 'dgemm,cgemm', ...few]);
  expect(report).toMatchObject({ status: 0, findings: [] });
  expect(Object.keys(report.routines).sort()).toEqual(['cgemm', 'dgemm']);
});
