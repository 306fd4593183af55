import type { RunOptions } from '../input/options.ts';
import type { Report } from '../run/results/report.ts';

export interface Rendering {
  /** Whether the text goes to a terminal that takes colour. */
  readonly colour: boolean;
  readonly failOnWarning: boolean;
  /** The words of the command line, and the options that they and the config file come to. */
  readonly args: readonly string[];
  readonly options: RunOptions;
}

/** A report format. */
export type Reporter = (report: Report, rendering: Rendering) => string;
