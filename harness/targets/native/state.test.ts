import { afterAll, describe, expect, test } from 'vitest';
import { wrapperLibrary } from '../../../fixtures/faults/wrapper.ts';
import { compileLibrary, errorsOf, reportOf, scratchFolder } from '../../../fixtures/testing/command.ts';
import { pttrfKernel } from '../../../fixtures/testing/kernels.ts';
import { installed, lacks } from '../../../fixtures/testing/libraries.ts';

const { folder, remove } = scratchFolder();
afterAll(remove);

const few = ['--suite', 'pt', '--precision', 'd', '--sizes', '3,5', '--types', '1', '--jobs', '1'];
const portable = { LAPACK_CHECK_PORTABLE: '1' };
const mxcsr = (change) => `__builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() ${change})`;

let made = 0;
const reportOn = (source, env, flags = []) =>
  reportOf(
    ['--lib', compileLibrary(folder, `k${made++}`, source, [...flags, '-lm']), '--base', installed.reference, ...few],
    { env },
  );

/** The kernel behind a few instructions, which its compiler then knows nothing of. */
const behind = (before, after) =>
  `${pttrfKernel().replace('void dpttrf_', '__attribute__((visibility("hidden"))) void body')}
  __asm__(".text; .globl dpttrf_; dpttrf_: ${before}; push %rax; call body; pop %rax; ${after}; ret");`;

describe.skipIf(process.arch !== 'x64' || lacks('cc', installed.reference))("the processor's state", () => {
  const modes = [
    ['fesetround(FE_UPWARD)', 'the rounding mode is preserved', 'rounding upward'],
    [mxcsr('| 0x6000'), 'the rounding mode is preserved', 'rounding toward zero'],
    [mxcsr('| 0x8000'), 'flush-to-zero is left off', 'flush-to-zero on'],
    [mxcsr('| 0x40'), 'denormals-are-zero is left off', 'denormals-are-zero on'],
    ['feenableexcept(FE_INVALID | FE_OVERFLOW)', 'floating-point traps are left off', 'invalid operation, overflow'],
    ['short word = 0x27f; __asm__("fldcw %0" :: "m"(word))', 'the x87 control word is preserved', '53 bits'],
    ['__asm__("fld1")', 'the x87 stack is left empty', '1 of the 8'],
    ['__asm__("pxor %mm0, %mm0")', 'the x87 stack is left empty', 'EMMS'],
  ];
  describe.each([
    ['machine code', {}],
    ['the portable path', portable],
  ])('through %s', (_, env) => {
    test.each(modes)('%s is an error', (change, check, words) => {
      const report = reportOn(pttrfKernel(change), env);
      expect([report.status, errorsOf(report)]).toEqual([1, [`dpttrf property ${check}`]]);
      expect(report.findings[0].message).toContain(words);
    });

    test('sticky flags may change, and so may a mode that is put back', () => {
      const tidy =
        'feraiseexcept(FE_ALL_EXCEPT); fesetround(FE_UPWARD); fesetround(FE_TONEAREST); __asm__("pxor %mm0, %mm0; emms")';
      expect(reportOn(pttrfKernel(tidy), env)).toMatchObject({ status: 0, findings: [] });
    });

    test('no other routine gets the blame', () => {
      const library = wrapperLibrary(folder, `w${made++}`, [{ routine: 'dlapy2', after: `${mxcsr('| 0x8040')};` }]);
      const report = reportOf(
        ['--lib', library, '--routine', 'dlapy2,dlamch,dlapy3', '--level', 'quick', '--jobs', '1'],
        { env },
      );
      const blamed = report.findings.filter(({ check }) => / is left off$/.test(check)).map(({ routine }) => routine);
      expect([report.status, new Set(blamed)]).toEqual([1, new Set(['dlapy2'])]);
    });

    test('a change at loading is put back, and noted', () => {
      const atLoad = `__attribute__((constructor)) static void fast(void) { ${mxcsr('| 0x8040')}; }`;
      const report = reportOn(pttrfKernel('if (__builtin_ia32_stmxcsr() & 0x8040) *info = 1', atLoad), env);
      expect([report.status, report.notes.join()]).toEqual([0, expect.stringContaining('flush-to-zero on')]);
    });
  });

  test.each([
    ['xor %ebx, %ebx; xor %ebp, %ebp; inc %r15', 'the callee-saved registers are preserved', 'rbx, rbp, r15'],
    ['xchg %r12, %r13; mov %r14d, %r14d', 'the callee-saved registers are preserved', 'r12, r13, r14'],
    ['std', 'the direction flag is left clear', 'direction flag'],
  ])('"%s" before the return is an error', (after, check, words) => {
    const report = reportOn(behind('nop', after));
    expect([report.status, errorsOf(report)]).toEqual([1, [`dpttrf property ${check}`]]);
    expect(report.findings[0].message).toContain(words);
  });

  test.each([
    ['xorps %xmm13, %xmm13', 0],
    ['nop', 1],
    ['movq %r9, %xmm13', 1],
  ])('an accumulator that starts with "%s" gives exit %i', (start, status) => {
    const adds = `${start}; cmpl $1, (%rdi); jl 1f; addsd (%rsi), %xmm13; movsd %xmm13, (%rsi); 1: nop`;
    expect(reportOn(behind(adds, 'nop')).status).toBe(status);
  });
});
