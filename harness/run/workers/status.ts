/**
 * What a worker is doing, kept in a small file that its parent can read even after a crash. The worker maps the
 * file where it can, so that an update is a store; elsewhere it writes the file.
 */
import { readSync, writeSync } from 'node:fs';
import type { CallOptions } from '../../call/call-options.ts';
import { type InputClass, inputClasses } from '../../support/finding.ts';

/** The worker's descriptor for the file. */
export const STATUS_DESCRIPTOR = 4;
export const STATUS_BYTES = 96;

const [STEP, INSIDE, ITEM, ORDINAL, PATIENCE, ILLEGAL, FENCED, INPUT, SURVIVED] = [0, 1, 2, 3, 4, 5, 6, 7, 8];
const NAME_AT = 40;

/** Seconds that a small call may take. Large ones get more, by the memory that their arguments take. */
const BASE_PATIENCE = 10;

export interface Status {
  /** Changes whenever the worker gets on. */
  readonly step: number;
  readonly inside: boolean;
  /** The problem's place in the batch, and the case's in the problem. */
  readonly item: number;
  readonly ordinal: number;
  readonly patience: number;
  /** The position of an argument that is illegal on purpose, or 0. */
  readonly illegal: number;
  readonly fenced: boolean;
  readonly input: InputClass;
  /** Whether the worker has outlived a crash of an earlier call. */
  readonly survived: boolean;
  /** The routine that is running, or ran last. */
  readonly routine: string;
}

export function readStatus(descriptor: number): Status {
  const bytes = Buffer.alloc(STATUS_BYTES);
  readSync(descriptor, bytes, 0, STATUS_BYTES, 0);
  const field = new Int32Array(bytes.buffer, bytes.byteOffset, NAME_AT / 4);
  return {
    step: field[STEP],
    inside: field[INSIDE] === 1,
    item: field[ITEM],
    ordinal: field[ORDINAL],
    patience: field[PATIENCE] / 10,
    illegal: field[ILLEGAL],
    fenced: field[FENCED] === 1,
    input: inputClasses[field[INPUT]],
    survived: field[SURVIVED] === 1,
    routine: bytes.toString('latin1', NAME_AT).split('\0')[0],
  };
}

export class StatusWriter {
  private readonly fields: Int32Array;
  private readonly bytes: Uint8Array;

  constructor(private readonly mapped: ArrayBuffer | undefined) {
    this.bytes = new Uint8Array(mapped ?? new ArrayBuffer(STATUS_BYTES));
    this.fields = new Int32Array(this.bytes.buffer);
  }

  private publish(): void {
    this.fields[STEP]++;
    if (!this.mapped) writeSync(STATUS_DESCRIPTOR, this.bytes, 0, STATUS_BYTES, 0);
  }

  at(item: number): void {
    this.fields[ITEM] = item;
    this.begin(0);
  }

  begin(ordinal: number): void {
    this.fields[ORDINAL] = ordinal;
    this.publish();
  }

  enter({ name }: { name: string }, words: number, options: CallOptions, input: InputClass = 'ordinary'): void {
    const { fields, bytes } = this;
    for (let k = 0; k < name.length; k++) bytes[NAME_AT + k] = name.charCodeAt(k);
    bytes[NAME_AT + name.length] = 0;
    const spanned = options.fence ? 0 : words;
    fields[PATIENCE] = 10 * ((options.patience ?? BASE_PATIENCE) + (spanned * Math.sqrt(spanned)) / 5e7);
    fields[ILLEGAL] = options.illegal ?? 0;
    fields[FENCED] = options.fence ? 1 : 0;
    fields[INPUT] = inputClasses.indexOf(input);
    fields[INSIDE] = 1;
    this.publish();
  }

  noteSurvival(): void {
    this.fields[SURVIVED] = 1;
  }

  leave(): void {
    this.fields[INSIDE] = 0;
    this.publish();
  }
}
