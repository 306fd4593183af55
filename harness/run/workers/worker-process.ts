/** A worker process as its parent sees it: one request at a time, which is answered or ends in the worker's death. */
import { type ChildProcess, spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import { now } from '../../support/clock.ts';
import { pause } from '../../support/files.ts';
import { Death } from './deaths.ts';
import { signalOf } from './exceptions.ts';
import { Launch } from './launch.ts';
import { type Answers, CHANNEL_DESCRIPTOR, lineOf, lineReader, type Reply, type Request } from './messages.ts';
import { ScratchFile, Transcript } from './scratch-files.ts';
import { readStatus, STATUS_BYTES } from './status.ts';

/** Seconds without progress outside the library, on top of a call's own patience, after which a worker is stuck. */
const OWN_PATIENCE = 120;

/** Seconds that a worker which uses no processor time, as in a deadlock, gets on top of twice its patience. */
const IDLE_PATIENCE = 40;

/** The share of a processor that a worker is taken to get, where the system does not tell its time. */
const ASSUMED_SHARE = 0.25;

/** Seconds that a worker gets to write its library's coverage counts. */
const EXIT_PATIENCE = 20;

/** The state of a process and its processor time, where Linux tells them. */
function processOf(pid: number | undefined): { ended: boolean; seconds: number } | undefined {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'latin1').replace(/.*\) /s, '').split(' ');
    return { ended: fields[0] === 'Z', seconds: (Number(fields[11]) + Number(fields[12])) / 100 };
  } catch {
    return undefined;
  }
}

const alive = new Set<WorkerProcess>();

export function killWorkers(): void {
  for (const worker of alive) worker.kill();
}
process.on('exit', killWorkers);

export class WorkerProcess {
  private readonly child: ChildProcess;
  private readonly channel: Socket | undefined;
  private readonly status = new ScratchFile(STATUS_BYTES);
  private readonly transcript = new Transcript();
  private busy = false;
  private hungFor: number | undefined;
  private death: Death | undefined;
  private settle: (result: Reply | Death) => void = () => {};

  /** In seconds. It takes the place of each call's own patience. */
  timeout: number | undefined;
  /** Set once the library has hung many times: the smallest calls then get a quarter of their patience. */
  hurried = false;

  /** What it printed during the last request. */
  printed = '';

  constructor(public launch: Launch) {
    const [node, ...args] = launch.command();
    const { appending } = this.transcript;
    this.child = spawn(node, args, {
      stdio: ['ignore', appending, appending, 'pipe', this.status.descriptor],
      env: launch.environment,
    });
    this.channel = this.child.stdio?.[CHANNEL_DESCRIPTOR] as Socket | undefined;
    alive.add(this);
    const repliesIn = lineReader<Reply>();
    this.channel?.on('data', (data: Buffer) => {
      for (const reply of repliesIn(data)) this.settle(reply);
    });
    // A failed send is followed by 'close', and so is a failed start.
    this.child.on('error', () => {});
    this.channel?.on('error', () => {});
    this.child.on('close', (code, signal) => {
      alive.delete(this);
      this.printed = this.transcript.take();
      this.death = new Death(
        readStatus(this.status.descriptor),
        this.hungFor,
        signal ?? signalOf(code),
        code,
        this.printed,
      );
      this.status.close();
      this.transcript.close();
      this.settle(this.death);
    });
  }

  /** Waits without yielding, since our own process may be about to end. */
  private letExit(): void {
    this.channel?.destroy();
    const deadline = now() + EXIT_PATIENCE;
    while (processOf(this.child.pid)?.ended === false && now() < deadline) pause(5);
  }

  kill(): void {
    if (this.launch.target.exits && !this.busy && !this.death) this.letExit();
    this.child.kill('SIGKILL');
  }

  /** Kills the worker when its status has stood still for too long. */
  private watchdog(): NodeJS.Timeout {
    const interval = 0.1;
    let step = -1;
    // Ticks are counted, not clock time, so that a suspended run does not wake up to a false hang.
    let ticks = 0;
    let busyAtFirst: number | undefined;
    return setInterval(() => {
      if (this.death) return;
      this.transcript.limit();
      const { inside, patience, step: latest } = readStatus(this.status.descriptor);
      ticks = latest === step ? ticks + 1 : 0;
      step = latest;
      if (ticks === 0) return;
      const busy = processOf(this.child.pid)?.seconds;
      if (ticks === 1) busyAtFirst = busy;
      const waited = ticks * interval;
      const own = this.hurried && patience > 1 && patience < 4 ? patience / 4 : patience;
      const limit = inside ? (this.timeout ?? own) : OWN_PATIENCE + 10 * Math.max(patience, this.timeout ?? 0);
      // On a crowded machine a worker waits for its turn, which is no hang.
      const used = busy === undefined ? waited * ASSUMED_SHARE : busy - (busyAtFirst ?? 0);
      const worked = this.timeout === undefined ? used : waited;
      if (waited < limit || (worked < limit && waited < IDLE_PATIENCE + 2 * limit)) return;
      this.hungFor = limit;
      this.kill();
    }, 1000 * interval);
  }

  async ask<R extends Request>(request: R): Promise<Answers[R['type']] | Death> {
    if (this.death) return this.death;
    this.busy = true;
    const watchdog = this.watchdog();
    const result = await new Promise<Reply | Death>((settle) => {
      this.settle = settle;
      this.channel?.write(lineOf(request));
    });
    clearInterval(watchdog);
    this.busy = false;
    if (result instanceof Death) return result;
    if (!this.death) this.printed = this.transcript.take();
    const reply = request.type === 'load' ? this.launch.inUsersTerms(result) : result;
    if (reply.type === 'answer') return reply.answer as Answers[R['type']];
    throw reply.type === 'refusal' ? new Refusal(reply.message) : new Error(`in a worker: ${reply.message}`);
  }
}

let spare: WorkerProcess | undefined;

export function startSpareWorker(): void {
  spare = new WorkerProcess(new Launch({}));
}

export function takeWorker(launch: Launch, timeout: number | undefined): WorkerProcess {
  // The spare was started before anyone knew that a sanitizer must be loaded first.
  const first = launch.instruments.preload ?? launch.instruments.heapChecker;
  if (first) spare?.kill();
  const worker = spare && !first ? spare : new WorkerProcess(launch);
  spare = undefined;
  worker.launch = launch;
  worker.timeout = timeout;
  return worker;
}
