/** Chooses the platform. Nothing outside this folder asks which it is. */
import { linux } from './linux.ts';
import type { Platform } from './platform.ts';
import { macos } from './posix.ts';
import { windows } from './windows.ts';
import { withMachineCode } from './with-machine-code.ts';

export { koffi } from './ffi.ts';

function chosen(): Platform {
  const system = process.platform === 'win32' ? windows() : process.platform === 'darwin' ? macos() : linux();
  // Takes the paths that other processors and systems take: no machine code and no shared memory.
  return process.env.LAPACK_CHECK_PORTABLE ? { ...system, mapFile: undefined } : withMachineCode(system);
}

export const platform: Platform = chosen();
