/** aarch64 under its standard calling convention. */
import { OWN_FUNCTION } from '../../common/tuning.ts';
import * as a from './arm64-assembler.ts';
import type { StateChange, StatePart } from './platform.ts';
import {
  CALLBACKS,
  isClobbered,
  JUNK_REGISTER,
  type LinuxProcessor,
  SIGNAL,
  seatsByKind,
  thread,
  UNCHANGED,
} from './processor.ts';

const { SP } = a;
const from = (first: number, last: number): number[] => Array.from({ length: last - first + 1 }, (_, k) => first + k);

/** Of v8 to v15 only the lower halves are preserved. */
const [SAVED, SAVED_DOUBLES] = [from(19, 29), from(8, 15)];
const LINK = 30;
/** Byte offsets in the record. */
const [OLD_FPCR, FPCR, LEFT] = [16, 24, 32];
const LEFT_DOUBLES = LEFT + 8 * SAVED.length;
const FRAME = 8 * (SAVED.length + SAVED_DOUBLES.length + 1);

type Move = typeof a.ldr;
const moveSaved = (move: Move, moveDouble: Move, base: number, offset: number): number[] => [
  ...SAVED.map((x, k) => move(x, base, offset + 8 * k)),
  ...SAVED_DOUBLES.map((d, k) => moveDouble(d, base, offset + 8 * (SAVED.length + k))),
];

// biome-ignore format: one instruction a line
const entering = (record: bigint): number[] => a.bytesOf(
  a.sub(SP, SP, FRAME),
  a.str(LINK, SP),
  ...moveSaved(a.str, a.strDouble, SP, 8),
  ...a.constant(9, record),
  a.add(10, SP, 0),
  a.str(10, 9),
  a.readFpcr(10),
  a.str(10, 9, OLD_FPCR),

  a.sub(10, 0, 128),
  ...from(0, 7).map((v) => a.ldrVector(v, 10, 16 * v)),
  a.ldr(16, 0),
  a.ldr(11, 0, 8),
  a.addIndex(10, 0, 11),   // next: the last two slots that are left
  a.ldr(12, 10),
  a.ldr(13, 10, 8),
  a.push(12, 13),
  a.sub(11, 11, 2),
  a.cmp(11, 0),
  a.jumpIf('ne', -6),      // next
  ...[0, 2, 4, 6].map((x) => a.pop(x, x + 1)),

  ...a.constant(8, JUNK_REGISTER),
  ...[...from(9, 15), 17].map((x) => a.add(x, 8, 0)),
  ...SAVED.map((x, k) => a.add(x, 8, k + 1)), // each its own, so that a swap shows
  ...SAVED_DOUBLES.map((d, k) => a.dup(d, SAVED[k])),
  ...from(16, 31).map((v) => a.dup(v, 8)),
  a.blr(16),
);

// biome-ignore format: one instruction a line
const leaving = (record: bigint): number[] => a.bytesOf(
  ...a.constant(9, record),
  a.ldr(10, 9),
  a.add(SP, 10, 0),
  ...moveSaved(a.str, a.strDouble, 9, LEFT),
  a.readFpcr(10),
  a.str(10, 9, FPCR),
  a.ldr(11, 9, OLD_FPCR),
  a.cmpRegister(10, 11),
  a.jumpIf('eq', 2),       // to write it stalls some processors
  a.writeFpcr(11),
  ...moveSaved(a.ldr, a.ldrDouble, SP, 8),
  a.ldr(LINK, SP),
  a.add(SP, SP, FRAME),
  a.RET,
);

const ROUNDINGS = ['to nearest', 'upward', 'downward', 'toward zero'];
/** The bits of FPCR. Its flush-to-zero covers the operands too. */
const [ROUNDING_AT, FLUSH_TO_ZERO, FLUSH_INPUTS] = [22, 1 << 24, 1];
const TRAPS = {
  'invalid operation': 8,
  'division by zero': 9,
  overflow: 10,
  underflow: 11,
  'inexact result': 12,
  'subnormal operand': 15,
};

function changes(record: Int32Array): readonly StateChange[] {
  const fpcr = record[FPCR / 4];
  const changed = fpcr ^ record[OLD_FPCR / 4];
  const inGeneral = (_x: number, k: number): boolean => isClobbered(record, LEFT + 8 * k, k + 1);
  const inDouble = (_d: number, k: number): boolean => isClobbered(record, LEFT_DOUBLES + 8 * k, k + 1);
  if (!changed && !SAVED.some(inGeneral) && !SAVED_DOUBLES.some(inDouble)) return UNCHANGED;
  const traps = Object.entries(TRAPS).flatMap(([name, bit]) => ((changed >> bit) & 1 ? [name] : []));
  const registers = [
    ...SAVED.filter(inGeneral).map((x) => `x${x}`),
    ...SAVED_DOUBLES.filter(inDouble).map((d) => `d${d}`),
  ];
  const all: [changed: number, part: StatePart, left: string][] = [
    [(changed >> ROUNDING_AT) & 3, 'rounding', `rounding ${ROUNDINGS[(fpcr >> ROUNDING_AT) & 3]}`],
    [changed & FLUSH_TO_ZERO, 'flushToZero', 'flush-to-zero on'],
    [changed & FLUSH_INPUTS, 'denormalsAreZero', 'denormals-are-zero on'],
    [traps.length, 'traps', `traps on for ${traps.join(', ')}`],
    [registers.length, 'registers', `${registers.join(', ')} overwritten`],
  ];
  return all.filter(([differs]) => differs).map(([, part, left]) => ({ part, left }));
}

/** Leaves the record's address in x9. */
const countCallback = (record: bigint, step: Move): number[] => [
  ...a.constant(9, record),
  a.ldrWord(10, 9, CALLBACKS),
  step(10, 10, 1),
  a.strWord(10, 9, CALLBACKS),
];

// biome-ignore format: one instruction a line
const shield = (callback: bigint, record: bigint): number[] => a.bytesOf(
  a.readFpcr(9),
  a.push(9, LINK),
  ...countCallback(record, a.add),
  a.ldr(9, 9, OLD_FPCR),
  a.writeFpcr(9),
  ...a.constant(16, callback),
  a.blr(16),
  ...countCallback(record, a.sub),
  a.pop(9, LINK),
  a.writeFpcr(9),
  a.RET,
);

// biome-ignore format: one instruction a line
const enquiry = (answers: bigint, skip: number): number[] => a.bytesOf(
  ...a.constant(9, answers),
  a.ldrWord(10, 0),        // ISPEC
  a.and31(10),
  a.cmp(10, 1),
  a.jumpIf('ne', 5),       // lookup
  a.ldrWord(11, 5),        // N3
  a.cmp(11, 2),
  a.jumpIf('ne', 2),       // lookup
  a.add(10, 10, skip),
  a.addIndex(10, 9, 10),   // lookup:
  a.ldr(10, 10),
  a.cmp(10, 0),
  a.jumpIf('lt', 3),       // forward
  a.add(0, 10, 0),
  a.RET,
  a.ldr(16, 9, 8 * OWN_FUNCTION), // forward:
  a.br(16),
);

// biome-ignore format: one instruction a line
const fillStack = (words: number): number[] => a.bytesOf(
  a.add(9, SP, 0),
  a.movz(10, words),
  a.sub(9, 9, 4),          // next:
  a.strWord(0, 9),
  a.sub(10, 10, 1),
  a.cmp(10, 0),
  a.jumpIf('ne', -4),      // next
  a.RET,
);

// biome-ignore format: one instruction a line
const repeat = a.bytesOf(
  a.push(19, LINK),
  a.add(19, 0, 0),
  a.ldr(9, 19, thread.TARGET),  // again:
  a.ldr(10, 19, thread.IMAGE),
  a.ldr(11, 19, thread.BYTES),
  a.ldr(12, 10),                // copy:
  a.str(12, 9),
  a.add(9, 9, 8),
  a.add(10, 10, 8),
  a.sub(11, 11, 8),
  a.cmp(11, 0),
  a.jumpIf('ne', -6),           // copy
  a.ldr(0, 19, thread.TABLE),
  a.ldr(16, 19, thread.RELAY),
  a.blr(16),
  a.ldr(9, 19, thread.CALLS),
  a.add(9, 9, 1),
  a.str(9, 19, thread.CALLS),
  a.ldr(9, 19, thread.STOP),
  a.cmp(9, 0),
  a.jumpIf('eq', -18),          // again
  a.pop(19, LINK),
  a.RET,
);

const [SYS_TKILL, SYS_GETTID, SYS_MPROTECT, READ_AND_WRITE] = [130, 178, 226, 3];

// biome-ignore format: one instruction a line
const onTouch = (bounds: bigint): number[] => a.bytesOf(
  a.ldr(0, 1, 16),         // si_addr
  ...a.constant(9, bounds),
  a.ldr(10, 9),
  a.cmpRegister(0, 10),
  a.jumpIf('lo', 14),      // die
  a.ldr(10, 9, 8),
  a.cmpRegister(0, 10),
  a.jumpIf('hs', 11),      // die
  a.str(0, 9, 16),
  a.ldr(1, 9, 24),
  a.sub(10, 1, 1),
  a.bic(0, 0, 10),
  a.movz(2, READ_AND_WRITE),
  a.movz(8, SYS_MPROTECT),
  a.SVC,
  a.cmp(0, 0),
  a.jumpIf('ne', 2),       // die
  a.RET,
  a.movz(0, 0),            // die:
  a.ldr(0, 0),             // a second SIGSEGV, which kills
);

/** The offset of the program counter in a ucontext_t. */
const PC = 440;

// biome-ignore format: one instruction a line
const onCrash = (record: bigint, wayOut: bigint): number[] => a.bytesOf(
  ...a.constant(9, record),
  ...a.constant(11, BigInt(process.pid)),
  ...a.constant(12, wayOut),
  a.add(1, 0, 0),          // the signal
  a.movz(8, SYS_GETTID),
  a.SVC,
  a.cmpRegister(0, 11),
  a.jumpIf('ne', 7),       // die
  a.ldrWord(10, 9, CALLBACKS),
  a.cmp(10, 0),
  a.jumpIf('ne', 4),       // die
  a.strWord(1, 9, SIGNAL),
  a.str(12, 2, PC),
  a.RET,
  a.movz(8, SYS_TKILL),    // die:
  a.SVC,
  a.RET,
);

export const arm64Linux: LinuxProcessor = {
  entering,
  leaving,
  registerSlots: 8,
  seats: seatsByKind,
  changes,
  shield,
  enquiry,
  returnsOne: a.bytesOf(a.movz(0, 1), a.RET),
  fillStack,
  repeat,
  onTouch,
  onCrash,
};
