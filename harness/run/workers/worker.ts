/** The entry point of a worker process: loads the library, and runs the batches that it is sent. */
import { readSync, writeFileSync } from 'node:fs';
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import * as catalog from '../../suites/routines.ts';
import { now } from '../../support/clock.ts';
import type { Target } from '../../targets/common/target.ts';
import { loadTarget } from '../../targets/load.ts';
import { platform } from '../../targets/native/platform/index.ts';
import { probe } from '../cases/probes.ts';
import { recording } from '../cases/recorder.ts';
import { Session } from '../cases/session.ts';
import { Climber } from '../climb/climb.ts';
import type { Plan } from '../plan/plan.ts';
import { type Answers, CHANNEL_DESCRIPTOR, lineOf, lineReader, type Reply, type Request } from './messages.ts';
import { STATUS_BYTES, STATUS_DESCRIPTOR, StatusWriter } from './status.ts';
import { surviving } from './survival.ts';

/** Costs are guesses, and a batch that goes on for longer than this would leave the other workers idle at the end. */
const LONGEST_BATCH_SECONDS = 0.2;

platform.tieToParent?.();
const status = new StatusWriter(platform.mapFile?.(STATUS_DESCRIPTOR, STATUS_BYTES));
let target: Target;
let session: Session;
let climber: Climber;
let exits = false;

const targetFor = ({ record }: Plan): Target =>
  record ? recording(target, record.routine, record.file, () => !session.hasFound(record.until)) : target;

async function answer(request: Request): Promise<Answers[keyof Answers]> {
  if (request.type === 'load') {
    exits = request.target.exits ?? false;
    target = await loadTarget(request.target, catalog);
    return target.library;
  }
  if (request.type === 'present') return catalog.routineNames.filter(target.has);
  if (request.type === 'probe') return probe(target, request.hook, status);
  if (request.plan) target.beginTests?.();
  if (request.type === 'climb') {
    if (request.plan) climber = new Climber(target, request.plan, status);
    const stretch = climber.stretch(request.climb, LONGEST_BATCH_SECONDS, request.fatal);
    return { ...stretch, tally: { ...stretch.tally, reached: target.reached?.() ?? [] } };
  }
  if (request.plan) session = new Session(targetFor(request.plan), request.plan, status);
  session.givenUp = request.givenUp;
  if (request.survive && session.observer === status && platform.crashCatcher)
    session.observer = surviving(status, platform.crashCatcher);
  const deadline = now() + LONGEST_BATCH_SECONDS;
  let done = 0;
  while (done < request.items.length && (done === 0 || now() < deadline)) {
    status.at(done);
    session.run(request.items[done++]);
  }
  return { tally: { ...session.drain(), reached: target.reached?.() ?? [] }, done };
}

const failure = (error: Error): Reply =>
  error instanceof Refusal
    ? { type: 'refusal', message: error.message }
    : { type: 'internal', message: String(error.stack ?? error) };

function receive(buffer: Buffer): number {
  for (;;) {
    try {
      return readSync(CHANNEL_DESCRIPTOR, buffer);
    } catch (error) {
      // A library may have signals of its own, such as a profiler's.
      if ((error as NodeJS.ErrnoException).code !== 'EINTR') throw error;
    }
  }
}

/** Blocking reads spare each worker the loading of Node's streams, a fifth of its start. */
async function serve(): Promise<void> {
  const buffer = Buffer.allocUnsafe(1 << 16);
  const requestsIn = lineReader<Request>();
  for (let size = 1; size > 0; ) {
    size = receive(buffer);
    for (const request of requestsIn(buffer.subarray(0, size))) {
      const reply = await answer(request).then((value): Reply => ({ type: 'answer', answer: value }), failure);
      writeFileSync(CHANNEL_DESCRIPTOR, lineOf(reply));
    }
  }
}

// The parent is gone. An ordinary exit would run the library's destructors, which may hang.
serve().finally(() => (exits ? process.exit() : process.kill(process.pid, 'SIGKILL')));
