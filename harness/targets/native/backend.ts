/** What a library says of itself, and of the library that it passes its calls on to. */
import type { Symbols } from './conventions.ts';
import { addressIn, type SharedLibrary } from './loader.ts';
import { koffi } from './platform/index.ts';

const TEXT_BYTES = 256;
const POINTER_BYTES = 8;

/** The name that OpenBLAS gives itself. */
export function ownName({ library, spelling: { prefix, suffix } }: Symbols): string | undefined {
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

export function backendOf({ library }: Symbols): string | undefined {
  const flexible = textFrom(library, 'flexiblas_current_backend');
  if (flexible) return `FlexiBLAS on ${flexible}`;
  const loaded = trampolineBackends(library);
  if (loaded) return `libblastrampoline on ${loaded.join(' and ') || 'no library'}`;
  const mkl = textFrom(library, 'MKL_Get_Version_String');
  return mkl && `MKL ${/Version (\S+)/.exec(mkl)?.[1] ?? mkl}`;
}
