// Runs the bundles of dist/ through V8's code cache, which spares each process their parsing and compiling.
const { readFileSync, renameSync, rmSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

const isWorker = require.main === module;

function readIfThere(file) {
  try {
    return readFileSync(file);
  } catch {
    return undefined;
  }
}

function save(script, cache) {
  const draft = `${cache}.${process.pid}`;
  try {
    writeFileSync(draft, script.createCachedData());
    renameSync(draft, cache);
  } catch {
    // An installation that cannot be written to starts a little slower.
    rmSync(draft, { force: true });
  }
}

const unsaved = [];
process.once('exit', () => {
  for (const [script, cache] of unsaved) save(script, cache);
});

/** With every function compiled. A cache holds only under the flags that it was written with, so they are put back. */
function compiledWhole(source, filename) {
  const { setFlagsFromString } = require('node:v8');
  setFlagsFromString('--no-lazy');
  // The offset keeps V8 from handing back the script that it has just compiled.
  const script = new Script(source, { filename, columnOffset: 1 });
  setFlagsFromString('--lazy');
  return script;
}

/** `shared` holds the modules that a group of suites takes from the bundle that loads it. */
function launch(name, shared) {
  const filename = join(__dirname, '..', 'dist', `${name}.cjs`);
  const cache = `${filename}.${isWorker ? 'worker' : 'cli'}.${process.versions.v8}.${process.arch}.cache`;
  const source = readFileSync(filename, 'utf8');
  const cachedData = readIfThere(cache);
  let script = cachedData && new Script(source, { filename, cachedData });
  if (!script || script.cachedDataRejected) {
    // A worker comes to call most of what it loads, and is killed in the end. The command calls little of it.
    script = isWorker ? compiledWhole(source, filename) : (script ?? new Script(source, { filename }));
    if (isWorker) save(script, cache);
    else unsaved.push([script, cache]);
  }

  // A script compiled here cannot import(), so it borrows this file's.
  const bundle = { exports: {}, importFile: (url) => import(url), launch, shared };
  script.runInThisContext()(bundle, bundle.exports, require, filename, __dirname);
  return bundle.exports;
}

// The command itself runs little code for long, and Node 20 would spend more on compiling it than that saves.
if (!isWorker && process.versions.node.startsWith('20.')) {
  // Node's own modules load from its cache only until a flag is set.
  require('node:child_process');
  require('node:v8').setFlagsFromString('--interrupt-budget=1000000');
}

module.exports = launch;
if (isWorker) launch('worker');
