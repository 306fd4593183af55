/** The way forward from the mistakes that a first kernel is built with. */
import { existsSync } from 'node:fs';
import { shellWord, someOf } from '../../support/text.ts';
import { bytesOf } from './bytes.ts';
import { elfSymbols, exportedFunctions, isElf } from './elf.ts';

const COMPILERS: readonly (readonly [RegExp, string])[] = [
  [/\.[csS]$/, 'cc'],
  [/\.(cc|cpp|cxx|C)$/, 'c++'],
  [/\.f(or|9[05]|0[38])?$/i, 'gfortran'],
];

/** The shape of a Fortran routine's symbol. */
const FORTRAN_NAME = /^[a-z][a-z\d_]{3,}_$/;

/** Where a routine that a file calls should come from, by how the file was named. */
const SUPPLIERS = {
  alone: 'If that is a routine of LAPACK or the BLAS, give --base system; else link the library that defines it',
  overBase: 'Its base does not define that either: see to the spelling, or link the library that does',
  asBlas: 'Link it with the BLAS that defines that',
};
export type Use = keyof typeof SUPPLIERS;

export function adviceOnUndefined(symbol: string, use: Use): string {
  const ways: (readonly [RegExp, string])[] = [
    [/^__(a|ub)san_/, 'Link it with the -fsanitize that it was compiled with, and under clang with -shared-libsan'],
    [/^_gfortran_/, 'Link it with gfortran, or with -lgfortran'],
    [/^(GOMP|omp|__kmpc)_/, 'Link it with -fopenmp'],
    [/^__gcov_/, 'Link it with --coverage'],
    [/^_Z\d+[a-z][a-z\d_]*_P/, 'That is a C++ name: declare the routines that it calls extern "C"'],
    [/^(_Z|__cxa_|__gxx_)/, 'Link it with c++, and with the file that defines that'],
  ];
  const way = ways.find(([pattern]) => pattern.test(symbol))?.[1];
  if (way) return way;
  return FORTRAN_NAME.test(symbol) ? SUPPLIERS[use] : 'Link it with the file or library that defines that';
}

/** Why the loader refused a file, from what it said. */
export function whyNotLoaded(path: string, said: string, use: Use): string {
  const symbol = /undefined symbol: ([^\s,]+)/.exec(said)?.[1];
  if (symbol) return `${said}. ${adviceOnUndefined(symbol, use)}`;
  if (!existsSync(path)) return said;
  if (/cannot open shared object file|Error loading shared library.*needed by/.test(said))
    return `${said}. Put the folder of that library in LD_LIBRARY_PATH, or link with -Wl,-rpath`;
  if (/module (could )?not (be )?found/i.test(said))
    return "a DLL that it needs is missing, such as its compiler's runtime. Put that beside it, or its folder in PATH";
  if (/cannot dynamically load .*executable/.test(said))
    return 'it is a program, not a library. Build its routines with -shared -fPIC';
  const compiler = COMPILERS.find(([pattern]) => pattern.test(path))?.[1];
  if (compiler)
    return `it is source code. Build it with "${compiler} -shared -fPIC -g -O2 -o kernel.so ${shellWord(path)}", and name ./kernel.so`;
  if (/ELF header|file too short/.test(said) && !isElf(bytesOf(path, 0, 4)))
    return 'it is not a shared library, an archive (.a), an object file (.o) or a JavaScript module';
  return said;
}

/** Why a file exports none of these routines, as far as its symbols tell. */
export function whyNoRoutine(path: string, routineNames: readonly string[]): string | undefined {
  const isRoutine = (name: string): boolean => routineNames.includes(name.replace(/_+$/, ''));
  const exported = exportedFunctions(path);
  if (!exported) return undefined;
  for (const symbol of exported) {
    const name = [...symbol.matchAll(/(?<!\d)(?=(\d+)(.*))/g)]
      .map(([, length, rest]) => rest.slice(0, Number(length)))
      .find(isRoutine);
    if (name && symbol.startsWith('_Z'))
      return `Its ${name} has the C++ name ${symbol}: declare it extern "C", as "lapack-check header" does`;
    const inModule = /^__\w+_MOD_(\w+)$/.exec(symbol)?.[1];
    if (inModule && isRoutine(inModule))
      return `Its ${inModule} is in a Fortran module, as ${symbol}: make it an external procedure`;
  }
  const hidden = elfSymbols(path, 'all')?.find(({ name, code }) => code && isRoutine(name) && !exported.includes(name));
  const remedy = 'drop "static" and -fvisibility=hidden, or give it __attribute__((visibility("default")))';
  if (hidden) return `Its ${hidden.name} is hidden: ${remedy}`;
  return exported.length === 0 ? `It exports no function at all, so its routine may be hidden: ${remedy}` : undefined;
}

export const exportsInWords = (path: string): string =>
  (exportedFunctions(path) ?? []).length > 0 ? ` (it exports ${someOf(exportedFunctions(path) ?? [])})` : '';
