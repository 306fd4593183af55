/** A shared library with the Fortran ABI. */
import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import type { TypeObject } from 'koffi';
import { heap } from '../../../matgen/matrix/arena.ts';
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import type { Parameter, Routine } from '../../signature/routine.ts';
import {
  type Catalog,
  type Entry,
  type Frame,
  type Library,
  select,
  type Target,
  type TargetOptions,
} from '../common/target.ts';
import {
  askVersion,
  findSymbols,
  ownName,
  returnsDoubles,
  type Symbols,
  spellings,
  widthFromInfo,
} from './conventions.ts';
import { complaints, forwardEnquiries, installHooks } from './hooks.ts';
import { addressIn, openKernel, openLapack, type SharedLibrary } from './loader.ts';
import { nativeFences } from './platform/fences.ts';
import { relayTo } from './platform/relay.ts';
import { stackPoisoner } from './platform/stack.ts';
import { fileAt, koffi } from './platform/system.ts';

const memoryStart = Number(koffi.address(heap));

const realPaths = new Map<string, string>();

function real(path: string): string {
  if (!realPaths.has(path)) realPaths.set(path, existsSync(path) ? realpathSync.native(path) : path);
  return realPaths.get(path) ?? path;
}

const fileOf = (address: bigint | undefined): string | undefined => {
  const file = address === undefined ? undefined : fileAt(address);
  return file && real(file);
};

/** The SELECT function of a routine, which asks the frame that is being called. */
function selectorAddress(routine: Routine, parameter: Parameter, current: () => Frame | undefined): bigint {
  const { complex, single } = routine.precision;
  const count = (complex ? 1 : 2) + (parameter.spec.pencil ? 1 : 0);
  const read = (pointer: bigint): number[] =>
    Array.from(koffi.decode(pointer, single ? 'float' : 'double', complex ? 2 : 1));
  const ask = (...pointers: bigint[]): number => Number(select(current()?.selector, pointers.flatMap(read)));
  return koffi.register(ask, koffi.pointer(koffi.proto('int64_t', Array(count).fill('void *'))));
}

function resultType({ returns }: Routine, f2c: boolean): string | TypeObject {
  if (!returns) return 'void';
  if (returns.machine !== 'f64' && returns.machine !== 'f32') return 'int32_t';
  const type = returns.machine === 'f64' || (f2c && returns.width === 1) ? 'double' : 'float';
  return returns.width === 2 ? koffi.struct({ re: type, im: type }) : type;
}

function bind(symbols: Symbols, routine: Routine, f2c: boolean): Entry {
  const { parameters, returns } = routine;
  // f2c returns a complex value through a first argument; gfortran passes the length of each string last.
  const result =
    f2c && returns?.width === 2
      ? new (returns.machine === 'f64' ? Float64Array : Float32Array)(new ArrayBuffer(128))
      : undefined;
  const skip = result ? 1 : 0;
  const count = skip + parameters.length + parameters.filter(({ machine }) => machine === 'character').length;
  const relay = relayTo(symbols.address(routine.name) as bigint, result ? 'void' : resultType(routine, f2c), count);
  if (result) relay.set(0, Number(koffi.address(result)));
  for (let k = skip + parameters.length; k < count; k++) relay.set(k, 1);
  const selector = parameters.find(({ role }) => role === 'selector');
  let current: Frame | undefined;
  const callback = selector ? Number(selectorAddress(routine, selector, () => current)) : 0;
  // A scalar lies in the same cell at every call.
  let moving: readonly Parameter[] = parameters.filter((parameter) => parameter !== selector);
  const arrays = parameters.filter(({ role }) => role === 'array');
  if (selector) relay.set(skip + selector.index, callback);
  return (frame) => {
    current = frame;
    for (let k = 0; k < moving.length; k++)
      relay.set(skip + moving[k].index, memoryStart + 4 * frame.places[moving[k].index].word);
    moving = arrays;
    const value = relay.call() as ReturnType<Entry>;
    return result ? { re: result[0], im: result[1] } : value;
  };
}

/** Calls some routine with every dimension 0 and the given INFO, if the library has one that is that simple. */
function emptyCall(symbols: Symbols, routines: readonly Routine[], info: Int32Array): boolean {
  const simple = ({ role, spec, machine }: Parameter): boolean =>
    role !== 'selector' && (role !== 'value' || machine !== 'integer' || spec.read === false || spec.inferred === true);
  const routine = routines.find(({ parameters }) => parameters.at(-1)?.role === 'info' && parameters.every(simple));
  if (!routine) return false;
  const args = routine.parameters.map(({ role, machine, spelling }) => {
    if (role === 'info') return info;
    const cell = new Int32Array(1024);
    cell[0] = machine === 'character' ? spelling.charCodeAt(0) : role === 'leading' ? 1 : role === 'length' ? 64 : 0;
    return cell;
  });
  const lengths = routine.parameters.filter(({ machine }) => machine === 'character').map(() => 1);
  return symbols.call(routine.name, 'void', ...args, ...lengths) !== undefined;
}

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
    basename(fileOf(address) ?? real(opened.path)) === basename(real(opened.path));
  const own = symbolsOf(opened, options, routineNames, base && inKernel);
  const whole = base ?? own;
  forwardEnquiries((name) => own.address(name) ?? base?.address(name));

  const gemm = whole.symbol('dgemm');
  const blasFile = fileOf(
    addressIn({ path: '', handle: koffi.load(process.platform === 'win32' ? opened.path : null) }, gemm) ??
      whole.address('dgemm'),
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
  const ownWidth =
    base || !told
      ? widthFromInfo((info) =>
          emptyCall(
            own,
            routineNames.filter(defines).flatMap((name) => catalog.routineNamed(name) ?? []),
            info,
          ),
        )
      : undefined;
  const integerBits =
    options.integerBits ?? ownWidth ?? told?.integerBits ?? (own.spelling.suffix.includes('64') ? 64 : 32);
  if (base && told && told.integerBits !== integerBits) {
    throw new Refusal(
      `${opened.path} has ${integerBits}-bit integers, and its base ${base.library.path} has ${told.integerBits}-bit ones`,
    );
  }
  const f2c = options.f2c ?? returnsDoubles(own) ?? (base && returnsDoubles(base)) ?? false;
  const first = /[\\/]/.test(opened.path)
    ? real(opened.path)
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
    poisonStack: stackPoisoner(),
  };
}
