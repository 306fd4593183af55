/** A worker process as its parent sees it: one request at a time, which is answered or ends in the worker's death. */
import { type ChildProcess, spawn } from 'node:child_process';
import { closeSync, existsSync, ftruncateSync, openSync, readFileSync, rmSync } from 'node:fs';
import type { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import { engineEnvironment, engineFlags } from './engine.ts';
import { type Answers, CHANNEL_DESCRIPTOR, lineOf, lineReader, type Reply, type Request } from './messages.ts';
import { readStatus, STATUS_BYTES, type Status } from './status.ts';

/** From dist/, or from here when tests run the source. */
const script = ['./worker.js', '../../../dist/worker.js']
  .map((path) => fileURLToPath(new URL(path, import.meta.url)))
  .find(existsSync);

const KEPT_OUTPUT = 600;
/** Seconds without progress outside the library, on top of a call's own patience, after which a worker is stuck. */
const OWN_PATIENCE = 120;

/** Seconds that a worker which uses no processor time, as in a deadlock, gets on top of twice its patience. */
const IDLE_PATIENCE = 40;

/** The processor time of a process, where Linux tells it. */
function processorSeconds(pid: number | undefined): number | undefined {
  try {
    const [user, system] = readFileSync(`/proc/${pid}/stat`, 'latin1').replace(/.*\) /s, '').split(' ').slice(11, 13);
    return (Number(user) + Number(system)) / 100;
  } catch {
    return undefined;
  }
}

export class Death {
  constructor(
    readonly status: Status,
    /** Set if we killed it for making no progress in this many seconds. */
    readonly hungFor: number | undefined,
    readonly signal: string | null,
    readonly code: number | null,
    /** The end of what it printed during the request. */
    readonly output: string,
  ) {}

  toString(): string {
    const ended = this.signal
      ? `the process was killed by ${this.signal}`
      : `the process exited with status ${this.code}`;
    const how = this.hungFor === undefined ? ended : `it had not returned after ${this.hungFor} s`;
    return this.output ? `${how}; it printed: ${this.output}` : how;
  }
}

const alive = new Set<WorkerProcess>();
let made = 0;

export function killWorkers(): void {
  for (const worker of alive) worker.kill();
}
process.on('exit', killWorkers);

function openStatusFile(): { descriptor: number; path: string } {
  const path = join(tmpdir(), `lapack-check-${process.pid}-${made++}-${Date.now()}`);
  try {
    const descriptor = openSync(path, 'wx+', 0o600);
    ftruncateSync(descriptor, STATUS_BYTES);
    if (process.platform !== 'win32') rmSync(path);
    return { descriptor, path };
  } catch (error) {
    throw new Refusal(`cannot write in the temporary folder ${tmpdir()} (set TMPDIR): ${(error as Error).message}`);
  }
}

export class WorkerProcess {
  private readonly child: ChildProcess;
  private readonly channel: Socket | undefined;
  private readonly descriptor: number;
  private output = '';
  private hungFor: number | undefined;
  private death: Death | undefined;
  private settle: (result: Reply | Death) => void = () => {};

  /** In seconds. It takes the place of each call's own patience. */
  timeout: number | undefined;
  /** Set once the library has hung many times: the smallest calls then get a quarter of their patience. */
  hurried = false;

  constructor() {
    if (!script) throw new Error('dist/worker.js is missing');
    const { descriptor, path } = openStatusFile();
    this.descriptor = descriptor;
    // Every core has a worker already. Two threads each still take a library down its threaded paths.
    const env = {
      OMP_NUM_THREADS: '2',
      OPENBLAS_THREAD_TIMEOUT: '12',
      GFORTRAN_UNBUFFERED_PRECONNECTED: 'y',
      ...engineEnvironment,
      ...process.env,
      // Node reads these certificates at every start, and a worker has no use for them.
      NODE_EXTRA_CA_CERTS: undefined,
    };
    this.child = spawn(process.execPath, [...engineFlags, script], {
      stdio: ['ignore', 'pipe', 'pipe', 'pipe', descriptor],
      env,
    });
    this.channel = this.child.stdio?.[CHANNEL_DESCRIPTOR] as Socket | undefined;
    alive.add(this);
    for (const stream of [this.child.stdout, this.child.stderr]) {
      stream?.on('data', (data: Buffer) => {
        this.output = (this.output + data.toString('utf8', Math.max(0, data.length - KEPT_OUTPUT))).slice(-KEPT_OUTPUT);
      });
    }
    const repliesIn = lineReader<Reply>();
    this.channel?.on('data', (data: Buffer) => {
      for (const reply of repliesIn(data)) this.settle(reply);
    });
    // A failed send is followed by 'close', and so is a failed start.
    this.child.on('error', () => {});
    this.channel?.on('error', () => {});
    this.child.on('close', (code, signal) => {
      alive.delete(this);
      this.death = new Death(
        readStatus(descriptor),
        this.hungFor,
        signal,
        code,
        this.output.replace(/\s+/g, ' ').trim(),
      );
      closeSync(descriptor);
      if (process.platform === 'win32') rmSync(path, { force: true });
      this.settle(this.death);
    });
  }

  kill(): void {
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
      const { inside, patience, step: now } = readStatus(this.descriptor);
      ticks = now === step ? ticks + 1 : 0;
      step = now;
      if (ticks === 0) return;
      const busy = processorSeconds(this.child.pid);
      if (ticks === 1) busyAtFirst = busy;
      const waited = ticks * interval;
      const own = this.hurried && patience > 1 && patience < 4 ? patience / 4 : patience;
      const limit = inside ? (this.timeout ?? own) : OWN_PATIENCE + 10 * Math.max(patience, this.timeout ?? 0);
      // On a crowded machine a worker waits for its turn, which is no hang.
      const worked = this.timeout !== undefined || busy === undefined ? waited : busy - (busyAtFirst ?? 0);
      if (waited < limit || (worked < limit && waited < IDLE_PATIENCE + 2 * limit)) return;
      this.hungFor = limit;
      this.kill();
    }, 1000 * interval);
  }

  async ask<R extends Request>(request: R): Promise<Answers[R['type']] | Death> {
    if (this.death) return this.death;
    this.output = '';
    const watchdog = this.watchdog();
    const result = await new Promise<Reply | Death>((settle) => {
      this.settle = settle;
      this.channel?.write(lineOf(request));
    });
    clearInterval(watchdog);
    if (result instanceof Death) return result;
    if (result.type === 'answer') return result.answer as Answers[R['type']];
    throw result.type === 'refusal' ? new Refusal(result.message) : new Error(`in a worker: ${result.message}`);
  }
}

let spare: WorkerProcess | undefined;

export function startSpareWorker(): void {
  spare = new WorkerProcess();
}

export function takeWorker(timeout: number | undefined): WorkerProcess {
  const worker = spare ?? new WorkerProcess();
  spare = undefined;
  worker.timeout = timeout;
  return worker;
}
