/** `--debug`: runs one case again in a worker that gdb or valgrind has started. Nothing watches the time. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Refusal } from '../../matgen/matrix/refusal.ts';
import { type RunOptions, targetOf } from '../input/options.ts';
import { readInputs, readUserMatrices } from '../input/read-inputs.ts';
import { makePlan } from '../run/plan/make-plan.ts';
import { parseCaseId } from '../run/plan/replay.ts';
import { Schedule } from '../run/plan/schedule.ts';
import { Launch } from '../run/workers/launch.ts';
import { CHANNEL_DESCRIPTOR, lineOf, lineReader, type Reply, type Request } from '../run/workers/messages.ts';
import { ScratchFile, Transcript } from '../run/workers/scratch-files.ts';
import { STATUS_BYTES } from '../run/workers/status.ts';
import { symbolIn } from '../targets/common/dialect.ts';
import type { Library } from '../targets/common/target.ts';

export const debuggers = ['gdb', 'valgrind'] as const;
export type Debugger = (typeof debuggers)[number];

const LOG_DESCRIPTOR = 5;
const MOST_BREAKPOINTS = 20;

/** Memcheck marks our memory byte by byte, which for all 4 GiB takes minutes, and one case gains nothing from compiling. */
const UNDER_VALGRIND = ['--wasm-max-mem-pages=4096', '--no-opt', '--no-sparkplug'];

/** Refuses before the ordinary run what would fail after it. */
export function checkDebugging(tool: Debugger, options: RunOptions): void {
  if (options.case === undefined)
    throw new Refusal(`--debug ${tool} takes one case: add it to the replay command of a finding, which has --case`);
  if (options.files?.includes('-')) throw new Refusal('--debug reads the input file twice, so it must be a file');
  if (spawnSync(tool, ['--version']).error) throw new Refusal(`--debug ${tool}: there is no ${tool} on the PATH`);
}

/** The case's routine, unless a kernel is under test that this routine only calls. */
function entriesOf(library: Library, routine: string): string[] {
  const symbolOf = (name: string): string => symbolIn(library, name);
  const kernels = (library.named ?? []).filter(({ wholeBlas }) => !wholeBlas);
  if (kernels.length === 0 || kernels.some(({ routines }) => routines.includes(routine))) return [symbolOf(routine)];
  return kernels.flatMap(({ routines, unknown }) => (routines.length > 0 ? routines.map(symbolOf) : unknown));
}

function gdbArguments(entries: readonly string[], preload: string | undefined): string[] {
  const plain = entries.filter((symbol) => /^[\w$.]+$/.test(symbol)).slice(0, MOST_BREAKPOINTS);
  const commands = [
    'set breakpoint pending on',
    'set print thread-events off',
    'set disable-randomization off',
    ...(preload ? [`set environment LD_PRELOAD ${preload}`] : []),
    ...plain.map((symbol) => `tbreak ${symbol}`),
    'run',
  ];
  return ['-q', ...commands.flatMap((command) => ['-ex', command]), '--args'];
}

/** Errors are only reported during the library's calls. These are Node's and koffi's at the edges of that time. */
function valgrindArguments(folder: string): string[] {
  const kinds = [
    'Cond',
    ...[1, 2, 4, 8, 16, 32].flatMap((size) => [`Addr${size}`, ...(size < 32 ? [`Value${size}`] : [])]),
  ];
  const blocks = [process.execPath, '*koffi*.node'].flatMap((file) =>
    kinds.map((kind) => `{\n node\n Memcheck:${kind}\n obj:${file}\n}\n`),
  );
  const suppressions = join(folder, 'node.supp');
  writeFileSync(suppressions, blocks.join(''));
  return [
    '-q',
    '--leak-check=no',
    '--error-markers=@begin,@end',
    `--log-fd=${LOG_DESCRIPTOR}`,
    `--suppressions=${suppressions}`,
  ];
}

const ABOUT_US = /^@(begin|end)$|^WARNING: (exiting thread has error|possibly as a result|of the VALGRIND_DISABLE)/;

/** Shows valgrind's log without the frames beneath the library, and counts its errors. */
function showLog(log: string): number {
  let [errors, beneath] = [0, false];
  for (const line of log.split('\n').slice(0, -1)) {
    const text = line.replace(/^==\d+== ?/, '');
    if (text === '@begin') errors++;
    beneath = /^ +(at|by) 0x/.test(text) && (beneath || /: \?\?\?$|koffi/.test(text));
    if (!beneath && !ABOUT_US.test(text)) process.stderr.write(`${text}\n`);
  }
  return errors;
}

/** Ctrl-C belongs to gdb while it runs. */
async function ignoringInterrupts<T>(work: () => Promise<T>): Promise<T> {
  const listeners = process.listeners('SIGINT');
  process.removeAllListeners('SIGINT').on('SIGINT', () => {});
  try {
    return await work();
  } finally {
    process.removeAllListeners('SIGINT');
    for (const listener of listeners) process.on('SIGINT', listener);
  }
}

/** `library` is what the ordinary run of the case has loaded. Gives whether the tool found an error. */
export async function debugCase(tool: Debugger, options: RunOptions, library: Library): Promise<boolean> {
  if (library.kind !== 'native') throw new Refusal('--debug goes with a shared library only');
  // With the width given, no call comes before those of the case.
  const launch = new Launch({ ...targetOf(options), integerBits: library.integerBits, debugged: true, exits: true });
  const { preload } = launch.instruments;
  if (preload && tool === 'valgrind')
    throw new Refusal('valgrind cannot run code that was built with AddressSanitizer: build it with plain -g');
  const plan = makePlan(options, readInputs(options.files ?? []), readUserMatrices(options), library);
  const items = new Schedule(plan).take(Infinity);
  const requests: Request[] = [
    { type: 'run', plan: { ...plan, intercepted: library.hooks?.xerbla }, items: [], givenUp: [] },
    ...items.map((item): Request => ({ type: 'run', items: [item], givenUp: [] })),
  ];

  const status = new ScratchFile(STATUS_BYTES);
  const log = new Transcript();
  const folder = mkdtempSync(join(tmpdir(), 'lapack-check-'));
  const isGdb = tool === 'gdb';
  const entries = entriesOf(library, parseCaseId(options.case ?? '').routine);
  const { LD_PRELOAD } = launch.environment;
  const args = isGdb ? gdbArguments(entries, preload && LD_PRELOAD) : valgrindArguments(folder);
  // The report has shown what the library prints, and standard output may be a report for a program to read.
  const child = spawn(tool, [...args, ...launch.command(isGdb ? undefined : UNDER_VALGRIND)], {
    stdio: isGdb ? [0, 1, 2, 'pipe', status.descriptor] : ['ignore', 2, 2, 'pipe', status.descriptor, log.appending],
    env: { ...launch.environment, LD_PRELOAD: process.env.LD_PRELOAD },
  });
  process.once('exit', () => {
    child.kill('SIGKILL');
    rmSync(folder, { recursive: true, force: true });
  });
  const channel = child.stdio[CHANNEL_DESCRIPTOR] as Socket;
  const replies: Reply[] = [];
  const repliesIn = lineReader<Reply>();
  channel.on('error', () => {});
  channel.on('data', (data: Buffer) => {
    const loading = replies.length === 0;
    replies.push(...repliesIn(data));
    if (!loading || replies.length === 0) return;
    // What valgrind has said so far is about Node and the loader.
    log.take();
    channel.end(requests.map(lineOf).join(''));
  });
  channel.write(lineOf({ type: 'load', target: launch.target } satisfies Request));
  if (isGdb) {
    await ignoringInterrupts(() => once(child, 'close'));
    return false;
  }
  await once(child, 'close');
  const errors = showLog(log.take());
  const refused = replies.find((reply) => reply.type !== 'answer');
  if (refused || replies.length === 0)
    throw new Refusal(`valgrind could not run the case${refused ? `: ${refused.message}` : ''}`);
  // With a reply missing, the worker has died in the case.
  if (errors > 0 || replies.length <= requests.length) return true;
  process.stderr.write('valgrind has nothing to report on this case.\n');
  return false;
}
