/** A LAPACK written in JavaScript, through the interface of module-interface.ts. */
import { heap } from '../../matgen/matrix/arena.ts';
import type { Complex } from '../../matgen/matrix/complex.ts';
import { isCName } from '../signature/c-interfaces.ts';
import type { Parameter, Routine } from '../signature/routine.ts';
import type { LapackModule, ModuleArgument } from '../support/module-interface.ts';
import { floats, words } from './common/memory.ts';
import {
  Complaints,
  type Entry,
  type Frame,
  type Library,
  LibraryRefused,
  LibraryThrew,
  select,
  type Target,
} from './common/target.ts';
import { answerTo } from './common/tuning.ts';

/** The function that gives an argument's JavaScript form. */
export function reader({ index, role, machine, width, spec }: Parameter): (frame: Frame) => ModuleArgument {
  if (role === 'selector')
    return (frame) =>
      (...parts) =>
        select(frame.selector, parts);
  if (role === 'array' || width === 2 || (role === 'value' && spec.write !== false)) {
    return ({ places }) => {
      const { word, end } = places[index];
      if (machine === 'f64') return heap.subarray(word / 2, end / 2);
      return machine === 'character'
        ? new Uint8Array(heap.buffer, 4 * word, role === 'array' ? 4 * (end - word) : 4)
        : (machine === 'f32' ? floats : words).subarray(word, end);
    };
  }
  return ({ places }) => {
    const { word } = places[index];
    if (machine === 'character') return String.fromCharCode(words[word]);
    if (machine === 'logical') return words[word] !== 0;
    return machine === 'f64' ? heap[word / 2] : machine === 'f32' ? floats[word] : words[word];
  };
}

/** Runs a call of the library, and tells its exceptions from ours. */
export function runScript(call: () => unknown): unknown {
  try {
    return call();
  } catch (error) {
    const isRefusal = error instanceof TypeError || (error instanceof RangeError && !/call stack/.test(error.message));
    throw new (isRefusal ? LibraryRefused : LibraryThrew)(String(error));
  }
}

function bind(implementation: (...args: ModuleArgument[]) => unknown, { parameters, returns }: Routine): Entry {
  const readers = parameters.filter(({ role }) => role !== 'info').map(reader);
  const info = parameters.find(({ role }) => role === 'info');
  return (frame) => {
    const value = runScript(() => implementation(...readers.map((read) => read(frame))));
    if (info && Number.isInteger(value)) words[frame.places[info.index].word] = value as number;
    return returns?.width === 2 ? (value as Complex) : Number(value);
  };
}

export function moduleTarget(module: LapackModule, library: Pick<Library, 'name' | 'kind' | 'files'>): Target {
  const routines = (module.routines ?? module) as Record<string, (...args: ModuleArgument[]) => unknown>;
  const complaints = new Complaints();
  module.connect?.({ xerbla: complaints.report, ilaenv: (ispec) => answerTo(ispec) });
  const text = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);
  return {
    library: {
      ...library,
      name: text(module.name) ?? library.name,
      version: text(module.version) ?? 'unknown',
      integerBits: 32,
    },
    has: (name) => !isCName(name) && typeof routines[name] === 'function',
    bind: (routine) => bind(routines[routine.name], routine),
    takeComplaint: complaints.take,
  };
}
