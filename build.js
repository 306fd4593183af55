// Compiles the AssemblyScript kernels beside their sources, and bundles the command, the worker and the API into dist/.
// With --package it also writes the API's types. Work that is up to date is skipped, since npx prepares a clone often.
import { execFileSync } from 'node:child_process';
import { copyFileSync, readdirSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('.', import.meta.url)));

const sources = ['matgen', 'checks', 'harness', 'fixtures'].flatMap((folder) =>
  readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith('.ts') && !file.endsWith('.test.ts'))
    .map((file) => join(folder, file)),
);
const kernelSources = [join('matgen', 'matrix', 'kernels.as.ts'), join('harness', 'call', 'frame.as.ts')];
const kernelParts = sources.filter((file) => /\.as\.ts$|call.record\.ts$/.test(file));
const binaryOf = (source) => source.replace(/\.as\.ts$/, '.wasm');
const modified = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const newest = Math.max(...[...sources, 'build.js', 'package.json'].map(modified));

async function compileKernels(source) {
  const { default: asc } = await import('assemblyscript/asc');
  const flags = '-O3 --noAssert --enable simd --runtime stub --importMemory --noExportMemory --maximumMemory 65536';
  const { error, stderr } = await asc.main([source, '-o', binaryOf(source), ...flags.split(' ')]);
  if (error) throw new Error(stderr.toString());
}

async function bundle() {
  const { build } = await import('esbuild');
  await build({
    entryPoints: {
      index: 'harness/api/index.ts',
      cli: 'harness/cli/start.ts',
      worker: 'harness/run/workers/worker.ts',
    },
    outdir: 'dist',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    packages: 'external',
    logLevel: 'warning',
  });
}

for (const source of kernelSources) {
  const parts = kernelParts.filter((part) => dirname(part) === dirname(source));
  if (parts.some((part) => modified(part) > modified(binaryOf(source)))) await compileKernels(source);
}
if (modified('dist/frame.wasm') <= newest) {
  rmSync('dist', { recursive: true, force: true });
  await bundle();
  for (const binary of kernelSources.map(binaryOf)) copyFileSync(binary, join('dist', basename(binary)));
}
if (process.argv.includes('--package') && modified('dist/types/harness/api/index.d.ts') <= newest) {
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.types.json'], {
    stdio: 'inherit',
  });
}
