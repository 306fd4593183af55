/** Node surrounds a WebAssembly memory with 10 GiB of closed addresses. Under `ulimit -v` it must be started without them. */
import { spawn } from 'node:child_process';
import { constants } from 'node:os';
import { addressSpaceLimit } from '../../matgen/matrix/address-space.ts';

const FLAG = '--disable-wasm-trap-handler';
/** Those 10 GiB, Node itself, and a library's buffers. */
const AMPLE = 14 * 2 ** 30;

export const mustRestart = (): boolean =>
  addressSpaceLimit() < AMPLE &&
  process.allowedNodeEnvironmentFlags.has(FLAG) &&
  !process.env.NODE_OPTIONS?.includes(FLAG);

/** Runs this command again with the flag, which its workers inherit, and gives its exit code. */
export function restart(): Promise<number> {
  const env = { ...process.env, NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} ${FLAG}` };
  const child = spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1)], { stdio: 'inherit', env });
  // A terminal sends its SIGINT to the child too, and a second one would end that without a report.
  process.on('SIGINT', () => {});
  for (const signal of ['SIGTERM', 'SIGHUP'] as const) process.on(signal, () => child.kill(signal));
  return new Promise((resolve, reject) => {
    child.on('error', reject);
    child.on('close', (code, signal) => resolve(code ?? 128 + constants.signals[signal ?? 'SIGKILL']));
  });
}
