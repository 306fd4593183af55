/** Shows that a run goes on: a bar on a terminal, and elsewhere a line now and then. */
import { type Counts, emptyCounts } from '../run/results/tally.ts';
import { grouped, plural } from '../support/text.ts';

const BAR = 24;
const CLEAR = '\r\x1b[K';
const BAR_MILLISECONDS = 200;
/** CI services end a job that has been silent for some minutes. */
const LINE_MILLISECONDS = 30_000;

type Stream = Pick<NodeJS.WriteStream, 'isTTY' | 'columns'> & { write(text: string): unknown };

const clock = (seconds: number): string => `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;

export class ProgressLine {
  private readonly start = Date.now();
  private readonly timer: NodeJS.Timeout;
  private fraction = 0;
  private counts = emptyCounts();
  private drawn = false;

  /** A timer writes, not the workers' answers, since one case may take minutes. */
  constructor(private readonly stream: Stream) {
    this.timer =
      stream.isTTY && process.env.TERM !== 'dumb'
        ? setInterval(() => this.draw(), BAR_MILLISECONDS)
        : setInterval(() => stream.write(`lapack-check: ${this.words()}\n`), LINE_MILLISECONDS);
  }

  readonly show = (fraction: number, counts: Counts): void => {
    this.fraction = Math.max(this.fraction, fraction);
    this.counts = counts;
  };

  private words(): string {
    const { cases, failed } = this.counts;
    const elapsed = clock(Math.round((Date.now() - this.start) / 1000));
    return `${Math.floor(100 * this.fraction)}% after ${elapsed}, ${plural(cases, 'case')}, ${grouped(failed)} failed`;
  }

  private draw(): void {
    this.drawn = true;
    const bar = '█'.repeat(Math.round(BAR * this.fraction)).padEnd(BAR, '░');
    this.stream.write(CLEAR + `${bar} ${this.words()}`.slice(0, (this.stream.columns || 80) - 1));
  }

  end(): void {
    clearInterval(this.timer);
    if (this.drawn) this.stream.write(CLEAR);
  }
}
