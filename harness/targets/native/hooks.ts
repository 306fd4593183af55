/** Puts our XERBLA, ILAENV and ILAENV2STAGE ahead of a library's own, on Linux, without a compiler. */
import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Complaints } from '../common/target.ts';
import { answers, answerTo, OWN_FUNCTION, SECOND_BLOCK, TABLE_ENTRIES } from '../common/tuning.ts';
import { sharedObject } from './elf.ts';
import { executable, koffi } from './platform/system.ts';

export const complaints: Complaints = new Complaints();

const enquiries = ['ilaenv', 'ilaenv2stage'];
const enquiryType = koffi.proto('int64_t', [...Array(7).fill('void *'), 'size_t', 'size_t']);

function xerbla(name: bigint, position: bigint, length: number): void {
  const text: string = koffi.decode(name, 'char', Math.min(length >>> 0 || 6, 32));
  // C callers may leave the length out, so the name also ends at the first character that cannot be part of one.
  complaints.report(text.replace(/\W.*/s, ''), koffi.decode.int32(position));
}

/** An enquiry as a JavaScript callback, at about a microsecond a call. */
function callback(table: number): bigint {
  const enquire = (...args: bigint[]): number | bigint => {
    const answer = answerTo(koffi.decode.int32(args[0]), koffi.decode.int32(args[5]), table);
    return answer ?? koffi.call(answers[table * TABLE_ENTRIES + OWN_FUNCTION], enquiryType, ...args);
  };
  return koffi.register(enquire, koffi.pointer(enquiryType));
}

/** The same in x86-64 machine code, which costs nothing and may be called from the library's threads. */
function machineCode(table: number): bigint | undefined {
  const address = Buffer.alloc(8);
  address.writeBigUInt64LE(koffi.address(answers) + BigInt(8 * table * TABLE_ENTRIES));
  const own = 8 * OWN_FUNCTION;
  // biome-ignore format: one instruction a line
  return executable(Uint8Array.of(
    0x49, 0xbb, ...address,                         // mov r11, table
    0x44, 0x8b, 0x17,                               // mov r10d, [rdi]        ISPEC
    0x41, 0x83, 0xe2, 31,                           // and r10d, 31
    0x41, 0x83, 0xfa, 1,                            // cmp r10d, 1
    0x75, 10,                                       // jne lookup
    0x41, 0x83, 0x39, 2,                            // cmp dword [r9], 2      N3
    0x75, 4,                                        // jne lookup
    0x41, 0x83, 0xc2, table ? 0 : SECOND_BLOCK - 1, // add r10d, ...
    0x4b, 0x8b, 0x04, 0xd3,                         // lookup: mov rax, [r11 + 8 r10]
    0x48, 0x85, 0xc0,                               // test rax, rax
    0x78, 1,                                        // js forward
    0xc3,                                           // ret
    0x41, 0xff, 0xa3, own & 255, own >> 8, 0, 0,    // forward: jmp [r11 + own]
  ));
}

function ownHeader(): Buffer {
  const header = Buffer.alloc(64);
  const descriptor = openSync('/proc/self/exe', 'r');
  readSync(descriptor, header);
  closeSync(descriptor);
  return header;
}

let installed: unknown;

/** Defines the hooks under every name that `spellings` gives. Whether they take hold is probed afterwards. */
export function installHooks(spellings: (name: string) => string[]): void {
  if (installed || process.platform !== 'linux') return;
  const xerblaType = koffi.pointer(koffi.proto('void', ['void *', 'void *', 'int']));
  const addresses = enquiries.map((_, table) => machineCode(table) ?? callback(table));
  const hooks = [
    ['xerbla', koffi.register(xerbla, xerblaType)] as const,
    ...enquiries.map((name, k) => [name, addresses[k]] as const),
  ];
  const symbols = new Map(hooks.flatMap(([name, address]) => spellings(name).map((symbol) => [symbol, address])));
  let folder: string | undefined;
  try {
    const header = ownHeader();
    const [bits64, littleEndian] = [header[4] === 2, header[5] === 1];
    if (!bits64 || !littleEndian) return;
    folder = mkdtempSync(join(tmpdir(), 'lapack-check-'));
    const file = join(folder, 'hooks.so');
    writeFileSync(file, sharedObject(header, symbols));
    installed = koffi.load(file, { global: true });
  } catch {
    // The run goes on without hooks, and its report says so.
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}

/** Sends the enquiries that a tuning does not answer on to the library's own functions. */
export function forwardEnquiries(addressOf: (name: string) => bigint | undefined): void {
  for (const [table, name] of enquiries.entries()) {
    // A lone kernel has no ILAENV, and 1 is a legal answer to every question that it may ask.
    answers[table * TABLE_ENTRIES + OWN_FUNCTION] =
      addressOf(name) ?? koffi.register(() => 1, koffi.pointer(enquiryType));
  }
}
