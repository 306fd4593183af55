/** What a parent and its workers say to each other. */
import type { Item, Plan } from '../plan/plan.ts';
import type { Library, TargetOptions } from '../targets/target.ts';
import type { Tally } from './tally.ts';

export type Request =
  | { readonly type: 'load'; readonly target: TargetOptions }
  | { readonly type: 'present' }
  | { readonly type: 'probe'; readonly hook: 'xerbla' | 'ilaenv' }
  | {
      readonly type: 'run';
      readonly plan?: Plan;
      readonly items: readonly Item[];
      readonly abandoned: readonly string[];
    };

export interface Answers {
  load: Library;
  /** The routines that the library has. */
  present: string[];
  /** Whether the hook took hold; null if no routine could tell. */
  probe: boolean | null;
  run: Tally;
}

export type Reply =
  | { readonly type: 'answer'; readonly answer: Answers[keyof Answers] }
  | { readonly type: 'refusal' | 'internal'; readonly message: string };
