/** `--debug`: runs one case again in a worker that gdb or valgrind has started. Nothing watches the time. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { Refusal } from '../../matgen/matrix/refusal.ts';
import { type RunOptions, targetOf } from '../input/options.ts';
import { readInputs, readUserMatrix } from '../input/read-inputs.ts';
import { makePlan } from '../run/plan/make-plan.ts';
import { parseCaseId } from '../run/plan/replay.ts';
import { Schedule } from '../run/plan/schedule.ts';
import { Launch } from '../run/workers/launch.ts';
import { CHANNEL_DESCRIPTOR, lineOf, type Request } from '../run/workers/messages.ts';
import { ScratchFile } from '../run/workers/scratch-files.ts';
import { STATUS_BYTES } from '../run/workers/status.ts';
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
function entriesOf({ named = [], symbolPrefix, symbolSuffix }: Library, routine: string): string[] {
  const symbolOf = (name: string): string => `${symbolPrefix}${name}${symbolSuffix}`;
  const kernels = named.filter(({ wholeBlas }) => !wholeBlas);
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

/** Copies valgrind's log without the frames beneath the library, and counts its errors. */
async function showLog(log: Readable): Promise<number> {
  let [errors, beneath] = [0, false];
  for await (const line of createInterface(log)) {
    const text = line.replace(/^==\d+== ?/, '');
    if (text === '@begin') errors++;
    beneath = /^ +by 0x/.test(text) && (beneath || /: \?\?\?$|koffi/.test(text));
    if (!beneath && !/^@(begin|end)$|is in a rw- anonymous segment/.test(text)) process.stderr.write(`${text}\n`);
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
  const plan = makePlan(options, readInputs(options.files ?? []), readUserMatrix(options), library.defines);
  const items = new Schedule(plan).take(Infinity);
  const requests: Request[] = [
    { type: 'load', target: launch.target },
    { type: 'run', plan: { ...plan, intercepted: library.hooks?.xerbla }, items: [], givenUp: [] },
    ...items.map((item): Request => ({ type: 'run', items: [item], givenUp: [] })),
  ];

  const status = new ScratchFile(STATUS_BYTES);
  const folder = mkdtempSync(join(tmpdir(), 'lapack-check-'));
  const isGdb = tool === 'gdb';
  const entries = entriesOf(library, parseCaseId(options.case ?? '').routine);
  const { LD_PRELOAD } = launch.environment;
  const args = isGdb ? gdbArguments(entries, preload && LD_PRELOAD) : valgrindArguments(folder);
  // The report has shown what the library prints, and standard output may be a report for a program to read.
  const child = spawn(tool, [...args, ...launch.command(isGdb ? undefined : UNDER_VALGRIND)], {
    stdio: isGdb ? [0, 1, 2, 'pipe', status.descriptor] : ['ignore', 2, 2, 'pipe', status.descriptor, 'pipe'],
    env: { ...launch.environment, LD_PRELOAD: process.env.LD_PRELOAD },
  });
  process.once('exit', () => {
    child.kill('SIGKILL');
    rmSync(folder, { recursive: true, force: true });
  });
  const channel = child.stdio[CHANNEL_DESCRIPTOR] as Socket;
  let replies = '';
  channel.on('error', () => {}).on('data', (data: Buffer) => (replies += data));
  channel.end(requests.map(lineOf).join(''));
  if (isGdb) {
    await ignoringInterrupts(() => once(child, 'close'));
    return false;
  }
  const [errors, [, signal]] = await Promise.all([
    showLog(child.stdio.at(LOG_DESCRIPTOR) as Readable),
    once(child, 'close'),
  ]);
  const answers = replies.split('\n').filter((line) => line.startsWith('{"type":"answer"')).length;
  if (errors > 0 || (answers > 1 && (signal || answers < requests.length))) return true;
  if (answers < requests.length)
    throw new Refusal(`valgrind could not run the case${replies ? `: ${replies.trim().split('\n').at(-1)}` : ''}`);
  process.stderr.write('valgrind has nothing to report on this case.\n');
  return false;
}
