/** Calls that keep the floating-point state with nothing but C's <fenv.h>, and arithmetic that shows the modes. */
import { type Functions, koffi } from './ffi.ts';
import type { Platform, StateChange } from './platform.ts';

/** In memory, so that no compiler works the probes out beforehand. */
const operands = Float64Array.of(1, 2 ** -60, 2 ** -1022, 2 ** -1060, 0);
const bits = new BigUint64Array(operands.buffer);
const [ONE, SMALL, LEAST_NORMAL, SUBNORMAL, RESULT] = [0, 1, 2, 3, 4];

function probedChanges(): StateChange[] {
  const changes: StateChange[] = [];
  const [one, small] = [operands[ONE], operands[SMALL]];
  const direction =
    one + small > one ? 'upward' : -one - small < -one ? 'downward' : one - small < one ? 'toward zero' : undefined;
  if (direction) changes.push({ part: 'rounding', left: `rounding ${direction}` });
  operands[RESULT] = operands[LEAST_NORMAL] / 3;
  if (bits[RESULT] === 0n) changes.push({ part: 'flushToZero', left: 'flush-to-zero on' });
  if (operands[SUBNORMAL] / small === 0) changes.push({ part: 'denormalsAreZero', left: 'denormals-are-zero on' });
  return changes;
}

/** Room for any system's fenv_t. */
const environment = (): Uint16Array => new Uint16Array(new ArrayBuffer(256));

/** Saves the environment, masks the traps, and tells whether any was on. */
type Hold = (saved: Uint16Array) => boolean;

function holder(c: Functions): Hold {
  const microsofts = process.platform === 'win32' && c('uint32_t _control87(uint32_t, uint32_t)');
  if (microsofts) {
    const MASKS = 0x8001f;
    return (saved) => {
      c('int fegetenv(void *)')?.(saved);
      const masks = Number(microsofts(0, 0)) & MASKS;
      microsofts(MASKS, MASKS);
      return masks !== MASKS;
    };
  }
  const [enabledTraps, hold] = [c('int fegetexcept(void)'), c('int feholdexcept(void *)')];
  return (saved) => {
    const traps = Number(enabledTraps?.() ?? 0) > 0;
    hold?.(saved);
    return traps;
  };
}

/** `read` tells more changes from the bytes of two fenv_t, where their layout is known. */
export function keepingState(
  c: Functions,
  read?: (before: Uint16Array, after: Uint16Array) => StateChange[],
): Pick<Platform, 'restoreState' | 'relayTo'> {
  const [usual, left] = [environment(), environment()];
  c('int fegetenv(void *)')?.(usual);
  const [hold, set] = [holder(c), c('int fesetenv(void *)')];

  function restoreState(): StateChange[] {
    // The probes would spring the traps.
    const traps = hold(left);
    const probed = probedChanges();
    set?.(usual);
    const others = read?.(usual, left) ?? (traps ? [{ part: 'traps', left: 'traps on' } as const] : []);
    return [...probed, ...others.filter(({ part }) => !probed.some((change) => change.part === part))];
  }

  return {
    restoreState,
    relayTo(address, result, types) {
      const routine = koffi.decode(address, koffi.proto(result, [...types]));
      const args: number[] = types.map(() => 0);
      let changes: StateChange[] = [];
      return {
        set(position, value) {
          args[position] = value;
        },
        call() {
          const value = routine(...args);
          changes = restoreState();
          return value;
        },
        changes: () => changes,
      };
    },
  };
}
