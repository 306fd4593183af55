/** Guards the memory that a routine of LAPACKE allocates for itself. */
import { type Fault, fault } from '../../support/finding.ts';
import { OWN_MEMORY } from '../common/state-checks.ts';
import type { Entry } from '../common/target.ts';
import { importSlots } from '../files/elf.ts';
import { takesOurMalloc } from '../files/heap-checker.ts';
import type { Symbols } from './conventions.ts';
import { fileOf } from './loader.ts';
import { type GuardedHeap, guardedHeap } from './platform/guarded-heap.ts';
import { platform } from './platform/index.ts';

const heaps = new Map<string, GuardedHeap | undefined>();

function heapOf(symbols: Symbols, name: string): GuardedHeap | undefined {
  const routine = symbols.address(name);
  const file = fileOf(routine);
  if (file === undefined) return undefined;
  if (!heaps.has(file)) {
    const slots = takesOurMalloc(file) ? importSlots(file, ['malloc', 'free'], symbols.symbol(name)) : undefined;
    const placed = slots?.map(({ name, offset }) => ({ name, address: Number(routine) + offset }));
    heaps.set(file, guardedHeap(platform, placed ?? []));
  }
  return heaps.get(file);
}

export function withGuardedHeap(entry: Entry, symbols: Symbols, name: string, onFault: (found: Fault) => void): Entry {
  const heap = heapOf(symbols, name);
  if (!heap) return entry;
  return (frame) => {
    heap.begin();
    try {
      return entry(frame);
    } finally {
      const bytes = heap.end();
      if (bytes !== undefined)
        onFault(fault('memory', OWN_MEMORY, `it took ${bytes} bytes from malloc, and what follows them was written`));
    }
  };
}
