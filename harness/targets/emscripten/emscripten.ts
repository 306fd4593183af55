/** A LAPACK compiled by Emscripten. Each call's arguments are copied into its heap with their guards, and back. */
import { basename } from 'node:path';
import { isCName } from '../../signature/c-interfaces.ts';
import type { Routine } from '../../signature/routine.ts';
import { words } from '../common/memory.ts';
import {
  CannotCall,
  Complaints,
  type Entry,
  type Frame,
  LibraryThrew,
  select,
  type Target,
  type TargetOptions,
} from '../common/target.ts';
import { type Exported, type Instance, instantiate } from './instance.ts';

/** What reference XERBLA prints before it stops. */
const XERBLA_MESSAGE = /On entry to (\w+),? +parameter (?:number )? *(\d+)/i;

/** One block of the module's heap, which grows to the largest call so far. */
class Block {
  private start = 0;
  private bytes = 0;
  private refused = Infinity;

  constructor(private readonly instance: Instance) {}

  /** The index of its first word, aligned for any type. */
  reserve(count: number): number {
    const bytes = 4 * count + 16;
    if (bytes > this.bytes && bytes < this.refused) {
      if (this.start) this.instance.exported('_free')?.(this.start);
      try {
        this.start = this.instance.exported('_malloc')?.(bytes) ?? 0;
      } catch {
        this.start = 0;
      }
      this.bytes = this.start ? bytes : 0;
      if (!this.start) this.refused = bytes;
    }
    if (bytes > this.bytes) throw new CannotCall("the module's heap is too small");
    return Math.ceil(this.start / 16) * 4;
  }
}

/** An exception leaves the module's stack pointer where it was, and soon there would be no stack left. */
function stackOf(instance: Instance): { save?: Exported; restore?: Exported } {
  const find = (name: string, newer: string): Exported | undefined =>
    instance.unwrapped(newer) ?? instance.unwrapped(name) ?? instance.exported(name);
  return {
    save: find('stackSave', 'emscripten_stack_get_current'),
    restore: find('stackRestore', '_emscripten_stack_restore'),
  };
}

interface Loaded {
  readonly instance: Instance;
  readonly block: Block;
  /** How often XERBLA has spoken. */
  messages(): number;
}

function bind({ instance, block, messages }: Loaded, symbol: string, routine: Routine): Entry {
  const exported = instance.exported(`_${symbol}`) as Exported;
  // A translation to C takes no lengths of strings, and with assertions it aborts on an argument too many.
  const arity = instance.unwrapped(symbol)?.length;
  const { parameters, returns, precision } = routine;
  const buffer = (): ArrayBufferLike => instance.buffer() as ArrayBufferLike;
  const numbersAt = (pointer: number, count: number): number[] => [
    ...new (precision.single ? Float32Array : Float64Array)(buffer() as ArrayBuffer, pointer, count),
  ];
  const lengths = parameters.filter(({ machine }) => machine === 'character').map(() => 1);
  const selector = parameters.find(({ role }) => role === 'selector');
  const stack = stackOf(instance);
  let current: Frame | undefined;
  let callback = 0;
  try {
    const count = (precision.complex ? 1 : 2) + (selector?.spec.pencil ? 1 : 0);
    const ask: Exported = (...pointers) =>
      Number(
        select(
          current?.selector,
          pointers.flatMap((pointer) => numbersAt(pointer, precision.complex ? 2 : 1)),
        ),
      );
    const addFunction = instance.exported('addFunction') as ((ask: Exported, type: string) => number) | undefined;
    if (selector) callback = addFunction?.(ask, 'i'.repeat(count + 1)) ?? 0;
  } catch {
    // The module was built without room for callbacks.
  }

  return (frame) => {
    if (frame.selector && !callback) throw new CannotCall('the module takes no callbacks');
    current = frame;
    const { places } = frame;
    const result = block.reserve(places.reduce((sum, { first, end }) => sum + end - first + 8, 4));
    let heap = new Int32Array(buffer());
    let next = result + 4;
    const starts = places.map(({ first, end }) => {
      const start = ((next + 3) & ~3) + (first & 3);
      heap.set(words.subarray(first, end), start);
      next = start + end - first;
      return start;
    });
    const pointers = places.map(({ word, first }, k) =>
      k === selector?.index ? callback : 4 * (starts[k] + word - first),
    );
    const args = [...(returns?.width === 2 ? [4 * result] : []), ...pointers, ...lengths].slice(0, arity);
    const [top, spoken] = [stack.save?.(), messages()];
    let value = 0;
    try {
      value = exported(...args);
    } catch (error) {
      if (top !== undefined) stack.restore?.(top);
      const isExit = (error as Error | undefined)?.name === 'ExitStatus';
      const how = isExit ? (error as Error).message : String(error).split('\n')[0].slice(0, 200);
      if (!isExit || messages() === spoken) throw new LibraryThrew(how);
    }
    heap = new Int32Array(buffer());
    for (const [k, { first, end }] of places.entries())
      words.set(heap.subarray(starts[k], starts[k] + end - first), first);
    if (returns?.width !== 2) return value;
    const [re, im] = numbersAt(4 * result, 2);
    return { re, im };
  };
}

export async function loadEmscripten(file: string, source: string, options: TargetOptions): Promise<Target> {
  const complaints = new Complaints();
  let messages = 0;
  const instance = await instantiate(file, source, (line) => {
    const [, routine, position] = XERBLA_MESSAGE.exec(line) ?? [];
    if (!routine) return;
    messages++;
    complaints.report(routine, Number(position));
  });
  if (!instance.exported('_malloc'))
    throw new Error('an Emscripten module must export malloc: add _malloc and _free to -sEXPORTED_FUNCTIONS');
  if (!instance.buffer()) throw new Error('its memory cannot be found: add HEAPU8 to -sEXPORTED_RUNTIME_METHODS');
  const suffixes = options.symbolSuffix === undefined ? ['_', '', '__'] : [options.symbolSuffix];
  const symbolOf = (name: string): string | undefined =>
    suffixes
      .map((suffix) => `${options.symbolPrefix ?? ''}${name}${suffix}`)
      .find((own) => instance.exported(`_${own}`));
  const loaded = { instance, block: new Block(instance), messages: () => messages };
  return {
    library: { name: basename(file), version: 'unknown', integerBits: 32, files: [file], kind: 'emscripten' },
    has: (name) => !isCName(name) && symbolOf(name) !== undefined,
    bind: (routine) => bind(loaded, symbolOf(routine.name) as string, routine),
    takeComplaint: complaints.take,
  };
}
