/** A shared library with the Fortran ABI: what it is made of, and which routines it has. */
import { basename, dirname } from 'node:path';
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import { isCName } from '../../signature/c-interfaces.ts';
import type { Routine } from '../../signature/routine.ts';
import type { Fault } from '../../support/finding.ts';
import { resultsIn } from '../common/dialect.ts';
import type { Catalog, Entry, Library, LoadOptions, Target, TargetOptions } from '../common/target.ts';
import { exportsInWords, whyNoRoutine } from '../files/advice.ts';
import { exportedFunctions } from '../files/elf.ts';
import { withGuardedHeap } from './allocations.ts';
import { backendOf, ownName } from './backend.ts';
import { bind } from './bind.ts';
import { conditionsFor, underConditions } from './conditions.ts';
import { askVersion, findSymbols, otherHalf, Symbols, widthFromTrial } from './conventions.ts';
import { nativeFences } from './fences.ts';
import { complaints, forwardEnquiries, installHooks } from './hooks.ts';
import {
  addressIn,
  changedAtLoad,
  fileOf,
  openBlas,
  openKernel,
  openLapack,
  realPath,
  type SharedLibrary,
} from './loader.ts';
import { namedFile, Reach } from './named-files.ts';
import { nanCheckOf } from './nan-check.ts';
import { platform } from './platform/index.ts';
import { withRedzones } from './redzones.ts';
import { findResults } from './results.ts';
import { hookSymbols, isWide, readSpelling, spelled } from './spellings.ts';
import { stateFaults } from './state.ts';

function symbolsOf(
  library: SharedLibrary,
  options: TargetOptions,
  routineNames: readonly string[],
  counts?: (address: bigint) => boolean,
): Symbols {
  const symbols = findSymbols(library, options, routineNames, counts);
  if (symbols) return symbols;
  const backend = backendOf(library);
  if (backend) throw new Refusal(`${library.path} has no routine to call: it is ${backend}`);
  const advice =
    whyNoRoutine(library.path, routineNames) ??
    'If its symbols are spelled in an unusual way, give --symbol-prefix and --symbol-suffix. ' +
      'A routine that only LAPACK calls is tested through its callers: link the file to a LAPACK, and leave --base out';
  throw new Refusal(
    `${library.path} defines no routine that lapack-check knows${exportsInWords(library.path)}. ${advice}`,
  );
}

/** A handle also finds the symbols of the libraries that it links. Where files cannot be told, all of them count. */
function liesIn({ path }: SharedLibrary, address: bigint): boolean {
  const file = realPath(/[\\/]/.test(path) ? path : (platform.pathOf?.(path) ?? path));
  return basename(fileOf(address) ?? file) === basename(file);
}

/** A whole BLAS has some 150 routines, and its C interface is tested when that is asked for. */
const MOST_IN_A_KERNEL = 100;

/** Looks only where a file may be a kernel or a C interface, since a whole LAPACK has its Fortran names tested. */
function cNamesIn({ path }: SharedLibrary, catalog: Catalog): string[] {
  const exported = new Set(/[\\/]/.test(path) ? exportedFunctions(realPath(path)) : []);
  if (exported.has('ilaver_') || ![...exported].some(isCName)) return [];
  return catalog.cNames().filter((name) => ['', '64_', '_64'].some((suffix) => exported.has(name + suffix)));
}

/** Loads `options.lib`. Undefined if that is 'system' and the system has no LAPACK. */
export function loadNative(options: LoadOptions & { lib: string }, catalog: Catalog): Target | undefined {
  const { blasNames } = catalog;
  const libFile = readSpelling(options.lib, options, catalog.routineNames);
  const width = { integerBits: options.integerBits ?? (libFile.spelling && isWide(libFile.spelling) ? 64 : undefined) };
  const baseFile = readSpelling(options.base, width, catalog.routineNames);
  installHooks((name) => hookSymbols(name, options, [libFile, baseFile]), [options.lib, options.base, options.blas]);
  const openedBlas = options.blas === undefined ? undefined : openBlas(options.blas, blasNames);
  const [opened, openedBase] =
    options.base === undefined
      ? [openLapack(options.lib, openedBlas)]
      : openKernel(options.lib, options.base, openedBlas);
  if (!opened) return undefined;
  const ownCNames = cNamesIn(opened, catalog);
  const routineNames = [...catalog.routineNames, ...ownCNames];
  const base = openedBase && symbolsOf(openedBase, width, routineNames);
  const inKernel = (address: bigint): boolean => liesIn(opened, address);
  const own = symbolsOf(opened, { ...options, ...width }, routineNames, base && inKernel);
  const whole = base ?? own;
  forwardEnquiries((name) => own.address(name) ?? base?.address(name));

  const gemm = whole.symbol('dgemm');
  const blasFile = fileOf(
    addressIn({ path: '', handle: platform.scopeOf(opened.path) }, gemm) ?? whole.address('dgemm'),
  );
  const lapackFile = fileOf(whole.address('ilaver'));
  const blasHelpers = catalog.helperNames.filter((name) => catalog.routineNamed(name)?.signature.blas);
  const isBlas = new Set([...blasNames, ...blasHelpers]);
  const defines = (name: string): boolean => {
    const address = own.address(name);
    if (address === undefined) return false;
    if (base) return inKernel(address);
    if (blasFile !== undefined && fileOf(address) === blasFile && inKernel(address)) return true;
    // A routine that this LAPACK lacks must not be passed because its BLAS, a newer OpenBLAS, has it.
    return (
      isBlas.has(name) ||
      isCName(name) ||
      lapackFile === undefined ||
      lapackFile === blasFile ||
      fileOf(address) !== blasFile
    );
  };

  const blas = openedBlas && new Symbols(openedBlas, whole.spelling);
  const isIn = (symbols: Symbols | undefined, name: string): boolean => {
    const address = symbols?.address(name);
    return symbols !== undefined && address !== undefined && liesIn(symbols.library, address);
  };
  // `--blas` stands in for a whole BLAS inside `--lib`, but never for the few routines of a kernel.
  const isKernelsOwn = (name: string): boolean =>
    base
      ? defines(name)
      : blasNames.includes(name) &&
        isIn(own, name) &&
        blasNames.filter((other) => isIn(own, other)).length < blasNames.length / 2;
  const inBlas = (name: string): boolean =>
    (isBlas.has(name) || name.startsWith('cblas_')) && blas?.address(name) !== undefined && !isKernelsOwn(name);
  const isNamed = (name: string): boolean => (options.lib !== 'system' && isIn(own, name)) || isIn(blas, name);
  const ownBlas = blasNames.filter(isNamed);
  if (ownBlas.length >= blasNames.length / 2) ownBlas.push(...blasHelpers.filter(isNamed));

  const ownFortran = (): string[] => catalog.routineNames.filter((name) => isIn(own, name));

  const told = askVersion(whole);
  const ownWidth = (): 32 | 64 | undefined =>
    (base || !told) && !options.noTrialCall
      ? widthFromTrial(
          own,
          catalog.routineNames.filter(defines).flatMap((name) => catalog.routineNamed(name) ?? []),
        )
      : undefined;
  const integerBits = options.integerBits ?? ownWidth() ?? told?.integerBits ?? (isWide(own.spelling) ? 64 : 32);
  if (base && told && told.integerBits !== integerBits) {
    throw new Refusal(
      `${opened.path} has ${integerBits}-bit integers, and its base ${base.library.path} has ${told.integerBits}-bit ones`,
    );
  }
  const sourceOf = (name: string): Symbols | undefined =>
    inBlas(name) ? blas : defines(name) ? own : base?.address(name) === undefined ? undefined : base;
  const results = findResults({ symbolsOf: sourceOf, base }, options, catalog);
  const sample = ['dgetrf', ...catalog.routineNames].find((name) => isIn(own, name));
  const endsIn64 = (name: string): boolean => own.address(name) !== undefined && own.symbol(name).endsWith('_64');
  const withUnderscore = catalog.routineNames.find((name) => name.includes('_') && defines(name));
  const first = /[\\/]/.test(opened.path)
    ? realPath(opened.path)
    : (fileOf(routineNames.map((name) => own.address(name)).find(Boolean)) ?? opened.path);
  const files = [...new Set([first, lapackFile, blasFile])].filter((file) => file !== undefined);
  const named = [
    options.lib === 'system' ? undefined : namedFile('lib', opened.path, own, routineNames),
    options.blas === undefined ? undefined : namedFile('blas', options.blas, whole, routineNames),
  ].filter((file) => file !== undefined);
  const isKernel = base || named.some(({ option, wholeBlas }) => option === 'lib' && !wholeBlas);
  const openblas = !isKernel && blasFile && dirname(blasFile) === dirname(first) ? ownName(own) : undefined;
  const { conditions, untried } = conditionsFor((blas && ownName(blas)) ?? ownName(whole));
  const library: Library = {
    name: openblas?.split(' ').slice(0, 2).join(' ') ?? basename(first),
    version: told?.version ?? 'unknown',
    backend: backendOf(whole.library),
    integerBits,
    otherHalf: sample && otherHalf(own, sample),
    files,
    kind: 'native',
    symbolPrefix: own.spelling.prefix,
    symbolSuffix: own.spelling.suffix,
    cSuffix: isWide(own.spelling) && ['cblas_dgemm', 'LAPACKE_dgetrf', ...ownCNames].some(endsIn64) ? '_64' : undefined,
    upperCase: own.spelling.upper,
    secondUnderscore:
      (withUnderscore && own.symbol(withUnderscore) !== spelled(own.spelling, withUnderscore)) || undefined,
    ...results,
    defines: base && routineNames.filter(defines),
    ownBlas: ownBlas.length > 0 ? ownBlas : undefined,
    blasOnly:
      (blasNames.some((name) => isIn(own, name)) &&
        !catalog.routineNames.some((name) => !isBlas.has(name) && isIn(own, name))) ||
      undefined,
    withC: ownCNames.length > 0 && ownFortran().length < MOST_IN_A_KERNEL ? [...ownFortran(), ...ownCNames] : undefined,
    named: named.length > 0 ? named : undefined,
    changedAtLoad: changedAtLoad.size > 0 ? [...changedAtLoad] : undefined,
    untried,
  };

  // Over a base the routines under test are the kernel's own, so that to judge one is to reach it.
  const reach = new Reach(named.filter(({ option }) => !base || option === 'blas'));
  const nanCheck = nanCheckOf([own, base]);
  if (nanCheck) conditions.push('nan-check');
  const checker = platform.memoryChecker?.();
  let faults: readonly Fault[] | undefined;
  const entryOf = (routine: Routine): Entry => {
    const symbols = sourceOf(routine.name) ?? own;
    const bare = (): Entry =>
      bind(symbols, routine, resultsIn(library, routine), (changes) => {
        faults = stateFaults(changes);
      });
    const note = (found: Fault): void => {
      faults = [found];
    };
    const isLapacke = routine.signature.abi?.reportsBy === 'returned';
    const guarded = isLapacke && !checker ? withGuardedHeap(bare(), symbols, routine.name, note) : bare();
    const entry = checker ? withRedzones(guarded, routine.parameters, checker) : guarded;
    return underConditions(routine, isLapacke && nanCheck ? nanCheck(entry) : entry, bare, note);
  };
  return {
    library,
    has: (name) => reach.unseen(() => sourceOf(name) !== undefined),
    bind: (routine) => reach.unseen(() => entryOf(routine)),
    takeComplaint: complaints.take,
    takeFaults() {
      const taken = faults;
      faults = undefined;
      return taken;
    },
    beginTests() {
      faults = undefined;
      reach.begin();
    },
    reached() {
      const unreached = reach.unreached();
      return named.map(({ option }) => option).filter((option) => !unreached.includes(option));
    },
    conditions,
    fences: nativeFences(options.debugged),
    poisonStack: platform.poisonStack,
  };
}
