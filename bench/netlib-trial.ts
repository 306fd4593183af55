/** Whether netlib's programs catch a seeded fault, which reaches them through LD_PRELOAD. */
import { dirname } from 'node:path';
import { type Wrapper, wrapperLibrary } from '../fixtures/faults/wrapper.ts';
import { installed } from '../fixtures/testing/libraries.ts';
import { hasPrecision, type NetlibRun, netlibRuns } from './netlib.ts';
import { ENDED_WELL, linesOf } from './netlib-output.ts';

interface CleanRun extends NetlibRun {
  readonly lines: readonly string[];
  /** The wrapped routines that were entered, by the program or from inside LAPACK. */
  readonly entered: readonly string[];
  readonly milliseconds: number;
}

const ENTERED = 'entered ';

/** Ten times the processor time of the longest run. */
const SECONDS = 200;

const libraryFolders = [installed.reference, installed.referenceBlas].map(dirname);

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

  private linesOf(run: NetlibRun, preload: string): AsyncGenerator<string> {
    return linesOf(run, { folder: this.folder, libraryFolders, preload, seconds: SECONDS });
  }

  /** The runs of one precision without a fault, the quickest first. */
  private async runClean(letter: string): Promise<CleanRun[]> {
    const runs: CleanRun[] = [];
    for (const run of netlibRuns().filter((each) => hasPrecision(each, letter))) {
      const start = performance.now();
      const [lines, entered]: string[][] = [[], []];
      for await (const line of this.linesOf(run, this.telling)) {
        if (line.startsWith(ENTERED)) entered.push(line.slice(ENTERED.length));
        else lines.push(line);
      }
      if (lines.at(-1) !== ENDED_WELL) throw new Error(`${run.program} < ${run.file} ${lines.at(-1)}`);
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
      for await (const line of this.linesOf(run, library))
        if (line.trim() && !run.lines.includes(line)) return { file: run.file, line: line.trim() };
        else printed++;
      if (printed < run.lines.length) return { file: run.file, line: 'it stopped early' };
    }
    return undefined;
  }
}
