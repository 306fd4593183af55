/** What a parent and its workers say to each other. */

import type { Library, LoadOptions } from '../../targets/common/target.ts';
import type { Climb, Stretch } from '../climb/climb.ts';
import type { Item, Plan } from '../plan/plan.ts';
import type { Tally } from '../results/tally.ts';

export type Request =
  | { readonly type: 'load'; readonly target: LoadOptions }
  | { readonly type: 'present' }
  | { readonly type: 'probe'; readonly hook: 'xerbla' | 'ilaenv' }
  | {
      readonly type: 'run';
      readonly plan?: Plan;
      readonly items: readonly Item[];
      readonly givenUp: readonly string[];
      /** Set once an illegal argument has ended a worker. See survival.ts. */
      readonly survive?: boolean;
    }
  | { readonly type: 'climb'; readonly plan?: Plan; readonly climb: Climb; readonly fatal?: number };

export interface Answers {
  load: Library;
  /** The routines that the library has. */
  present: string[];
  /** Whether the hook took hold; null if no routine could tell. */
  probe: boolean | null;
  /** A batch that takes long is broken off after `done` of its problems. */
  run: { readonly tally: Tally; readonly done: number };
  climb: Stretch;
}

export type Reply =
  | { readonly type: 'answer'; readonly answer: Answers[keyof Answers] }
  | { readonly type: 'refusal' | 'internal'; readonly message: string };

/** A worker's descriptor for the socket that carries them, one line of JSON each. */
export const CHANNEL_DESCRIPTOR = 3;

/** Collects chunks, and gives the messages that each one completes. */
export function lineReader<Message>(): (chunk: Buffer) => Message[] {
  let waiting: Buffer[] = [];
  return (chunk) => {
    const messages: Message[] = [];
    let start = 0;
    for (let end = chunk.indexOf(10); end >= 0; end = chunk.indexOf(10, start)) {
      messages.push(JSON.parse(Buffer.concat([...waiting, chunk.subarray(start, end)]).toString()));
      waiting = [];
      start = end + 1;
    }
    if (start < chunk.length) waiting.push(Buffer.from(chunk.subarray(start)));
    return messages;
  };
}

export const lineOf = (message: unknown): string => `${JSON.stringify(message)}\n`;
