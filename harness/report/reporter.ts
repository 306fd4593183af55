import type { Report } from '../run/results/report.ts';

export interface Rendering {
  /** Whether the text goes to a terminal that takes colour. */
  readonly colour: boolean;
  readonly failOnWarning: boolean;
}

/** A report format. */
export type Reporter = (report: Report, rendering: Rendering) => string;
