/** A shared library with the Fortran ABI: what it is made of, and which routines it has. */
import { basename, dirname } from 'node:path';
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import type { Catalog, Library, Target, TargetOptions } from '../common/target.ts';
import { bind } from './bind.ts';
import {
  askVersion,
  findSymbols,
  ownName,
  returnsDoubles,
  type Symbols,
  spellings,
  widthFromInfo,
} from './conventions.ts';
import { nativeFences } from './fences.ts';
import { complaints, forwardEnquiries, installHooks } from './hooks.ts';
import { addressIn, fileOf, openKernel, openLapack, realPath, type SharedLibrary } from './loader.ts';
import { platform } from './platform/index.ts';

function symbolsOf(
  library: SharedLibrary,
  options: TargetOptions,
  routineNames: readonly string[],
  counts?: (address: bigint) => boolean,
): Symbols {
  const symbols = findSymbols(library, options, routineNames, counts);
  if (symbols) return symbols;
  throw new Refusal(
    `${library.path} defines no LAPACK routine that lapack-check knows. ` +
      'If its symbols are spelled in an unusual way, give --symbol-prefix and --symbol-suffix; a BLAS goes to --blas',
  );
}

/** Loads `options.lib`. Undefined if that is 'system' and the system has no LAPACK. */
export function loadNative(options: TargetOptions & { lib: string }, catalog: Catalog): Target | undefined {
  const { routineNames } = catalog;
  installHooks((name) => spellings(options).map(({ prefix, suffix }) => prefix + name + suffix));
  const [opened, openedBase] =
    options.base === undefined
      ? [openLapack(options.lib, options.blas)]
      : openKernel(options.lib, options.base, options.blas);
  if (!opened) return undefined;
  const base = openedBase && symbolsOf(openedBase, {}, routineNames);
  // A handle also finds the symbols of the libraries that it links. Where files cannot be told, all of them count.
  const inKernel = (address: bigint): boolean =>
    basename(fileOf(address) ?? realPath(opened.path)) === basename(realPath(opened.path));
  const own = symbolsOf(opened, options, routineNames, base && inKernel);
  const whole = base ?? own;
  forwardEnquiries((name) => own.address(name) ?? base?.address(name));

  const gemm = whole.symbol('dgemm');
  const blasFile = fileOf(
    addressIn({ path: '', handle: platform.scopeOf(opened.path) }, gemm) ?? whole.address('dgemm'),
  );
  const lapackFile = fileOf(whole.address('ilaver'));
  const defines = (name: string): boolean => {
    const address = own.address(name);
    if (address === undefined) return false;
    if (base) return inKernel(address);
    // A routine that this LAPACK lacks must not be passed because its BLAS, a newer OpenBLAS, has it.
    return lapackFile === undefined || lapackFile === blasFile || fileOf(address) !== blasFile;
  };

  const told = askVersion(whole);
  const ownWidth = (): 32 | 64 | undefined =>
    base || !told
      ? widthFromInfo(
          own,
          routineNames.filter(defines).flatMap((name) => catalog.routineNamed(name) ?? []),
        )
      : undefined;
  const integerBits =
    options.integerBits ?? ownWidth() ?? told?.integerBits ?? (own.spelling.suffix.includes('64') ? 64 : 32);
  if (base && told && told.integerBits !== integerBits) {
    throw new Refusal(
      `${opened.path} has ${integerBits}-bit integers, and its base ${base.library.path} has ${told.integerBits}-bit ones`,
    );
  }
  const f2c = options.f2c ?? returnsDoubles(own) ?? (base && returnsDoubles(base)) ?? false;
  const first = /[\\/]/.test(opened.path)
    ? realPath(opened.path)
    : (fileOf(routineNames.map((name) => own.address(name)).find(Boolean)) ?? opened.path);
  const files = [...new Set([first, lapackFile, blasFile])].filter((file) => file !== undefined);
  const openblas = !base && blasFile && dirname(blasFile) === dirname(first) ? ownName(own) : undefined;
  const library: Library = {
    name: openblas?.split(' ').slice(0, 2).join(' ') ?? basename(first),
    version: told?.version ?? 'unknown',
    integerBits,
    files,
    kind: 'native',
    symbolPrefix: own.spelling.prefix,
    symbolSuffix: own.spelling.suffix,
    f2c,
    defines: base && routineNames.filter(defines),
  };
  return {
    library,
    has: (name) => defines(name) || base?.address(name) !== undefined,
    bind: (routine) =>
      base && !defines(routine.name) ? bind(base, routine, returnsDoubles(base) ?? false) : bind(own, routine, f2c),
    takeComplaint: complaints.take,
    fences: nativeFences(),
    poisonStack: platform.poisonStack,
  };
}
