/** Whether netlib's programs catch a seeded fault, which reaches them through LD_PRELOAD. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { dirname } from 'node:path';
import { createInterface } from 'node:readline';
import { type Wrapper, wrapperLibrary } from '../fixtures/faults/wrapper.ts';
import { installed, netlibFile } from '../fixtures/testing/libraries.ts';
import { type NetlibRun, netlibRuns } from './netlib.ts';

interface CleanRun extends NetlibRun {
  readonly lines: readonly string[];
  /** The wrapped routines that were entered, by the program or from inside LAPACK. */
  readonly entered: readonly string[];
  readonly milliseconds: number;
}

const ENTERED = 'entered ';

/** Ten times the CPU time of the longest run. A program that uses it up has hung. */
const CPU_SECONDS = 200;

/** What a program prints but for its times, and last how it ended. It is stopped when the reader has seen enough. */
async function* linesOf({ program, file }: NetlibRun, library: string, folder: string): AsyncGenerator<string> {
  const script = `ulimit -s unlimited -c 0 -t ${CPU_SECONDS}; LD_PRELOAD="$1" exec "$2" < "$3"`;
  const child = spawn('bash', ['-c', script, 'bash', library, netlibFile(program), netlibFile(file)], {
    cwd: folder,
    env: {
      LD_LIBRARY_PATH: [installed.reference, installed.referenceBlas].map(dirname).join(':'),
      GFORTRAN_UNBUFFERED_PRECONNECTED: 'y',
    },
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

export class NetlibTrial {
  private readonly telling: string;
  private readonly cleanRuns = new Map<string, Promise<CleanRun[]>>();

  constructor(
    private readonly folder: string,
    faults: readonly Wrapper[],
  ) {
    const tell = (routine: string): string =>
      `static int told; if (!told) told = dprintf(1, "${ENTERED}${routine}\\n");`;
    const wrappers = faults.map(({ routine }) => ({ routine, before: tell(routine), afterQuery: tell(routine) }));
    this.telling = wrapperLibrary(folder, 'telling', wrappers);
  }

  /** The runs of one precision without a fault, the quickest first. The mixed-precision programs count for both. */
  private async runClean(letter: string): Promise<CleanRun[]> {
    const runs: CleanRun[] = [];
    for (const run of netlibRuns().filter(({ program }) => program.replace(/^x...tst(rf)?/, '').includes(letter))) {
      const start = performance.now();
      const [lines, entered]: string[][] = [[], []];
      for await (const line of linesOf(run, this.telling, this.folder)) {
        if (line.startsWith(ENTERED)) entered.push(line.slice(ENTERED.length));
        else lines.push(line);
      }
      if (lines.at(-1) !== 'ended by exit 0') throw new Error(`${run.program} < ${run.file} ${lines.at(-1)}`);
      runs.push({ ...run, lines, entered, milliseconds: performance.now() - start });
    }
    return runs.sort((x, y) => x.milliseconds - y.milliseconds);
  }

  /** The first input file on which the program prints anything else than without the fault, and that line. */
  async finding(fault: Wrapper): Promise<{ file: string; line: string } | undefined> {
    const [letter] = fault.routine;
    const clean = this.cleanRuns.get(letter) ?? this.runClean(letter);
    this.cleanRuns.set(letter, clean);
    const library = wrapperLibrary(this.folder, `preloaded-${fault.routine}`, [fault]);
    for (const run of (await clean).filter(({ entered }) => entered.includes(fault.routine))) {
      let printed = 0;
      for await (const line of linesOf(run, library, this.folder))
        if (line.trim() && !run.lines.includes(line)) return { file: run.file, line: line.trim() };
        else printed++;
      if (printed < run.lines.length) return { file: run.file, line: 'it stopped early' };
    }
    return undefined;
  }
}
