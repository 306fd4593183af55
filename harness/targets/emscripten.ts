/** A LAPACK compiled by Emscripten. Each call's arguments are copied into its heap with their guards, and back. */
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isCName } from '../signature/c-interfaces.ts';
import type { Routine } from '../signature/routine.ts';
import { v8 } from '../support/v8.ts';
import { words } from './common/memory.ts';
import {
  CannotCall,
  type Entry,
  type Frame,
  LibraryThrew,
  select,
  type Target,
  type TargetOptions,
} from './common/target.ts';

type Exported = (...args: number[]) => number;

interface Instance {
  readonly HEAPU8?: Uint8Array;
  readonly _malloc?: Exported;
  readonly _free?: Exported;
  readonly addFunction?: (callback: Exported, signature: string) => number;
  readonly stackSave?: Exported;
  readonly stackRestore?: Exported;
  readonly Runtime?: Pick<Instance, 'stackSave' | 'stackRestore'>;
  readonly [symbol: string]: unknown;
}

export const isEmscripten = (source: string): boolean =>
  /ENVIRONMENT_IS_(NODE|WEB)|wasmBinaryFile/.test(source) && source.includes('HEAPU8');

/** Handles the three shapes of output: a script that fills in `Module`, a CommonJS factory, and an ES module factory. */
async function instantiate(file: string, source: string): Promise<Instance> {
  const binary = [...source.matchAll(/["']([\w.-]+\.wasm)["']/g)]
    .map(([, name]) => join(dirname(file), name))
    .find(existsSync);
  const settings: Record<string, unknown> = { noInitialRun: true, wasmBinary: binary && readFileSync(binary) };
  const ready = new Promise((resolve, reject) =>
    Object.assign(settings, { onRuntimeInitialized: resolve, onAbort: reject }),
  );
  ready.catch(() => {});
  // V8 would compile all of an asm.js module at once, which for a LAPACK takes ten times as long as most runs.
  v8().setFlagsFromString('--no-validate-asm');
  let exported: unknown;
  if (/\bimport\.meta\b|^export default /m.test(source)) exported = (await import(pathToFileURL(file).href)).default;
  else {
    const module = { exports: {} };
    const script = new Function('Module', 'require', 'module', 'exports', '__dirname', '__filename', source);
    script(settings, createRequire(file), module, module.exports, dirname(file), file);
    exported = module.exports;
  }
  if (typeof exported === 'function') return exported(settings);
  await ready;
  return settings as Instance;
}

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
      if (this.start) this.instance._free?.(this.start);
      try {
        this.start = this.instance._malloc?.(bytes) ?? 0;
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

function bind(instance: Instance, block: Block, exported: Exported, routine: Routine): Entry {
  const { parameters, returns, precision } = routine;
  // The heap's buffer is replaced when it grows.
  const buffer = (): ArrayBufferLike => (instance.HEAPU8 as Uint8Array).buffer;
  const numbersAt = (pointer: number, count: number): number[] => [
    ...new (precision.single ? Float32Array : Float64Array)(buffer() as ArrayBuffer, pointer, count),
  ];
  const lengths = parameters.filter(({ machine }) => machine === 'character').map(() => 1);
  const selector = parameters.find(({ role }) => role === 'selector');
  const stack = instance.stackSave ? instance : instance.Runtime;
  let current: Frame | undefined;
  let callback = 0;
  try {
    const arity = (precision.complex ? 1 : 2) + (selector?.spec.pencil ? 1 : 0);
    const ask: Exported = (...pointers) =>
      Number(
        select(
          current?.selector,
          pointers.flatMap((pointer) => numbersAt(pointer, precision.complex ? 2 : 1)),
        ),
      );
    if (selector) callback = instance.addFunction?.(ask, 'i'.repeat(arity + 1)) ?? 0;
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
    const top = stack?.stackSave?.();
    let value: number;
    try {
      value = exported(...(returns?.width === 2 ? [4 * result] : []), ...pointers, ...lengths);
    } catch (error) {
      if (top !== undefined) stack?.stackRestore?.(top);
      throw new LibraryThrew(String(error).split('\n')[0].slice(0, 200));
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
  const instance = await instantiate(file, source);
  if (!instance.HEAPU8 || !instance._malloc) throw new Error('an Emscripten module must export HEAPU8 and _malloc');
  const suffixes = options.symbolSuffix === undefined ? ['_', '', '__'] : [options.symbolSuffix];
  const find = (name: string): Exported | undefined =>
    suffixes
      .map((suffix) => instance[`_${options.symbolPrefix ?? ''}${name}${suffix}`])
      .find((found): found is Exported => typeof found === 'function');
  const block = new Block(instance);
  return {
    library: { name: basename(file), version: 'unknown', integerBits: 32, files: [file], kind: 'emscripten' },
    has: (name) => !isCName(name) && find(name) !== undefined,
    bind: (routine) => bind(instance, block, find(routine.name) as Exported, routine),
    takeComplaint: () => undefined,
  };
}
