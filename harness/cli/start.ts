/** The first thing that the command does: a worker takes as long to start as the rest of us, so it starts now. */
import { Refusal } from '../../matgen/matrix/refusal.ts';
import { killWorkers, startSpareWorker } from '../run/workers/worker-process.ts';
import { mustRestart, restart } from './restart.ts';

const NEEDS_NO_WORKER = /^(list|merge|compare|gen|header|completion|-h|--help|--version|--get-yargs-completions)$/;

export async function start(args: readonly string[]): Promise<void> {
  // Left to itself Node would spend 15 ms on freeing its memory.
  process.once('beforeExit', () => process.exit());
  try {
    if (mustRestart()) {
      process.exitCode = await restart();
      return;
    }
    if (!NEEDS_NO_WORKER.test(args[0] ?? '')) startSpareWorker();
    await (await import('./main.ts')).main(args);
  } catch (error) {
    process.stderr.write(`lapack-check: ${error instanceof Refusal ? error.message : (error as Error).stack}\n`);
    process.exitCode = error instanceof Refusal ? 2 : 3;
  } finally {
    killWorkers();
  }
}
