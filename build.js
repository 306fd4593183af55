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
await build({
  entryPoints: { cli: 'harness/cli/main.ts', worker: 'harness/runner/worker.ts', index: 'harness/api/index.ts' },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  packages: 'external',
  logLevel: 'warning',
});
for (const binary of kernelSources.map(binaryOf)) copyFileSync(binary, join('dist', basename(binary)));
