/** The report for people: one screen, or everything under `--verbose` and `--case`. */
import { Chalk } from 'chalk';
import type { Reporter } from './reporter.ts';
import { screen } from './screen.ts';
import { verbose } from './verbose.ts';

export const pretty: Reporter = (report, rendering) => {
  const layout = rendering.options.verbose || report.trace ? verbose : screen;
  return `${layout(report, rendering, new Chalk({ level: rendering.colour ? 1 : 0 })).join('\n')}\n`;
};
