/** What the short and the long report for people share. */
import type { ChalkInstance } from 'chalk';
import { exitCode, type Report } from '../run/results/report.ts';
import type { Finding } from '../support/finding.ts';
import { printable } from '../support/text.ts';
import { type Block, clipped, WIDTH } from './lines.ts';
import type { Step } from './next-steps.ts';
import { circumstancesOf, labelOf, verdictWords } from './wording.ts';

export const OUR_FAULT = 'A fault in lapack-check, not in the library. Please report it:';

export function label(finding: Finding, chalk: ChalkInstance): string {
  if (finding.severity === 'error') return chalk.red.bold('FAIL');
  return (finding.severity === 'known' ? chalk.cyan : chalk.yellow)(labelOf(finding));
}

export function headline(finding: Finding, chalk: ChalkInstance): string {
  const routine = clipped(finding.routine, WIDTH / 4);
  const room = WIDTH - `${labelOf(finding)} ${routine}: `.length;
  return `${label(finding, chalk)} ${chalk.bold(routine)}: ${clipped(circumstancesOf(finding), room)}`;
}

/** Colours the `word` with which a block begins. */
export const led = ([first, ...rest]: Block, word: string, colour: ChalkInstance): string[] => [
  first.replace(word, colour(word)),
  ...rest,
];

export function stepLines(steps: readonly Step[], chalk: ChalkInstance): Block {
  const lines = steps.flatMap(({ purpose, command }) => [
    chalk.dim(clipped(`  # ${purpose}`)),
    `  ${printable(command)}`,
  ]);
  return lines.length > 0 ? [chalk.bold('Next'), ...lines] : [];
}

export function verdictWord(report: Report, failOnWarning: boolean, chalk: ChalkInstance): string {
  const code = exitCode(report, failOnWarning);
  return (code === 0 ? chalk.green : chalk.red).bold(verdictWords[code]);
}
