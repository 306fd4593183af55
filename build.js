// Compiles the AssemblyScript kernels beside their sources, then bundles the command into dist/.
import { copyFileSync, readdirSync, rmSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('.', import.meta.url)));

const kernelSources = ['matgen', 'checks', 'harness'].flatMap((folder) =>
  readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith('.as.ts'))
    .map((file) => join(folder, file)),
);
const binaryOf = (source) => source.replace(/\.as\.ts$/, '.wasm');
const modified = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;

for (const source of kernelSources.filter((file) => modified(file) > modified(binaryOf(file)))) {
  const { default: asc } = await import('assemblyscript/asc');
  const flags = '-O3 --noAssert --enable simd --runtime stub --importMemory --noExportMemory --maximumMemory 65536';
  const { error, stderr } = await asc.main([source, '-o', binaryOf(source), ...flags.split(' ')]);
  if (error) throw new Error(stderr.toString());
}

rmSync('dist', { recursive: true, force: true });
const common = {
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  target: 'node20',
  packages: 'external',
  logLevel: 'warning',
};
const fromLauncher = {
  name: 'launcher',
  setup: (esbuild) =>
    esbuild.onLoad({ filter: /harness.launcher\.ts$/ }, () => ({
      contents: 'export const { importFile, saveCodeCache } = launcher;',
    })),
};
await Promise.all([
  build({ ...common, entryPoints: { index: 'harness/api/index.ts' }, format: 'esm' }),
  build({
    ...common,
    entryPoints: { cli: 'harness/cli/start.ts', worker: 'harness/runner/worker.ts' },
    format: 'cjs',
    minifyWhitespace: true,
    lineLimit: 160,
    outExtension: { '.js': '.cjs' },
    // chalk is an ES module, which Node 20 cannot require.
    packages: 'bundle',
    external: ['koffi', 'yargs', 'seedrandom'],
    supported: { 'dynamic-import': false },
    banner: {
      js: `'use strict'; const launcher = module, ownUrl = require('node:url').pathToFileURL(__filename).href;`,
    },
    define: { 'import.meta.url': 'ownUrl' },
    plugins: [fromLauncher],
  }),
]);
for (const binary of kernelSources.map(binaryOf)) copyFileSync(binary, join('dist', basename(binary)));
