/** From the user's options to a library that can be called. */
import { existsSync, realpathSync } from 'node:fs';
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Refusal } from '../../matgen/refusal.ts';
import { routineNames } from '../suites/routines.ts';
import { moduleTarget } from './module.ts';
import type { LapackModule } from './module-interface.ts';
import { noSystemLapack } from './native/loader.ts';
import { loadNative } from './native/native.ts';
import type { Target, TargetOptions } from './target.ts';

async function loadBuiltin(): Promise<Target> {
  const { default: builtin } = await import('../../fixtures/builtin/index.ts');
  return moduleTarget(builtin, { name: 'built-in', kind: 'builtin', files: [] });
}

async function loadScript(path: string): Promise<Target> {
  if (!existsSync(path)) throw new Refusal(`cannot load ${path}: there is no such file`);
  const file = realpathSync(path);
  let target: Target;
  try {
    const exported: LapackModule & { default?: LapackModule } = await import(pathToFileURL(file).href);
    target = moduleTarget(exported.default ?? exported, { name: basename(file), kind: 'module', files: [file] });
  } catch (error) {
    throw new Refusal(`cannot load ${path}: ${error instanceof Error ? error.message : error}`);
  }
  if (routineNames().some(target.has)) return target;
  throw new Refusal(`${path} exports no LAPACK routine that lapack-check knows`);
}

export async function loadTarget(options: TargetOptions): Promise<Target> {
  const { lib } = options;
  if (lib === 'builtin' || /\.[cm]?js$/.test(lib ?? '')) {
    if (options.blas !== undefined || options.base !== undefined)
      throw new Refusal('--blas and --base go with a shared library only');
    return lib === 'builtin' ? loadBuiltin() : loadScript(lib ?? '');
  }
  const target = loadNative({ ...options, lib: lib ?? 'system' });
  if (target) return target;
  if (lib === undefined && options.blas === undefined) return loadBuiltin();
  throw new Refusal(noSystemLapack('--lib'));
}
