/** A routine's arguments and value in the Fortran ABI. */
import type { Parameter, Routine } from '../../signature/routine.ts';
import { type Entry, type Frame, select } from '../common/target.ts';
import type { Symbols } from './conventions.ts';
import { memoryStart } from './fences.ts';
import { shielded } from './hooks.ts';
import { koffi, platform } from './platform/index.ts';
import type { ResultType, StateChange } from './platform/platform.ts';
import { endIfLasting } from './state.ts';

/** The SELECT function of a routine, which asks the frame that is being called. */
function selectorAddress(routine: Routine, parameter: Parameter, current: () => Frame | undefined): bigint {
  const { complex, single } = routine.precision;
  const count = (complex ? 1 : 2) + (parameter.spec.pencil ? 1 : 0);
  const read = (pointer: bigint): number[] =>
    Array.from(koffi.decode(pointer, single ? 'float' : 'double', complex ? 2 : 1));
  const ask = (...pointers: bigint[]): number => Number(select(current()?.selector, pointers.flatMap(read)));
  return shielded(koffi.register(ask, koffi.pointer(koffi.proto('int64_t', Array(count).fill('void *')))));
}

function resultType({ returns }: Routine, f2c: boolean): ResultType {
  if (!returns) return 'void';
  if (returns.machine !== 'f64' && returns.machine !== 'f32') return 'int32_t';
  const type = returns.machine === 'f64' || (f2c && returns.width === 1) ? 'double' : 'float';
  return returns.width === 2 ? koffi.struct({ re: type, im: type }) : type;
}

/** `onChange` is told what a call has changed of the processor's state. */
export function bind(
  symbols: Symbols,
  routine: Routine,
  f2c: boolean,
  onChange: (changes: readonly StateChange[]) => void,
): Entry {
  const { parameters, returns } = routine;
  // f2c returns a complex value through a first argument; gfortran passes the length of each string last.
  const result =
    f2c && returns?.width === 2
      ? new (returns.machine === 'f64' ? Float64Array : Float32Array)(new ArrayBuffer(128))
      : undefined;
  const skip = result ? 1 : 0;
  const count = skip + parameters.length + parameters.filter(({ machine }) => machine === 'character').length;
  const relay = platform.relayTo(
    symbols.address(routine.name) as bigint,
    result ? 'void' : resultType(routine, f2c),
    count,
  );
  if (result) relay.set(0, Number(koffi.address(result)));
  for (let k = skip + parameters.length; k < count; k++) relay.set(k, 1);
  const selector = parameters.find(({ role }) => role === 'selector');
  let current: Frame | undefined;
  const callback = selector ? Number(selectorAddress(routine, selector, () => current)) : 0;
  // A scalar lies in the same cell at every call.
  let moving: readonly Parameter[] = parameters.filter((parameter) => parameter !== selector);
  const arrays = parameters.filter(({ role }) => role === 'array');
  if (selector) relay.set(skip + selector.index, callback);
  return (frame) => {
    current = frame;
    for (let k = 0; k < moving.length; k++)
      relay.set(skip + moving[k].index, memoryStart + 4 * frame.places[moving[k].index].word);
    moving = arrays;
    const value = relay.call() as ReturnType<Entry>;
    const changes = relay.changes();
    if (changes.length > 0) {
      endIfLasting(changes);
      onChange(changes);
    }
    return result ? { re: result[0], im: result[1] } : value;
  };
}
