/** Chooses the platform. Nothing outside this folder asks which it is. */
import { linux } from './linux.ts';
import type { Platform } from './platform.ts';
import { macos } from './posix.ts';
import { windows } from './windows.ts';
import { withMachineCode } from './x64.ts';

export { koffi } from './ffi.ts';

function chosen(): Platform {
  if (process.platform === 'win32') return windows();
  const system = process.platform === 'darwin' ? macos() : linux();
  // Takes the paths that other processors and systems take: no machine code and no shared memory.
  if (process.env.LAPACK_CHECK_PORTABLE) return { ...system, mapFile: undefined };
  return process.platform === 'linux' && process.arch === 'x64' ? withMachineCode(system) : system;
}

export const platform: Platform = chosen();
