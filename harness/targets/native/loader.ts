/** Opens shared libraries so that each symbol comes from the file that the user meant. */
import { existsSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { LibraryHandle } from 'koffi';
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import { adviceOnUndefined, type Use, whyNoRoutine, whyNotLoaded } from '../files/advice.ts';
import { elfSymbols } from '../files/elf.ts';
import { koffi, platform } from './platform/index.ts';
import { spelled, spellings } from './spellings.ts';

export interface SharedLibrary {
  readonly path: string;
  readonly handle: LibraryHandle;
}

type Mode = { lazy?: boolean; global?: boolean; deep?: boolean };

const system = platform.systemLibraries;

/** koffi unloads a library when its handle is collected. */
const kept: SharedLibrary[] = [];

/** How the libraries left the floating-point state when they were loaded. */
export const changedAtLoad = new Set<string>();

function open(path: string, mode: Mode = {}): SharedLibrary | Error {
  try {
    const library = { path, handle: koffi.load(path, mode) };
    kept.push(library);
    platform.afterLoading?.();
    return library;
  } catch (error) {
    // musl has other words for this.
    return new Error((error as Error).message.replace(/(\S+): symbol not found/, 'undefined symbol: $1'));
  } finally {
    for (const { left } of platform.restoreState()) changedAtLoad.add(left);
  }
}

function opened(result: SharedLibrary | Error, path: string, use: Use = 'alone'): SharedLibrary {
  if (!(result instanceof Error)) return result;
  const said = result.message.replace('Failed to load shared library: ', '');
  throw new Refusal(`cannot load ${path}: ${whyNotLoaded(path, said, use)}`);
}

function firstOf(names: readonly string[], mode: Mode): SharedLibrary | undefined {
  for (const name of names) {
    const library = open(name, mode);
    if (!(library instanceof Error)) return library;
  }
  return undefined;
}

/** A file in the working folder wins over one of the same name on the loader's search path. */
function locate(path: string): string {
  if (!existsSync(path)) {
    if (/[\\/]/.test(path) && !system.lapack.includes(path))
      throw new Refusal(`cannot load ${path}: there is no such file`);
    return path;
  }
  if (statSync(path).isDirectory()) throw new Refusal(`cannot load ${path}: it is a folder`);
  return resolve(path);
}

export function addressIn({ handle }: SharedLibrary, symbol: string): bigint | undefined {
  try {
    return handle.symbol(symbol) ?? undefined;
  } catch {
    return undefined;
  }
}

const realPaths = new Map<string, string>();

export function realPath(path: string): string {
  if (!realPaths.has(path)) realPaths.set(path, existsSync(path) ? realpathSync.native(path) : path);
  return realPaths.get(path) ?? path;
}

export function fileOf(address: bigint | undefined): string | undefined {
  const file = address === undefined ? undefined : platform.fileAt?.(address);
  return file && realPath(file);
}

const BLAS_SPELLINGS = spellings({ symbolPrefix: '' });

const defines = (library: SharedLibrary, name: string): bigint | undefined =>
  BLAS_SPELLINGS.map((spelling) => addressIn(library, spelled(spelling, name))).find(Boolean);

/**
 * A BLAS that holds a LAPACK too, as OpenBLAS does, must stay out of the global scope: there it would take over the
 * calls that the library under test makes to its own routines, and hide their bugs.
 */
const holdsLapack = (blas: SharedLibrary): boolean => defines(blas, 'dsytrd') !== undefined;

export function openBlas(path: string, blasNames: readonly string[]): SharedLibrary {
  const blas = opened(open(locate(path)), path, 'asBlas');
  if (!blasNames.some((name) => defines(blas, name))) {
    const advice = whyNoRoutine(blas.path, blasNames);
    throw new Refusal(`--blas ${path} is not a BLAS: it has none of its routines${advice ? `. ${advice}` : ''}`);
  }
  if (!holdsLapack(blas)) open(blas.path, { global: true });
  return blas;
}

/** Opens a library so that a BLAS in its own folder, if it needs one, wins over the system's choice. */
function openBesideItsBlas(path: string, mode: Mode): SharedLibrary | Error {
  const names = path.includes('/') ? ['libblas.so.3', 'libblas64.so.3'] : [];
  const siblings = names
    .map((name) => join(dirname(path), name))
    .filter(existsSync)
    .map((file) => open(file));
  const library = open(path, mode);
  for (const sibling of siblings) if (!(sibling instanceof Error)) sibling.handle.unload();
  return library;
}

/** A whole LAPACK, or undefined if 'system' is asked for and there is none. */
export function openLapack(
  path: string,
  chosen: SharedLibrary | undefined,
  mode: Mode = {},
): SharedLibrary | undefined {
  let library =
    path === 'system'
      ? firstOf(system.lapack, mode)
      : chosen
        ? open(locate(path), mode)
        : openBesideItsBlas(locate(path), mode);
  if (library === undefined) return undefined;
  if (library instanceof Error && /undefined symbol/.test(library.message)) {
    // It calls a BLAS without linking one, as libflame does. Deep binding keeps its calls to itself at home.
    const blas = chosen ?? firstOf(system.blas, {});
    if (blas) library = open(blas.path, { global: true }) && open(locate(path), { ...mode, deep: holdsLapack(blas) });
  }
  const lapack = opened(library, path);
  const bound = defines(lapack, 'dgemm');
  if (chosen && holdsLapack(chosen) && bound && bound !== defines(chosen, 'dgemm')) {
    throw new Refusal(
      `${lapack.path} does not take its BLAS from ${chosen.path}: it has its own, or links one by another name`,
    );
  }
  return lapack;
}

/** A kernel and its base. The kernel comes first in the global scope, so that it calls its own routines. */
export function openKernel(
  path: string,
  basePath: string,
  blas: SharedLibrary | undefined,
): [SharedLibrary, SharedLibrary] {
  // The base is opened first, so that a kernel which links "the" LAPACK by name gets this one.
  const base = openLapack(basePath, blas);
  if (!base) throw new Refusal(noSystemLapack('--base'));
  const early = open(locate(path), { global: true, lazy: true });
  open(base.path, { global: true });
  const kernel = early instanceof Error ? opened(open(locate(path), { deep: true }), path, 'overBase') : early;
  // It was loaded lazily, so a symbol that nobody defines would pass for a crash at its first call.
  const scope = { path: '', handle: platform.scopeOf(kernel.path) };
  const absent = elfSymbols(kernel.path, 'dynamic')?.find(
    ({ name, defined, versioned, binding }) =>
      !defined && !versioned && binding === 'global' && !addressIn(kernel, name) && !addressIn(scope, name),
  );
  if (absent)
    throw new Refusal(
      `cannot load ${path}: undefined symbol: ${absent.name}. ${adviceOnUndefined(absent.name, 'overBase')}`,
    );
  return [kernel, base];
}

export const noSystemLapack = (option: string): string =>
  `${option} system: no LAPACK was found (tried ${system.lapack.join(', ')})`;
