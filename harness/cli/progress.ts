/** The line that shows on a terminal while a run goes on. */
import type { Counts } from '../run/results/tally.ts';
import { plural } from '../support/text.ts';

const BAR = 24;
const CLEAR = '\r\x1b[K';

export class ProgressLine {
  private shownAt = 0;

  constructor(private readonly stream: NodeJS.WriteStream) {}

  readonly show = (fraction: number, { cases, failed }: Counts): void => {
    if (!this.stream.isTTY || process.env.TERM === 'dumb' || Date.now() - this.shownAt < 100) return;
    this.shownAt = Date.now();
    const bar = '█'.repeat(Math.round(BAR * fraction)).padEnd(BAR, '░');
    const line = `${bar} ${Math.floor(100 * fraction)}%  ${plural(cases, 'case')}, ${failed} failed`;
    this.stream.write(CLEAR + line.slice(0, (this.stream.columns || 80) - 1));
  };

  clear(): void {
    if (this.shownAt > 0) this.stream.write(CLEAR);
  }
}
