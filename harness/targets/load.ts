/** From the user's options to a library that can be called. */
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Refusal } from '../../matgen/matrix/refusal.ts';
import { withFile } from '../support/files.ts';
import type { LapackModule } from '../support/module-interface.ts';
import type { Catalog, LoadOptions, Target, TargetOptions } from './common/target.ts';
import { loadEmscripten } from './emscripten/emscripten.ts';
import { isEmscripten } from './emscripten/instance.ts';
import { moduleTarget } from './module.ts';
import { noSystemLapack } from './native/loader.ts';
import { loadNative } from './native/native.ts';
import { stdlibPackageOf, stdlibTarget } from './stdlib.ts';

const BUILTIN_FOLLOWS = '3.11.0';

const heldTo = (target: Target, version: string | undefined): Target =>
  version === undefined ? target : { ...target, library: { ...target.library, heldTo: version } };

async function loadBuiltin(): Promise<Target> {
  const { default: builtin } = await import('../../fixtures/builtin/index.ts');
  return heldTo(moduleTarget(builtin, { name: 'built-in', kind: 'builtin', files: [] }), BUILTIN_FOLLOWS);
}

const isScript = (path: string): boolean => /\.[cm]?js$/.test(path);

/** The script that `--lib` names: a file, a package's folder, or the name of a package installed here. */
function scriptNamed(lib: string): string | undefined {
  if (isScript(lib) && existsSync(lib)) return lib;
  const isFolder = existsSync(join(lib, 'package.json'));
  try {
    const isName = !existsSync(lib) && /^(@[\w.-]+(\/[\w.-]+)+|[\w-][\w.-]*)$/.test(lib);
    const main = isFolder || isName ? createRequire(resolve('index.js')).resolve(isFolder ? resolve(lib) : lib) : '';
    if (isScript(main)) return main;
  } catch {
    // Then it is a name for the system's loader.
  }
  return isScript(lib) ? lib : undefined;
}

async function loadScript(path: string, options: TargetOptions, catalog: Catalog): Promise<Target> {
  const source = withFile('load', path, () => readFileSync(path, 'utf8'));
  const file = realpathSync(path);
  let target: Target;
  try {
    if (isEmscripten(source)) target = await loadEmscripten(file, source, options);
    else {
      const exported: LapackModule & { default?: LapackModule } = await import(pathToFileURL(file).href);
      const [module, stdlib] = [exported.default ?? exported, stdlibPackageOf(file)];
      target = stdlib
        ? stdlibTarget(module, stdlib, file, catalog)
        : moduleTarget(module, { name: basename(file), kind: 'module', files: [file] });
    }
  } catch (error) {
    throw new Refusal(`cannot load ${path}: ${error instanceof Error ? error.message : error}`);
  }
  const [present, ownBlas] = [catalog.routineNames, catalog.blasNames].map((names) => names.filter(target.has));
  if (ownBlas.length > 0)
    return { ...target, library: { ...target.library, ownBlas, blasOnly: ownBlas.length === present.length } };
  if (present.length > 0) return target;
  throw new Refusal(`${path} exports no LAPACK routine that lapack-check knows`);
}

/** Else a kernel with a misspelled routine and an LSAME of its own would pass on its LSAME. */
function withoutHelpers(catalog: Catalog): Catalog {
  const counts = (name: string): boolean => !catalog.helperNames.includes(name);
  return { ...catalog, routineNames: catalog.routineNames.filter(counts), blasNames: catalog.blasNames.filter(counts) };
}

async function load(options: LoadOptions, known: Catalog): Promise<Target> {
  const catalog = withoutHelpers(known);
  const { lib, blas, base } = options;
  const script = lib === undefined || lib === 'system' || lib === 'builtin' ? undefined : scriptNamed(lib);
  if (lib === 'builtin' || script) {
    if (blas !== undefined || base !== undefined) throw new Refusal('--blas and --base go with a shared library only');
    return script ? loadScript(script, options, catalog) : loadBuiltin();
  }
  const target = loadNative({ ...options, lib: lib ?? 'system' }, catalog);
  if (target) return target;
  if (lib === undefined && blas === undefined) return loadBuiltin();
  throw new Refusal(noSystemLapack('--lib'));
}

export const loadTarget = async (options: LoadOptions, catalog: Catalog): Promise<Target> =>
  heldTo(await load(options, catalog), options.lapackVersion);
