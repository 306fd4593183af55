/** Finds out how a library spells its symbols, which version it is, and how wide its integers are. */
import { cSymbol, isCName } from '../../signature/c-interfaces.ts';
import type { Parameter, Routine } from '../../signature/routine.ts';
import type { TargetOptions } from '../common/target.ts';
import { deadEnds } from './backend.ts';
import { addressIn, fileOf, type SharedLibrary } from './loader.ts';
import { koffi, platform } from './platform/index.ts';
import { isWide, type Spelling, spelled, spellings } from './spellings.ts';
import { endIfLasting } from './state.ts';

/** A library with its way of spelling. */
export class Symbols {
  private readonly addresses = new Map<string, bigint | undefined>();
  private readonly leadsNowhere: ReturnType<typeof deadEnds>;

  constructor(
    readonly library: SharedLibrary,
    readonly spelling: Spelling,
  ) {
    this.leadsNowhere = deadEnds(this);
  }

  /** f2c and g77 give a name that holds an underscore a second one at its end. */
  symbol(name: string): string {
    const { prefix, suffix } = this.spelling;
    // A C name has no Fortran underscore. After it upstream writes _64, and OpenBLAS 64_.
    const [usual, other] = isCName(name)
      ? [cSymbol(name, prefix, suffix), suffix === '_64_' && `${prefix}${name}_64`]
      : [spelled(this.spelling, name), suffix === '_' && name.includes('_') && `${spelled(this.spelling, name)}_`];
    return other && !addressIn(this.library, usual) ? other : usual;
  }

  address(name: string): bigint | undefined {
    if (!this.addresses.has(name)) {
      const address = addressIn(this.library, this.symbol(name));
      this.addresses.set(name, address && !this.leadsNowhere?.(name, address) ? address : undefined);
    }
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
  const whole = candidates.filter((symbols) => has(symbols, 'ilaver'));
  // A library that forwards its calls exports both integer widths, and may have a backend for only one.
  return (
    whole.find((symbols) => whole.length === 1 || askVersion(symbols)) ??
    whole[0] ??
    candidates.find((symbols) => names.some((name) => has(symbols, name)))
  );
}

/** The version, and the integer width from how much of a 64-bit slot ILAVER overwrites. */
export function askVersion(symbols: Symbols): { version: string; integerBits: 32 | 64 } | undefined {
  const slots = [0, 1, 2].map(() => Int32Array.of(-1, -1));
  if (symbols.call('ilaver', 'void', ...slots) === undefined || slots[0][0] < 0) return undefined;
  return { version: slots.map((slot) => slot[0]).join('.'), integerBits: slots[0][1] === -1 ? 32 : 64 };
}

/** This routine's symbol in the half of its file that has the other integer width, if there is such a half. */
export function otherHalf(symbols: Symbols, name: string): string | undefined {
  const file = fileOf(symbols.address(name));
  const other = spellings({ symbolPrefix: symbols.spelling.prefix })
    .filter((spelling) => isWide(spelling) !== isWide(symbols.spelling) && spelling.suffix !== '')
    .map((spelling) => new Symbols(symbols.library, spelling))
    .find((each) => each.address(name) !== undefined && fileOf(each.address(name)) === file);
  const told = other?.address('ilaver') ? askVersion(other) : null;
  const works = told === null || (told && told.integerBits !== askVersion(symbols)?.integerBits);
  return works ? other?.symbol(name) : undefined;
}

/** The hidden lengths of a routine's options. */
export const lengthsFor = ({ parameters }: Routine): number[] =>
  parameters.filter(({ machine }) => machine === 'character').map(() => 1);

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
  return symbols.call(routine.name, 'void', ...args, ...lengthsFor(routine)) !== undefined;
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
  const readsWide = (): boolean => routine.parameters.some((parameter) => sparse.isTouched(edgeOf(parameter)));
  // An emulator may call every page touched.
  const canTell = !readsWide();
  if (canTell) symbols.call(routine.name, 'void', ...args, ...lengthsFor(routine));
  const width = canTell ? (readsWide() ? 64 : 32) : undefined;
  sparse.release(start, bytes);
  return width;
}

/** The integer width of a library without ILAVER, from a call of one of these routines. */
export const widthFromTrial = (symbols: Symbols, routines: readonly Routine[]): 32 | 64 | undefined =>
  widthFromInfo(symbols, routines) ?? (isWide(symbols.spelling) ? undefined : widthFromReads(symbols, routines));
