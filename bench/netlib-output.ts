/** Runs one of netlib's programs, and reads from its output whether it has found fault. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { type NetlibRun, pathsOf } from './netlib.ts';

export interface Surroundings {
  /** To run in. The BLAS programs write their reports there. */
  readonly folder: string;
  readonly libraryFolders: readonly string[];
  readonly preload?: string;
  /** Of processor time. A program that uses them up has hung. */
  readonly seconds: number;
}

export const ENDED_WELL = 'ended by exit 0';

/** What a program prints but for its times, and last how it ended. It is stopped when the reader has seen enough. */
export async function* linesOf(
  run: NetlibRun,
  { folder, libraryFolders, preload = '', seconds }: Surroundings,
): AsyncGenerator<string> {
  const report = /^.blat[23]\.in$/.test(run.file) && run.file.replace('.in', '.out');
  const start = report ? `"$2" < "$3" && cat ${report}` : 'exec "$2" < "$3"';
  const script = `ulimit -s unlimited -c 0 -t ${seconds}; LD_PRELOAD="$1" ${start}`;
  const child = spawn('bash', ['-c', script, 'bash', preload, ...pathsOf(run)], {
    cwd: folder,
    env: { LD_LIBRARY_PATH: libraryFolders.join(':'), GFORTRAN_UNBUFFERED_PRECONNECTED: 'y' },
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const ended = once(child, 'close');
  try {
    for await (const line of createInterface({ input: child.stdout })) if (!line.includes('Total time')) yield line;
    const [status, signal] = await ended;
    yield `ended by ${signal ?? `exit ${status}`}`;
  } finally {
    child.kill();
  }
}

const COMPLAINT =
  /fail|fatal|suspect|illegal|error in|inconsistent|\*\*\*|info ?=|returned info|(not (zero|0)|wrong) *= *[1-9]/i;
const withoutNumbers = (line: string): string => line.replace(/[-+ ]*\d[-+.\dDE]*|\s+/g, ' ').trim();
const failedTests = (line: string): number => Number(/(\d+) out of +\d+ tests failed/.exec(line)?.[1] ?? 0);

/** The tests of balancing have no threshold, and print their largest error for the reader to judge. */
const largestError = (line: string): number =>
  Number(/largest test error *= *(\S+)/.exec(line)?.[1].replace('D', 'E') ?? 0);

/** How many times the clean run's error, or 1 if that is less, a reader would call a failure. */
const GLARING = 100;

/** The first sign that a run reports a failure which the clean one does not, or that it died, hung or stopped. */
export async function newFailure(
  lines: AsyncIterable<string> | Iterable<string>,
  clean: readonly string[],
): Promise<string | undefined> {
  const usual = new Set(clean.map(withoutNumbers));
  const tolerated = GLARING * Math.max(1, ...clean.map(largestError));
  let failuresLeft = clean.reduce((sum, line) => sum + failedTests(line), 0);
  const last = clean.findLast((line) => line.trim() && line !== ENDED_WELL) ?? '';
  let latest = '';
  for await (const line of lines) {
    if (line.startsWith('ended by')) {
      if (line !== ENDED_WELL) return line;
      break;
    }
    failuresLeft -= failedTests(line);
    const complains = COMPLAINT.test(line) && !clean.includes(line);
    const isNew = !usual.has(withoutNumbers(line)) || line.includes('example');
    if ((complains && isNew) || failuresLeft < 0 || !(largestError(line) <= tolerated))
      return line.trim().replace(/\s+/g, ' ');
    if (line.trim()) latest = line;
  }
  return withoutNumbers(latest) === withoutNumbers(last) ? undefined : 'it stopped early';
}
