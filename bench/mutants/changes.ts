/** The ways to change one x86-64 instruction into another of the same length. */

export interface Change {
  readonly kind: string;
  readonly bytes: Uint8Array;
}

type Rule = readonly [kind: string, text: RegExp, change: (bytes: Uint8Array) => Uint8Array | undefined];

const NOP = 0x90;
const isPrefix = (byte: number): boolean => [0x66, 0xf2, 0xf3, 0x0f, 0x38].includes(byte) || byte >> 4 === 4;

/** The lengths of the VEX and EVEX prefixes, by their first byte. */
const VECTOR_PREFIXES: Readonly<Record<number, number>> = { 197: 2, 196: 3, 98: 4 };

const opcodeAt = (bytes: Uint8Array): number => VECTOR_PREFIXES[bytes[0]] ?? bytes.findIndex((byte) => !isPrefix(byte));

const flipped =
  (bits: number) =>
  (bytes: Uint8Array): Uint8Array =>
    bytes.with(opcodeAt(bytes), bytes[opcodeAt(bytes)] ^ bits);
const dropped = (bytes: Uint8Array): Uint8Array => bytes.map(() => NOP);
const endingInZero = (bytes: Uint8Array): Uint8Array | undefined =>
  [1, 0xff].includes(bytes[bytes.length - 1]) ? bytes.with(-1, 0) : undefined;

/** By the instruction as objdump prints it. Opposites differ in a few bits of the opcode. */
const rules: readonly Rule[] = [
  ['add-subtract', /^v?(add|sub)[sp][sd] /, flipped(0x04)],
  ['add-subtract', /^vfn?m(add|sub)\d{3}[sp][sd] /, flipped(0x04)],
  ['multiply-divide', /^v?(mul|div)[sp][sd] /, flipped(0x07)],
  ['min-max', /^v?(min|max)[sp][sd] /, flipped(0x02)],
  ['strictness', /^j[lg]e? /, flipped(0x02)],
  ['strictness', /^j[ab]e? /, flipped(0x04)],
  ['negated-jump', /^j([lgab]e?|n?[es]) /, flipped(0x01)],
  ['zero-step', /^(add|sub)[lq]? +\$0x1,/, endingInZero],
  ['zero-step', /^lea +-?0x1\(/, endingInZero],
  ['dropped-call', /^call +[\da-f]+ </, dropped],
  ['dropped-abs', /^andp[sd] /, dropped],
  ['dropped-sign', /^xorp[sd] +(?! |(%xmm\d+),\1$)/, dropped],
];

export const isMutable = (text: string): boolean => rules.some(([, pattern]) => pattern.test(text));

export const changesOf = (text: string, original: Uint8Array): Change[] =>
  rules.flatMap(([kind, pattern, change]) => {
    const bytes = pattern.test(text) ? change(original) : undefined;
    return bytes ? [{ kind, bytes }] : [];
  });
