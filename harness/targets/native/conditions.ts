/** The conditions that a shared library can be called under, beyond those of the layout of its arguments. */
import type { Routine } from '../../signature/routine.ts';
import type { Fault } from '../../support/finding.ts';
import type { Condition, Entry } from '../common/target.ts';
import { callWithFarColumns, canSpreadColumns } from './far-columns.ts';
import { platform } from './platform/index.ts';
import { TwoThreads } from './two-threads.ts';

function whyOneThread(ownName: string | undefined): string | undefined {
  if (!platform.repeatInThread) return 'that needs Linux on x86-64 or aarch64, or Windows on x86-64';
  return ownName?.includes('SINGLE_THREADED')
    ? 'a single-threaded OpenBLAS allows them only if it was built with USE_LOCKING, which it does not tell'
    : undefined;
}

/** Those that can be had, and a note on each of the others. `ownName` is what the library calls itself. */
export function conditionsFor(ownName: string | undefined): { conditions: Condition[]; untried?: string[] } {
  const conditions: Condition[] = ['illegal-layout'];
  const untried: string[] = [];
  if (canSpreadColumns()) conditions.push('far-columns');
  else untried.push('Indices past 2³¹ were not tried: this system gives no sparse memory of that size.');
  const why = whyOneThread(ownName);
  if (why) untried.push(`Calls from two threads at once were not tried: ${why}.`);
  else conditions.push('rival', 'two-threads');
  return { conditions, untried: untried.length > 0 ? untried : undefined };
}

/** An entry that heeds its frame's condition. `usual` takes the calls without one, and `bind` makes bare entries. */
export function underConditions(
  routine: Routine,
  usual: Entry,
  bind: () => Entry,
  onFault: (found: Fault) => void,
): Entry {
  let bare: Entry | undefined;
  let threads: TwoThreads | undefined;
  return (frame) => {
    if (!frame.condition || frame.condition === 'illegal-layout' || frame.condition === 'nan-check')
      return usual(frame);
    bare ??= bind();
    if (frame.condition === 'far-columns') return callWithFarColumns(bare, routine.parameters, frame);
    threads ??= new TwoThreads(routine, bare, bind(), onFault);
    return frame.condition === 'rival' ? threads.keepAsRival(frame) : threads.call(frame);
  };
}
