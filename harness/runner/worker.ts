/** The entry point of a worker process: loads the library, and runs the batches that it is sent. */
import { setFlagsFromString } from 'node:v8';
import { Refusal } from '../../matgen/refusal.ts';
import { saveCodeCache } from '../launcher.ts';
import type { Plan } from '../plan/plan.ts';
import { routineNames } from '../suites/routines.ts';
import { loadTarget } from '../targets/load.ts';
import { mapFile, tieToParent } from '../targets/native/system.ts';
import type { Target } from '../targets/target.ts';
import type { Answers, Reply, Request } from './messages.ts';
import { probe } from './probes.ts';
import { Session } from './session.ts';
import { STATUS_BYTES, STATUS_DESCRIPTOR, StatusWriter } from './status.ts';

tieToParent();
const status = new StatusWriter(mapFile(STATUS_DESCRIPTOR, STATUS_BYTES));
let target: Target;
let batches = 0;
let session: Session;

async function targetFor({ record }: Plan): Promise<Target> {
  if (!record) return target;
  const { recording } = await import('../repro/recorder.ts');
  return recording(target, record.routine, record.file, () => !session.hasFound(record.until));
}

async function answer(request: Request): Promise<Answers[keyof Answers]> {
  if (request.type === 'load') {
    target = await loadTarget(request.target);
    return target.library;
  }
  if (request.type === 'present') return routineNames().filter(target.has);
  if (request.type === 'probe') return probe(target, request.hook, status);
  if (request.plan) session = new Session(await targetFor(request.plan), request.plan, status);
  session.abandoned = request.abandoned;
  for (const [index, item] of request.items.entries()) {
    status.at(index);
    session.run(item);
  }
  return session.drain();
}

/** After the first batch. Code caches, Node's own too, hold only under the flags that they were made with. */
function settleIn(): void {
  saveCodeCache();
  // Every core has a worker already.
  setFlagsFromString('--no-parallel-scavenge');
  // Each test would get its own inlined copy of the call and the checks, which costs more to compile than it saves.
  if (target.library.kind === 'native') setFlagsFromString('--max-inlined-bytecode-size-cumulative=30');
}

const failure = (error: Error): Reply =>
  error instanceof Refusal
    ? { type: 'refusal', message: error.message }
    : { type: 'internal', message: String(error.stack ?? error) };

process.on('message', async (request: Request) => {
  const reply = await answer(request).then((value): Reply => ({ type: 'answer', answer: value }), failure);
  if (request.type === 'run' && batches++ === 0) settleIn();
  process.send?.(reply);
});
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
