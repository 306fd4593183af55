// Writes the JavaScript of dist/: the API as one module, and as scripts for bin/launch.js the command, the worker, the
// built-in library and each group of suites. build.js runs it.
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const common = { outdir: 'dist', bundle: true, platform: 'node', target: 'node20', logLevel: 'warning' };
const asModule = (entryPoints) => build({ ...common, entryPoints, format: 'esm', packages: 'external' });

/** `swaps` gives the text that stands in for a file, if there is one. */
const asScripts = (entryPoints, swaps) =>
  build({
    ...common,
    entryPoints,
    format: 'cjs',
    outExtension: { '.js': '.cjs' },
    external: ['koffi'],
    alias: { 'yargs/yargs': './node_modules/yargs/yargs.cjs', assert: './harness/cli/yargs-assert.ts' },
    minifySyntax: true,
    minifyWhitespace: true,
    lineLimit: 160,
    metafile: true,
    supported: { 'dynamic-import': false },
    banner: {
      js: `(function (module, exports, require, __filename, __dirname) { 'use strict';
        const launcher = module, ownUrl = require('node:url').pathToFileURL(__filename).href;`,
    },
    footer: { js: '})' },
    define: { 'import.meta.url': 'ownUrl' },
    plugins: [
      {
        name: 'swaps',
        setup: (esbuild) =>
          esbuild.onLoad({ filter: /\.ts$/ }, ({ path }) => {
            const contents = swaps(path);
            return contents === undefined ? undefined : { contents, loader: 'ts' };
          }),
      },
    ],
  });

async function outlineText() {
  await asModule({ outline: 'harness/suites/outline.ts' });
  const { outline } = await import(pathToFileURL('dist/outline.js'));
  rmSync('dist/outline.js');
  return `export const outline = JSON.parse(${JSON.stringify(JSON.stringify(outline))});`;
}

/** These hold state or classes, or are called by every suite. A group takes them from its host, and has its own copy of the rest. */
const SHARED =
  /matgen.(arena|kernels|matrix|refusal|complex|precision|random|householder)\.ts$|checks.measure\.ts$|harness.(call|signature|suite|targets)\W(?!index)/;
const sharedFiles = [];

function fromHost(path) {
  if (!SHARED.test(path.slice(process.cwd().length))) return undefined;
  if (!sharedFiles.includes(path)) sharedFiles.push(path);
  const names = [...readFileSync(path, 'utf8').matchAll(/^export (?:const|class|function\*?) (\w+)/gm)];
  return `export const { ${names.map(([, name]) => name)} } = launcher.shared[${sharedFiles.indexOf(path)}];`;
}

const groupsText = readFileSync('harness/suites/groups.ts', 'utf8');
const IMPORT = /^import \{ (\w+) \} from '(.+)';$/gm;
const groupFiles = [...groupsText.matchAll(IMPORT)].map(([, name, file]) => [name, join('harness/suites', file)]);

const lazyGroups = () => `
  ${sharedFiles.map((path, k) => `import * as shared${k} from ${JSON.stringify(path)};`).join('\n')}
  const loaded = {};
  const load = (name) => (loaded[name] ??= launcher.launch(name, [${sharedFiles.map((_, k) => `shared${k}`)}])[name]);
  ${groupsText.replace(IMPORT, '').replace(/=> (\w+)([,;])/g, "=> load('$1')$2")}`;

function writeLicences({ inputs }) {
  const folders = new Set(Object.keys(inputs).flatMap((file) => /^.*node_modules\/[^/]+/.exec(file) ?? []));
  const texts = [...folders].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((own) => /^licen[cs]e/i.test(own)) ?? 'README.md';
    const text = readFileSync(join(folder, file), 'utf8');
    return `${name} (${license})\n\n${file === 'README.md' ? text.slice(text.lastIndexOf('Copyright')) : text}`;
  });
  writeFileSync('dist/LICENSES.txt', `The scripts in this folder hold these packages.\n\n${texts.join('\n\n')}`);
}

const [outline] = await Promise.all([
  outlineText(),
  asModule({ index: 'harness/api/index.ts' }),
  asScripts(Object.fromEntries([...groupFiles, ['builtin', 'fixtures/builtin/index.ts']]), fromHost),
]);
const swapped = {
  [resolve('harness/launcher.ts')]: `export const { importFile } = launcher;
    export const importBuiltin = async () => launcher.launch('builtin');`,
  [resolve('harness/suites/outline.ts')]: outline,
  [resolve('harness/suites/groups.ts')]: lazyGroups(),
};
// build.js knows a finished build by the worker.
writeLicences((await asScripts({ cli: 'harness/cli/start.ts' }, (path) => swapped[path])).metafile);
await asScripts({ worker: 'harness/runner/worker.ts' }, (path) => swapped[path]);
