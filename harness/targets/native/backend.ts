/** What a library says of itself, and of the library that it passes its calls on to. */
import { isCName } from '../../signature/c-interfaces.ts';
import { addressIn, fileOf, type SharedLibrary } from './loader.ts';
import { koffi } from './platform/index.ts';
import { isWide, type Spelling } from './spellings.ts';

interface Spelled {
  readonly library: SharedLibrary;
  readonly spelling: Spelling;
}

const TEXT_BYTES = 256;
const POINTER_BYTES = 8;

/** The name that OpenBLAS gives itself. */
export function ownName({ library, spelling: { prefix, suffix } }: Spelled): string | undefined {
  const address = ['', suffix.replace(/^_/, '')]
    .map((end) => addressIn(library, `${prefix}openblas_get_config${end}`))
    .find(Boolean);
  return address ? koffi.call(address, koffi.proto('const char *', [])) : undefined;
}

/** For a function that takes a buffer and its length. */
function textFrom(library: SharedLibrary, symbol: string): string | undefined {
  const address = addressIn(library, symbol);
  if (!address) return undefined;
  const buffer = Buffer.alloc(TEXT_BYTES);
  koffi.call(address, koffi.proto('void', ['void *', 'size_t']), buffer, TEXT_BYTES - 1);
  return buffer.toString('utf8', 0, buffer.indexOf(0)).trim() || undefined;
}

/** Its configuration begins with a list of the loaded libraries that ends in NULL, and each of those with its name. */
function trampolineBackends(library: SharedLibrary): string[] | undefined {
  const address = addressIn(library, 'lbt_get_config');
  if (!address) return undefined;
  const pointerAt = (at: bigint, k = 0): bigint => BigInt(koffi.decode(at, k * POINTER_BYTES, 'uintptr_t'));
  const list = pointerAt(BigInt(koffi.call(address, koffi.proto('uintptr_t', []))));
  const names: string[] = [];
  while (list && pointerAt(list, names.length)) names.push(koffi.decode(pointerAt(list, names.length), 'const char *'));
  return names;
}

/** libblastrampoline exports every routine in both integer widths. This tells which of them lead nowhere. */
export function deadEnds({ library, spelling }: Spelled): ((name: string, address: bigint) => boolean) | undefined {
  const [forward, fallback] = ['lbt_get_forward', 'lbt_get_default_func'].map((symbol) => addressIn(library, symbol));
  if (!forward || !fallback) return undefined;
  const forwardOf = koffi.decode(forward, koffi.proto('uintptr_t', ['const char *', 'int32_t', 'int32_t']));
  const nowhere = [0, Number(koffi.call(fallback, koffi.proto('uintptr_t', [])))];
  return (name, address) =>
    fileOf(address) === fileOf(forward) &&
    nowhere.includes(Number(forwardOf(isCName(name) ? name : `${name}_`, isWide(spelling) ? 64 : 32, 0)));
}

export function backendOf(library: SharedLibrary): string | undefined {
  const flexible = textFrom(library, 'flexiblas_current_backend');
  if (flexible) return `FlexiBLAS on ${flexible}`;
  const loaded = trampolineBackends(library);
  if (loaded) return `libblastrampoline on ${loaded.join(' and ') || 'no library: name one in LBT_DEFAULT_LIBS'}`;
  const mkl = textFrom(library, 'MKL_Get_Version_String');
  return mkl && `MKL ${/Version (\S+)/.exec(mkl)?.[1] ?? mkl}`;
}
