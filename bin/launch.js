// Runs a bundle of dist/ through V8's code cache, which spares each process the parsing of every suite.
const { readFileSync, renameSync, rmSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

function launch(name) {
  const filename = join(__dirname, '..', 'dist', `${name}.cjs`);
  const cache = `${filename}.${process.versions.v8}.${process.arch}.cache`;
  let cachedData;
  try {
    cachedData = readFileSync(cache);
  } catch {
    // This run writes it.
  }
  const source = `(function (module, exports, require, __filename) {${readFileSync(filename, 'utf8')}\n})`;
  const script = new Script(source, { filename, cachedData });
  let stale = !cachedData || script.cachedDataRejected;

  function save() {
    if (!stale) return;
    stale = false;
    const draft = `${cache}.${process.pid}`;
    try {
      writeFileSync(draft, script.createCachedData());
      renameSync(draft, cache);
    } catch {
      // An installation that cannot be written to starts a little slower.
      rmSync(draft, { force: true });
    }
  }
  process.once('exit', save);

  // A script compiled here cannot import(), so it borrows this file's. A worker is killed in the end, and saves earlier.
  const bundle = { exports: {}, importFile: (url) => import(url), saveCodeCache: save };
  script.runInThisContext()(bundle, bundle.exports, require, filename);
  return bundle.exports;
}

module.exports = launch;
if (require.main === module) launch('worker');
