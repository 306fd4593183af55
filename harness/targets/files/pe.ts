/** Reads the exports of a 64-bit DLL. Any other file gives undefined. */
import { bytesOf } from './bytes.ts';

interface Section {
  /** From the start of the loaded file. */
  readonly address: number;
  readonly bytes: number;
  /** In the file. */
  readonly offset: number;
  readonly code: boolean;
}

export interface ExportedFunction {
  readonly name: string;
  readonly address: number;
}

const [HEADERS, SECTION, PE32_PLUS] = [2 ** 14, 40, 0x20b];
const EXECUTABLE = 0x20000000;

function withHeaders<T>(path: string, read: (sections: Section[], exportsAt: number) => T): T | undefined {
  try {
    const start = bytesOf(path, 0, HEADERS);
    if (start.toString('latin1', 0, 2) !== 'MZ') return undefined;
    const header = start.subarray(start.readUInt32LE(60));
    if (header.toString('latin1', 0, 4) !== 'PE\0\0' || header.readUInt16LE(24) !== PE32_PLUS) return undefined;
    const sections = Array.from({ length: header.readUInt16LE(6) }, (_, k): Section => {
      const field = (at: number): number => header.readUInt32LE(24 + header.readUInt16LE(20) + k * SECTION + at);
      return { bytes: field(8), address: field(12), offset: field(20), code: (field(36) & EXECUTABLE) !== 0 };
    });
    return read(sections, header.readUInt32LE(24 + 112));
  } catch {
    // It is absent or broken, which the loader will say.
    return undefined;
  }
}

/** The functions that it exports by name and defines itself. */
export const peFunctions = (path: string): ExportedFunction[] | undefined =>
  withHeaders(path, (sections, exportsAt) => {
    const holding = (at: number): Section | undefined =>
      sections.find(({ address, bytes }) => address <= at && at < address + bytes);
    const section = holding(exportsAt);
    if (!section) return [];
    const contents = bytesOf(path, section.offset, section.bytes);
    const word = (at: number): number => contents.readUInt32LE(at - section.address);
    const [count, functions, names, ordinals] = [24, 28, 32, 36].map((field) => word(exportsAt + field));
    const found: ExportedFunction[] = [];
    for (let k = 0; k < count; k++) {
      const name = word(names + 4 * k) - section.address;
      const address = word(functions + 4 * contents.readUInt16LE(ordinals + 2 * k - section.address));
      if (holding(address)?.code)
        found.push({ name: contents.toString('latin1', name, contents.indexOf(0, name)), address });
    }
    return found;
  });
