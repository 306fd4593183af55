/** What Ctrl-C, SIGTERM and a closed terminal do. The exit code is 128 plus the signal's number. */
import { constants } from 'node:os';
import { killWorkers } from '../run/workers/worker-process.ts';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
type Signal = (typeof SIGNALS)[number];

/** npx and timeout pass on a signal that has reached us already. One that follows this soon is that copy. */
const ECHO_MILLISECONDS = 400;

const exitCodeOf = (signal: Signal): number => 128 + constants.signals[signal];

let running: AbortController | undefined;

export function endOnSignals(): void {
  for (const signal of SIGNALS) {
    process.on(signal, () => {
      if (running) return running.abort(signal);
      killWorkers();
      if (process.stderr.isTTY) process.stderr.write('\n');
      process.exit(exitCodeOf(signal));
    });
  }
}

/** A first signal cuts `work` short, and `finish` still gets its result. A second one ends the process. */
export async function interruptibly<T>(
  work: (interrupt: AbortSignal) => Promise<T>,
  finish: (result: T) => Promise<number>,
): Promise<void> {
  running = new AbortController();
  const { signal } = running;
  // A handler cannot run while a write blocks, so the second signal is left to the system.
  const released = new Promise<void>((release) => {
    signal.addEventListener('abort', () => setTimeout(release, ECHO_MILLISECONDS));
  }).then(() => {
    for (const name of SIGNALS) process.removeAllListeners(name);
  });
  try {
    const result = await work(signal);
    if (signal.aborted) await released;
    process.exitCode = await finish(result);
  } catch (error) {
    if (!signal.aborted) throw error;
    process.stderr.write(`lapack-check: interrupted by ${signal.reason} before a report could be written\n`);
  } finally {
    running = undefined;
  }
  if (signal.aborted) process.exitCode = exitCodeOf(signal.reason);
}
