/** Makes machine code runnable, on Linux and Windows. */
import { koffi } from './ffi.ts';
import { allocate, PAGE_EXECUTE_READ, protect } from './kernel32.ts';
import { EXECUTE, map, mprotect, READ } from './posix.ts';

const PRIVATE_AND_ANONYMOUS = 0x22;

/** The system allows no new code, as SELinux may not. */
export class NoMachineCode extends Error {}

/** The address of a runnable copy of these bytes. The system sees to the instruction cache of a new page. */
export function executable(...code: number[]): bigint {
  const windows = process.platform === 'win32';
  const address = windows ? allocate(0, code.length) : map(code.length, PRIVATE_AND_ANONYMOUS, -1);
  if (address === undefined) throw new NoMachineCode();
  new Uint8Array(koffi.view(address, code.length)).set(code);
  if (!(windows ? protect(address, code.length, PAGE_EXECUTE_READ) : mprotect(address, code.length, READ | EXECUTE)))
    throw new NoMachineCode();
  return address;
}

/** The bytes of an operand. */
export const dword = (value: number): Uint8Array => new Uint8Array(Int32Array.of(value).buffer);
export const qword = (value: bigint): Uint8Array => new Uint8Array(BigUint64Array.of(value).buffer);
