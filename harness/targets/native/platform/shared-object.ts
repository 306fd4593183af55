/** Writes a shared object that has no code, only symbols with absolute addresses. */

const PT_LOAD = 1;
const PT_DYNAMIC = 2;
const PT_GNU_STACK = 0x6474e551;
const [DT_HASH, DT_STRTAB, DT_SYMTAB, DT_STRSZ, DT_SYMENT] = [4, 5, 6, 10, 11];
const GLOBAL_FUNCTION = 0x12;
const SHN_ABS = 0xfff1;
const [HEADER, SEGMENT, SYMBOL] = [64, 56, 24];
const DYNAMIC = HEADER + 3 * SEGMENT;
const TABLE = DYNAMIC + 6 * 16;

/** Where the value of symbol number k from 0 lies, in the file and once it is loaded. */
export const placeOfValue = (k: number): number => TABLE + (k + 1) * SYMBOL + 8;

/** `model` is the header of any 64-bit little-endian ELF file of this machine: it gives the processor and its flags. */
export function sharedObject(model: Buffer, symbols: ReadonlyMap<string, bigint>): Buffer {
  const count = symbols.size + 1;
  const names = Buffer.from(`\0${[...symbols.keys()].join('\0')}\0`);
  const hash = TABLE + count * SYMBOL;
  const strings = hash + 4 * (3 + count);
  const file = Buffer.alloc(strings + names.length);
  const put64 = (at: number, ...values: (number | bigint)[]): void => {
    for (const [k, value] of values.entries()) file.writeBigUInt64LE(BigInt(value), at + 8 * k);
  };

  model.copy(file, 0, 0, HEADER);
  file.writeUInt16LE(3, 16); // ET_DYN
  put64(24, 0, HEADER, 0); // no entry point, segments after the header, no sections
  for (const [k, value] of [HEADER, SEGMENT, 3, 0, 0, 0].entries()) file.writeUInt16LE(value, 52 + 2 * k);

  const segments = [
    [PT_LOAD, 0, file.length, 0x10000],
    [PT_DYNAMIC, DYNAMIC, TABLE - DYNAMIC, 8],
    [PT_GNU_STACK, 0, 0, 16],
  ];
  for (const [k, [type, start, size, alignment]] of segments.entries()) {
    const at = HEADER + k * SEGMENT;
    file.writeUInt32LE(type, at);
    file.writeUInt32LE(6, at + 4); // readable and writable
    put64(at + 8, start, start, start, size, size, alignment);
  }
  put64(DYNAMIC, DT_HASH, hash, DT_STRTAB, strings, DT_SYMTAB, TABLE, DT_STRSZ, names.length, DT_SYMENT, SYMBOL);

  // One bucket, whose chain runs from the last symbol down to the null one.
  for (const [k, value] of [1, count, count - 1].entries()) file.writeUInt32LE(value, hash + 4 * k);
  let name = 1;
  for (const [k, [symbol, address]] of [...symbols].entries()) {
    const at = TABLE + (k + 1) * SYMBOL;
    file.writeUInt32LE(name, at);
    file.writeUInt8(GLOBAL_FUNCTION, at + 4);
    file.writeUInt16LE(SHN_ABS, at + 6);
    put64(placeOfValue(k), address);
    file.writeUInt32LE(k, hash + 4 * (4 + k));
    name += symbol.length + 1;
  }
  names.copy(file, strings);
  return file;
}
