/** Knows enough of x86-64 to move the instructions that compilers begin a function with. */
import { qword } from './machine-code.ts';

/** Of a jump with a distance of 32 bits. */
export const JUMP_BYTES = 5;
const JUMP = 0xe9;
const ENDBR64 = [0xf3, 0x0f, 0x1e, 0xfa];

/** Moves, comparisons and arithmetic with a ModRM byte, and the bytes of the immediate operand of each. */
const IMMEDIATES = new Map([
  ...[0x31, 0x33, 0x39, 0x3b, 0x63, 0x85, 0x89, 0x8b, 0x8d].map((opcode) => [opcode, 0] as const),
  [0x83, 1],
  [0x81, 4],
]);

/** Undefined for an instruction that is unknown, or that depends on its own address. */
function lengthOf(code: Uint8Array): number | undefined {
  if (ENDBR64.every((byte, k) => code[k] === byte)) return ENDBR64.length;
  const rex = code[0] >> 4 === 4 ? 1 : 0;
  const [opcode, modrm, sib] = code.subarray(rex);
  const [isPush, isMoveOfConstant] = [opcode >> 3 === 0x50 >> 3, opcode >> 3 === 0xb8 >> 3];
  if (isPush) return rex + 1;
  if (isMoveOfConstant) return rex + (rex && code[0] & 8 ? 9 : 5);
  const immediate = IMMEDIATES.get(opcode);
  const [mod, rm] = [modrm >> 6, modrm & 7];
  if (immediate === undefined || (mod === 0 && rm === 5)) return undefined;
  const hasSib = mod !== 3 && rm === 4;
  const displacement = mod === 1 ? 1 : mod === 2 || (mod === 0 && hasSib && (sib & 7) === 5) ? 4 : 0;
  return rex + 2 + Number(hasSib) + displacement + immediate;
}

/** jmp [rip], and the address */
const jumpTo = (address: bigint): number[] => [0xff, 0x25, 0, 0, 0, 0, ...qword(address)];

/** Code that does anywhere what the function at this address does, without running its first five bytes. */
export function movedStart(code: Uint8Array, address: bigint): number[] | undefined {
  if (code[0] === JUMP) return jumpTo(address + BigInt(JUMP_BYTES + Buffer.from(code.subarray(1)).readInt32LE()));
  let moved = 0;
  while (moved < JUMP_BYTES) {
    const length = lengthOf(code.subarray(moved));
    if (length === undefined) return undefined;
    moved += length;
  }
  return [...code.subarray(0, moved), ...jumpTo(address + BigInt(moved))];
}
