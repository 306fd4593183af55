/** The A64 instructions that we use, each as its 32 bits. Registers are numbers, and offsets are in bytes. */

export const SP = 31;
const ZERO = 31;

export const bytesOf = (...instructions: number[]): number[] => [
  ...new Uint8Array(Uint32Array.from(instructions).buffer),
];

const withOffset =
  (code: number, size: number) =>
  (register: number, base: number, offset = 0): number =>
    code | ((offset / size) << 10) | (base << 5) | register;

export const ldr = withOffset(0xf9400000, 8);
export const str = withOffset(0xf9000000, 8);
export const ldrWord = withOffset(0xb9400000, 4);
export const strWord = withOffset(0xb9000000, 4);
export const ldrDouble = withOffset(0xfd400000, 8);
export const strDouble = withOffset(0xfd000000, 8);
export const ldrVector = withOffset(0x3dc00000, 16);

export const add = withOffset(0x91000000, 1);
export const sub = withOffset(0xd1000000, 1);
export const cmp = (register: number, value: number): number => withOffset(0xf1000000, 1)(ZERO, register, value);
/** Keeps the lowest five bits. */
export const and31 = (register: number): number => 0x92401000 | (register << 5) | register;

const ofThree =
  (code: number) =>
  (target: number, first: number, second: number): number =>
    code | (second << 16) | (first << 5) | target;

/** first + 8 second */
export const addIndex = ofThree(0x8b000c00);
/** first & ~second */
export const bic = ofThree(0x8a200000);
export const cmpRegister = (first: number, second: number): number => ofThree(0xeb000000)(ZERO, first, second);

/** stp first, second, [sp, −16]! and ldp first, second, [sp], 16 */
export const push = (first: number, second: number): number => 0xa9bf03e0 | (second << 10) | first;
export const pop = (first: number, second: number): number => 0xa8c103e0 | (second << 10) | first;

export const movz = (register: number, value: number): number => 0xd2800000 | (value << 5) | register;
/** movz, and three movk. */
export const constant = (register: number, value: bigint): number[] =>
  [0, 1, 2, 3].map((k) => movz(register, Number((value >> BigInt(16 * k)) & 0xffffn)) | (k && 0x20000000 | (k << 21)));
/** Both halves of a vector register from a general one. */
export const dup = (vector: number, register: number): number => 0x4e080c00 | (register << 5) | vector;

export const readFpcr = (register: number): number => 0xd53b4400 | register;
export const writeFpcr = (register: number): number => 0xd51b4400 | register;

const CONDITIONS = { eq: 0, ne: 1, hs: 2, lo: 3, lt: 11 } as const;
/** Jumps are counted in instructions from themselves. */
export const jumpIf = (condition: keyof typeof CONDITIONS, by: number): number =>
  0x54000000 | ((by & 0x7ffff) << 5) | CONDITIONS[condition];
export const br = (register: number): number => 0xd61f0000 | (register << 5);
export const blr = (register: number): number => 0xd63f0000 | (register << 5);
export const RET = 0xd65f03c0;
export const SVC = 0xd4000001;
