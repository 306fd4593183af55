/** How C passes a complex number by value, in terms of the arguments that a relay takes. */
import type { Slot } from '../../signature/abi.ts';
import type { Machine } from '../../signature/routine.ts';
import { CannotCall } from '../common/target.ts';

/** A `piece` is the number that lies so many words into the argument's cell. */
export type Passed = Slot & { readonly piece?: { readonly machine: Machine; readonly word: number } };

export function inPieces(slot: Slot): Passed[] {
  if (slot.by !== 'value' || slot.parameter.width === 1) return [slot];
  const { parameter } = slot;
  const { machine } = parameter;
  const isSingle = machine === 'f32';
  const parts = [0, isSingle ? 1 : 2].map((word) => ({ ...slot, piece: { machine, word } }));
  if (process.arch === 'arm64') return parts;
  if (process.arch === 'x64' && process.platform !== 'win32')
    return isSingle ? [{ ...slot, piece: { machine: 'f64', word: 0 } }] : parts;
  // Windows passes 16 bytes by address, and 8 as an integer that is too wide for a relay.
  if (process.arch === 'x64' && !isSingle) return [{ by: 'address', parameter }];
  throw new CannotCall();
}
