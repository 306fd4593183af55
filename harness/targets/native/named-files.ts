/** The files that the user named: what they hold, and whether the calls reach their code. */
import { existsSync } from 'node:fs';
import { isCName } from '../../signature/c-interfaces.ts';
import type { NamedFile, NamedOption } from '../common/target.ts';
import { whyNoRoutine } from '../files/advice.ts';
import { elfSymbols, exportedFunctions } from '../files/elf.ts';
import type { Symbols } from './conventions.ts';
import { realPath } from './loader.ts';
import { platform } from './platform/index.ts';
import type { CodeWatch } from './platform/platform.ts';
import { isWide, spelled, spellings } from './spellings.ts';

/**
 * A file with this many of our routines is a LAPACK and no kernel. It may well leave some of them to a library that it
 * links, as Debian's OpenBLAS does, and it exports hundreds that we do not judge.
 */
const WHOLE_LAPACK = 200;

/** A file that has all of these in some precision is a BLAS and no kernel. */
const BLAS_LANDMARKS = ['axpy', 'copy', 'scal', 'swap', 'gemv', 'gbmv', 'trsv', 'tpmv', 'gemm', 'syrk', 'trmm', 'trsm'];

/** Functions that a kernel may bring along for its routines. We answer or make these calls ourselves. */
const COMPANIONS = ['xerbla', 'ilaenv', 'ilaenv2stage', 'ilaver'];

/** Undefined for a whole LAPACK under `--lib`, and where the file's symbols cannot be read. */
export function namedFile(
  option: NamedOption,
  path: string,
  symbols: Symbols,
  routineNames: readonly string[],
): NamedFile | undefined {
  const file = realPath(existsSync(path) ? path : (platform.pathOf?.(path) ?? path));
  const exported = exportedFunctions(file);
  if (!exported) return undefined;
  const { spelling } = symbols;
  const unknown = new Set(exported);
  const takes = (name: string): boolean =>
    isCName(name)
      ? unknown.delete(symbols.symbol(name))
      : unknown.delete(spelled(spelling, name)) ||
        (name.includes('_') && unknown.delete(`${spelled(spelling, name)}_`));
  const bare = new Set(exported.map((symbol) => symbol.toLowerCase().replace(/^scipy_|_*(64_?)?$/g, '')));
  const wholeBlas = [...'sdcz'].some((letter) => BLAS_LANDMARKS.every((stem) => bare.has(letter + stem)));
  const routines = routineNames.filter(takes);
  if (option === 'lib' && routines.length >= WHOLE_LAPACK) return undefined;
  if (wholeBlas) return { option, file, wholeBlas, routines: [], unknown: [] };
  for (const name of COMPANIONS) takes(name);
  // The routines with the other integer width have a note of their own.
  for (const other of spellings({}).filter((each) => isWide(each) !== isWide(spelling)))
    for (const name of [...routines, ...COMPANIONS]) unknown.delete(spelled(other, name));
  const advice = routines.length === 0 ? whyNoRoutine(file, routineNames) : undefined;
  const asksIlaenv = elfSymbols(file, 'dynamic')?.some(({ name, defined }) => !defined && /ilaenv/i.test(name));
  return { option, file, routines, unknown: [...unknown].sort(), asksIlaenv, advice };
}

/** Finds out which of the files have had their code run. One that cannot be watched counts as run. */
export class Reach {
  private readonly waiting = new Map<NamedOption, CodeWatch>();

  constructor(private readonly files: readonly NamedFile[]) {}

  /** What ran until now, in loading and probing, does not count. */
  begin(): void {
    for (const { option, file } of this.files) {
      const watch = platform.watchCode?.(file);
      if (watch) this.waiting.set(option, watch);
    }
  }

  unreached(): NamedOption[] {
    for (const [option, watch] of this.waiting) if (watch.touched()) this.waiting.delete(option);
    return [...this.waiting.keys()];
  }

  /** For a search for symbols, whose tables some linkers put in the pages of the code. */
  unseen<T>(search: () => T): T {
    this.unreached();
    const found = search();
    for (const watch of this.waiting.values()) watch.forget();
    return found;
  }
}
