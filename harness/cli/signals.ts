/** What Ctrl-C, SIGTERM and a closed terminal do. The exit code is always 128 plus the signal's number. */
import { constants } from 'node:os';
import { killWorkers } from '../run/workers/worker-process.ts';
import { now } from '../support/clock.ts';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
type Signal = (typeof SIGNALS)[number];

/** npx and timeout pass on a signal that has reached us already. One that follows this soon is that copy. */
const ECHO_SECONDS = 0.5;

const exitCodeOf = (signal: Signal): number => 128 + constants.signals[signal];

let running: AbortController | undefined;

export function endOnSignals(): void {
  let firstAt: number | undefined;
  for (const signal of SIGNALS) {
    process.on(signal, () => {
      firstAt ??= now();
      if (running && now() - firstAt < ECHO_SECONDS) return running.abort(signal);
      killWorkers();
      if (process.stderr.isTTY) process.stderr.write('\n');
      process.exit(exitCodeOf(signal));
    });
  }
}

/** While `work` goes on, a first signal only asks it to finish. A second one ends the process. */
export async function interruptibly(work: (interrupt: AbortSignal) => Promise<void>): Promise<void> {
  running = new AbortController();
  const { signal } = running;
  try {
    await work(signal);
  } catch (error) {
    if (!signal.aborted) throw error;
    process.stderr.write(`lapack-check: interrupted by ${signal.reason} before a report could be written\n`);
  } finally {
    running = undefined;
  }
  if (signal.aborted) process.exitCode = exitCodeOf(signal.reason);
}
