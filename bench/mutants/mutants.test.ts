import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { compileLibrary, scratchFolder } from '../../fixtures/testing/command.ts';
import { lacks } from '../../fixtures/testing/libraries.ts';
import { MachineCode } from './machine-code.ts';
import { Traps } from './traps.ts';

/** Each routine has one mutable instruction of interest, and its result tells which one ran. */
const bodies = {
  add: 'addsd %xmm1, %xmm0',
  divide: 'divsd %xmm1, %xmm0',
  larger: 'maxsd %xmm1, %xmm0',
  absolute: 'pxor %xmm1, %xmm1; andpd %xmm1, %xmm0',
  sign: 'movapd %xmm0, %xmm1; xorpd %xmm1, %xmm0',
  below: 'comisd %xmm0, %xmm0; jb 1f; movapd %xmm1, %xmm0; 1:',
  less: 'cmp %eax, %eax; jl 1f; movapd %xmm1, %xmm0; 1:',
  step: 'cvttsd2si %xmm0, %r8d; add $1, %r8d; cvtsi2sd %r8d, %xmm0',
  outer: 'call add_@PLT',
  unused: 'vfmadd231pd %ymm8, %ymm9, %ymm10; vaddps %ymm1, %ymm2, %ymm3; xorps %xmm0, %xmm0',
};
const called = Object.keys(bodies).slice(0, -1);

describe.skipIf(process.arch !== 'x64' || lacks('cc', 'objdump'))('blind mutants', () => {
  const { folder, remove } = scratchFolder();
  const [copy, program] = [join(folder, 'copy.so'), join(folder, 'program')];
  let library: string;
  let code: MachineCode;
  afterAll(remove);
  beforeAll(() => {
    const routines = Object.entries(bodies).map(
      ([name, body]) => `asm(".text; .globl ${name}_; .type ${name}_, @function; ${name}_: ${body}; ret");`,
    );
    library = compileLibrary(folder, 'original', routines.join('\n'), ['-s', '-nostdlib']);
    code = new MachineCode(library);
    writeFileSync(copy, code.bytes);
    const calls = called.map((name) => `double ${name}_(double, double); printf("%g ", ${name}_(6, 2));`);
    const input = `#include <stdio.h>\nint main(void) { ${calls.join(' ')} }`;
    spawnSync('cc', ['-o', program, '-xc', '-', '-xnone', copy], { input });
  });

  function resultsOf(bytes: Uint8Array, preload = ''): number[] {
    writeFileSync(copy, bytes);
    const { stdout } = spawnSync(program, { encoding: 'utf8', env: { LD_PRELOAD: preload } });
    return stdout.trim().split(' ').map(Number);
  }
  const mutantsIn = (routine: string) =>
    code.sites.filter((site) => site.routine === routine).flatMap((site) => code.mutantsAt(site));
  const clean = [8, 3, 6, 0, 0, 2, 2, 7, 8];

  test.each([
    ['add', 'add-subtract', 4],
    ['divide', 'multiply-divide', 12],
    ['larger', 'min-max', 2],
    ['absolute', 'dropped-abs', 6],
    ['sign', 'dropped-sign', 6],
    ['below', 'strictness', 6],
    ['less', 'strictness', 6],
    ['less', 'negated-jump', 6],
    ['step', 'zero-step', 6],
    ['outer', 'dropped-call', 6],
  ])('%s under %s gives %d', (routine, kind, result) => {
    const [mutant] = mutantsIn(routine).filter((each) => each.kind === kind);
    expect(resultsOf(code.mutated(mutant))[called.indexOf(routine)]).toBe(result);
  });

  test('vector instructions become their opposites, and the zeroing of a register is left alone', () => {
    const texts = mutantsIn('unused').map((mutant) => {
      writeFileSync(copy, code.mutated(mutant));
      return new MachineCode(copy).sites.find(({ address }) => address === mutant.address)?.text;
    });
    expect(texts).toEqual(['vfnmadd231pd %ymm8,%ymm9,%ymm10', 'vsubps %ymm1,%ymm2,%ymm3']);
  });

  test('traps tell what ran, and change no result', () => {
    const traps = new Traps(code, library, folder);
    expect(resultsOf(traps.bytes, traps.handler)).toEqual(clean);
    const ran = code.sites.filter(({ routine }) => routine !== 'unused');
    expect(traps.executedIn(copy)).toEqual(ran.map(({ address }) => address));
  });

  test('a routine is reached by its callers', () => {
    expect([...code.reaching('add')]).toEqual(['add', 'outer']);
  });

  test('a draw follows its seed, and a longer one begins with the shorter', () => {
    const ids = (count: number, seed: string): string[] => code.draw(code.sites, count, seed).map(({ id }) => id);
    expect(ids(8, 'a').slice(0, 4)).toEqual(ids(4, 'a'));
    expect(ids(8, 'a')).not.toEqual(ids(8, 'b'));
  });
});
