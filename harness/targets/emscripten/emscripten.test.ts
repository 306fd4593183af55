import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { errorsOf, lapackCheck, reportOf, scratchFolder } from '../../../fixtures/testing/command.ts';

const { folder, remove } = scratchFolder();
afterAll(remove);

const name = (text: string): number[] => [text.length, ...Buffer.from(text)];
const section = (id: number, ...entries: number[][]): number[] => [
  id,
  entries.flat().length + 1,
  entries.length,
  ...entries.flat(),
];

/** A WebAssembly module with a memory, which exports the function of seven arguments that it imports as `dlacpy_`. */
const binary = Buffer.from([
  ...[0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
  ...section(1, [0x60, 7, ...Array(7).fill(0x7f), 0]),
  ...section(2, [...name('env'), ...name('body'), 0, 0]),
  ...section(5, [0, 64]),
  ...section(7, [...name('memory'), 2, 0], [...name('dlacpy_'), 0, 0]),
]);
writeFileSync(join(folder, 'port.wasm'), binary);

/** What a build with assertions does since 4.0: it aborts on a setting, a property or an argument that it does not expect. */
const start = (fault: string): string => `
  var ENVIRONMENT_IS_NODE = true, wasmBinaryFile = 'port.wasm', memory;
  function abort(what) { Module.onAbort?.(what); throw new WebAssembly.RuntimeError('Aborted(' + what + ')'); }
  function ignoredModuleProp(prop) { if (Object.hasOwn(Module, prop)) abort(prop + ' was supplied'); }
  ignoredModuleProp('wasmBinary');
  for (const prop of ['HEAPU8', 'stackSave', 'addFunction'])
    Object.defineProperty(Module, prop, { get: () => abort(prop + ' was not exported') });
  function body(uplo, m, n, a, lda, b, ldb) {
    const [words, doubles] = [new Int32Array(memory.buffer), new Float64Array(memory.buffer)];
    const part = String.fromCharCode(words[uplo / 4] & 95);
    for (let j = 0; j < words[n / 4]; j++)
      for (let i = 0; i < words[m / 4]; i++)
        if (part === 'U' ? i <= j : part !== 'L' || i >= j ${fault})
          doubles[b / 8 + i + j * words[ldb / 4]] = doubles[a / 8 + i + j * words[lda / 4]];
  }
  var started = new Promise((resolve) => Module.instantiateWasm({ env: { body } }, resolve)).then(({ exports }) => {
    memory = exports.memory;
    Module._malloc = () => 1024;
    Module._dlacpy_ = (...args) => (args.length > 7 ? abort('too many arguments') : exports.dlacpy_(...args));
    Module.onRuntimeInitialized?.();
    return Module;
  });`;

const shapes = {
  'script.js': (fault) => `${start(fault)}\nmodule.exports = Module;`,
  'factory.cjs': (fault) => `module.exports = async (Module) => { ${start(fault)}\nreturn started; };`,
  'instance.mjs': (fault) => `export let _malloc, _dlacpy_;
export default async function init(Module) { ${start(fault)}\n({ _malloc, _dlacpy_ } = await started); }`,
};

function written(file: string, source: string): string[] {
  writeFileSync(join(folder, file), source);
  return ['--lib', join(folder, file), '--suite', 'lacpy', '--routine', 'dlacpy', '--sizes', '3', '--jobs', '1'];
}

describe('a build that behaves as current Emscripten does with assertions', () => {
  test.each(Object.keys(shapes))('passes as %s', (file) => {
    const report = reportOf(written(file, shapes[file]('')));
    expect(report).toMatchObject({ status: 0, findings: [], library: { kind: 'emscripten' } });
  });

  test('fails if it is wrong', () => {
    const report = reportOf(written('wrong.cjs', shapes['factory.cjs']('- 1')));
    expect([report.status, errorsOf(report)]).toEqual([1, ['dlacpy memory no write in the unreferenced part of B']]);
  });

  test('is told to export malloc', () => {
    const source = shapes['factory.cjs']('').replace('Module._malloc', 'Module._other');
    expect(lapackCheck(written('bare.cjs', source))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('add _malloc and _free to -sEXPORTED_FUNCTIONS'),
    });
  });
});
