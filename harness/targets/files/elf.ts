/** Reads the symbols of a 64-bit little-endian ELF file. Any other file gives undefined. */
import { bytesOf } from './bytes.ts';
import { peFunctions } from './pe.ts';

export interface ElfSymbol {
  readonly name: string;
  readonly binding: 'local' | 'global' | 'weak';
  readonly defined: boolean;
  /** Whether a dynamic symbol has a version, as those have that the linker found in glibc. */
  readonly versioned: boolean;
  /** Whether it is in a section of code: assemblers often give a function no type. */
  readonly code: boolean;
}

const [HEADER, SECTION, SYMBOL] = [64, 64, 24];
const TABLES = { all: 2, dynamic: 11 };
const SHT_GNU_VERSYM = 0x6fffffff;
const [SHT_RELA, RELOCATION] = [4, 24];
const SHF_EXECINSTR = 4;

export const isElf = (header: Buffer): boolean => header.toString('latin1', 0, 4) === '\x7fELF';

interface Table {
  readonly sections: readonly Buffer[];
  readonly names: string;
  entries(): Buffer;
  contents(section: Buffer): Buffer;
  versions(): Buffer | undefined;
}

function withTable<T>(path: string, which: keyof typeof TABLES, read: (table: Table) => T): T | undefined {
  const number = (bytes: Buffer, at: number): number => Number(bytes.readBigUInt64LE(at));
  const contents = (section: Buffer): Buffer => bytesOf(path, number(section, 24), number(section, 32));
  try {
    const header = bytesOf(path, 0, HEADER);
    if (!isElf(header) || header[4] !== 2 || header[5] !== 1) return undefined;
    const count = header.readUInt16LE(60);
    const all = bytesOf(path, number(header, 40), count * SECTION);
    const sections = Array.from({ length: count }, (_, k) => all.subarray(k * SECTION, (k + 1) * SECTION));
    const sectionOf = (type: number): Buffer | undefined =>
      sections.find((section) => section.readUInt32LE(4) === type);
    const table = sectionOf(TABLES[which]);
    if (!table) return undefined;
    const names = contents(sections[table.readUInt32LE(40)]).toString('latin1');
    const versions = which === 'dynamic' ? sectionOf(SHT_GNU_VERSYM) : undefined;
    return read({
      sections,
      names,
      contents,
      entries: () => contents(table),
      versions: () => versions && contents(versions),
    });
  } catch {
    // It is absent or broken, which the loader will say.
    return undefined;
  }
}

/** The names of the dynamic symbols and of the libraries that the file needs, each between two NULs. */
export const dynamicNames = (path: string): string | undefined => withTable(path, 'dynamic', ({ names }) => names);

export function elfSymbols(path: string, which: keyof typeof TABLES): ElfSymbol[] | undefined {
  return withTable(path, which, ({ sections, names, entries, versions }) => {
    const [bytes, versionOf] = [entries(), versions()];
    const symbols: ElfSymbol[] = [];
    for (let at = SYMBOL; at + SYMBOL <= bytes.length; at += SYMBOL) {
      const [name, binding, section] = [bytes.readUInt32LE(at), bytes[at + 4] >> 4, bytes.readUInt16LE(at + 6)];
      if (name === 0) continue;
      symbols.push({
        name: names.slice(name, names.indexOf('\0', name)),
        binding: binding === 0 ? 'local' : binding === 2 ? 'weak' : 'global',
        defined: section !== 0,
        versioned: (versionOf?.readUInt16LE((2 * at) / SYMBOL) ?? 0) > 1,
        code: ((sections[section]?.[8] ?? 0) & SHF_EXECINSTR) !== 0,
      });
    }
    return symbols;
  });
}

/** Where the loader puts the addresses of these imports, in bytes from the file's own symbol `anchor`. */
export const importSlots = (
  path: string,
  imports: readonly string[],
  anchor: string,
): { name: string; offset: number }[] | undefined =>
  withTable(path, 'dynamic', ({ sections, names, entries, contents }) => {
    const table = entries();
    const symbols = Array.from({ length: table.length / SYMBOL }, (_, k) => {
      const name = table.readUInt32LE(k * SYMBOL);
      return names.slice(name, names.indexOf('\0', name));
    });
    const origin = Number(table.readBigUInt64LE(symbols.indexOf(anchor) * SYMBOL + 8));
    const relocations = Buffer.concat(sections.filter((section) => section.readUInt32LE(4) === SHT_RELA).map(contents));
    return Array.from({ length: relocations.length / RELOCATION }, (_, k) => ({
      name: symbols[relocations.readUInt32LE(k * RELOCATION + 12)],
      offset: Number(relocations.readBigUInt64LE(k * RELOCATION)) - origin,
    })).filter(({ name }) => imports.includes(name));
  });

/** What compilers and linkers put in a library of their own accord. */
const TOOLING = /^(_init|_fini|_etext|mangle_path|__(gcov|llvm|asan|ubsan|sanitizer)_.*)$/;

/** The functions that the file exports, be it a DLL, without the inline functions and templates of C++. */
export const exportedFunctions = (path: string): string[] | undefined =>
  elfSymbols(path, 'dynamic')
    ?.filter(
      ({ name, binding, code }) => code && (binding === 'global' || (binding === 'weak' && !name.startsWith('_Z'))),
    )
    .map(({ name }) => name)
    .filter((name) => !TOOLING.test(name)) ?? peFunctions(path)?.map(({ name }) => name);
