/** Finds out how a library spells its symbols, how wide its integers are, and how it returns a float. */
import { isCName } from '../../signature/c-interfaces.ts';
import type { Parameter, Routine } from '../../signature/routine.ts';
import type { TargetOptions } from '../common/target.ts';
import { addressIn, type SharedLibrary } from './loader.ts';
import { koffi, platform } from './platform/index.ts';
import { endIfLasting } from './state.ts';

const PREFIXES = ['', 'scipy_'];
// Accelerate keeps an old LAPACK under the plain names, so its new ones go first.
const SUFFIXES = ['$NEWLAPACK', '_', '', '__', '_64_', '64_', '_64'];

export interface Spelling {
  readonly prefix: string;
  readonly suffix: string;
}

export function spellings({ symbolPrefix, symbolSuffix }: TargetOptions): Spelling[] {
  const suffixes = symbolSuffix === undefined ? SUFFIXES : [symbolSuffix];
  return (symbolPrefix === undefined ? PREFIXES : [symbolPrefix]).flatMap((prefix) =>
    suffixes.map((suffix) => ({ prefix, suffix })),
  );
}

/** A library with its way of spelling. */
export class Symbols {
  private readonly addresses = new Map<string, bigint | undefined>();

  constructor(
    readonly library: SharedLibrary,
    readonly spelling: Spelling,
  ) {}

  /** f2c and g77 give a name that holds an underscore a second one at its end. */
  symbol(name: string): string {
    // A C name has no Fortran underscore.
    if (isCName(name)) return this.spelling.prefix + name + this.spelling.suffix.replace(/^_+$|^_(?=64_)/, '');
    const plain = this.spelling.prefix + name + this.spelling.suffix;
    return this.spelling.suffix === '_' && name.includes('_') && !addressIn(this.library, plain) ? `${plain}_` : plain;
  }

  address(name: string): bigint | undefined {
    if (!this.addresses.has(name)) this.addresses.set(name, addressIn(this.library, this.symbol(name)));
    return this.addresses.get(name);
  }

  /** Calls a routine of the library, or gives undefined if it has none of that name. */
  call<T>(name: string, result: string, ...args: (ArrayBufferView | number)[]): T | undefined {
    const address = this.address(name);
    if (!address) return undefined;
    const relay = platform.relayTo(
      address,
      result,
      args.map(() => 'intptr_t'),
    );
    for (const [k, arg] of args.entries()) relay.set(k, typeof arg === 'number' ? arg : Number(koffi.address(arg)));
    const value = relay.call();
    // The tests find a change of the state again, and know whose it is.
    endIfLasting(relay.changes());
    return (value ?? null) as T;
  }
}

/** The first spelling under which the library has one of these routines, as far as `counts` agrees. */
export function findSymbols(
  library: SharedLibrary,
  options: TargetOptions,
  names: readonly string[],
  counts: (address: bigint) => boolean = () => true,
): Symbols | undefined {
  const candidates = spellings(options).map((spelling) => new Symbols(library, spelling));
  const has = (symbols: Symbols, name: string): boolean => {
    const address = symbols.address(name);
    return address !== undefined && counts(address);
  };
  return (
    candidates.find((symbols) => has(symbols, 'ilaver')) ??
    candidates.find((symbols) => names.some((name) => has(symbols, name)))
  );
}

/** The version, and the integer width from how much of a 64-bit slot ILAVER overwrites. */
export function askVersion(symbols: Symbols): { version: string; integerBits: 32 | 64 } | undefined {
  const slots = [0, 1, 2].map(() => Int32Array.of(-1, -1));
  if (symbols.call('ilaver', 'void', ...slots) === undefined) return undefined;
  return { version: slots.map((slot) => slot[0]).join('.'), integerBits: slots[0][1] === -1 ? 32 : 64 };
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

/**
 * The integer width of a library without ILAVER, from how much of INFO a factorization of order 0 clears.
 * Small values in 64-bit slots read the same at either width on a little-endian machine.
 */
function widthFromInfo(symbols: Symbols, routines: readonly Routine[]): 32 | 64 | undefined {
  const info = Int32Array.of(-1, -1);
  return emptyCall(symbols, routines, info) && info[0] === 0 ? (info[1] === 0 ? 64 : 32) : undefined;
}

/** The largest page size in use. */
const PAGE_BYTES = 2 ** 16;
/** Near 1 as a float, and as both halves of a double. */
const NEAR_ONE = 0x3ff00000;

/**
 * The BLAS writes no integer, so its width shows in what it reads. Each integer of a call of order 1 lies in the last four
 * bytes of a page. The next page is zero, so that the call is legal at either width, and only a wide read touches it.
 */
function widthFromReads(symbols: Symbols, routines: readonly Routine[]): 32 | 64 | undefined {
  const isInteger = ({ machine }: Parameter): boolean => machine === 'integer';
  const routine = routines.find(({ signature, parameters, returns }) => {
    return signature.blas && parameters.some(isInteger) && returns?.width !== 2;
  });
  const { sparse } = platform;
  const bytes = 2 * PAGE_BYTES * (routine?.parameters.length ?? 0);
  const start = routine && sparse?.reserve(bytes);
  if (!routine || !sparse || start === undefined) return undefined;
  const edgeOf = ({ index }: Parameter): number => start + (2 * index + 1) * PAGE_BYTES;
  const args = routine.parameters.map((parameter) => {
    const { machine, role, spelling } = parameter;
    const cell = new Int32Array(1024).fill(machine === 'character' ? spelling.charCodeAt(0) : NEAR_ONE);
    if (!isInteger(parameter)) return cell;
    // A band with one diagonal on each side has three rows.
    cell[0] = role === 'leading' ? 3 : 1;
    sparse.copy(edgeOf(parameter) - 4, Number(koffi.address(cell)), 4);
    return edgeOf(parameter) - 4;
  });
  const lengths = routine.parameters.filter(({ machine }) => machine === 'character').map(() => 1);
  const isWide = (): boolean => routine.parameters.some((parameter) => sparse.isTouched(edgeOf(parameter)));
  // An emulator may call every page touched.
  const canTell = !isWide();
  if (canTell) symbols.call(routine.name, 'void', ...args, ...lengths);
  const width = canTell ? (isWide() ? 64 : 32) : undefined;
  sparse.release(start, bytes);
  return width;
}

/** The integer width of a library without ILAVER, from a call of one of these routines. */
export const widthFromTrial = (symbols: Symbols, routines: readonly Routine[]): 32 | 64 | undefined =>
  widthFromInfo(symbols, routines) ??
  (symbols.spelling.suffix.includes('64') ? undefined : widthFromReads(symbols, routines));

/** Whether REAL functions return a double, as f2c makes them. */
export function returnsDoubles(symbols: Symbols): boolean | undefined {
  const base = symbols.call<number>('slamch', 'float', Buffer.from('B'), 1);
  return base === undefined ? undefined : base !== 2;
}

/** The name that the library gives itself, if it has a way to. */
export function ownName(symbols: Symbols): string | undefined {
  const { prefix, suffix } = symbols.spelling;
  const address = ['', suffix.replace(/^_/, '')]
    .map((end) => addressIn(symbols.library, `${prefix}openblas_get_config${end}`))
    .find(Boolean);
  return address ? koffi.call(address, koffi.proto('const char *', [])) : undefined;
}
