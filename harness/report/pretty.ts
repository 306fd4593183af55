/** The report for people. */
import { Chalk, type ChalkInstance } from 'chalk';
import { exitCode, type Report } from '../run/results/report.ts';
import type { Finding } from '../support/finding.ts';
import { formatRatio, grouped, printable } from '../support/text.ts';
import type { Reporter } from './reporter.ts';
import { kindOf, libraryLine, repeatsOf, summaryLine, verdictWords } from './wording.ts';

const WIDTH = 110;

function wrapped(words: readonly string[]): string[] {
  const lines = [' '];
  for (const word of words) {
    if (lines[lines.length - 1].length + word.length >= WIDTH) lines.push(' ');
    lines[lines.length - 1] += ` ${word}`;
  }
  return lines;
}

function label({ severity }: Finding, chalk: ChalkInstance): string {
  return severity === 'error'
    ? chalk.red.bold('FAIL')
    : severity === 'known'
      ? chalk.cyan('known')
      : chalk.yellow('warning');
}

function routineTable({ routines, findings }: Report, chalk: ChalkInstance): string[] {
  const names = Object.keys(routines).sort(
    (x, y) => x.slice(1).localeCompare(y.slice(1), 'en') || 'sdcz'.indexOf(x[0]) - 'sdcz'.indexOf(y[0]),
  );
  if (names.length === 0) return [];
  const width = Math.max(7, ...names.map((name) => name.length));
  const row = (name: string, ...cells: string[]): string =>
    `  ${name.padEnd(width)}${cells.map((cell) => cell.padStart(12)).join('')}  `;
  const rows = names.map((name) => {
    const { cases, ratios, worstRatio } = routines[name];
    const gravest = findings.find(({ routine }) => routine === name);
    return (
      row(name, grouped(cases), grouped(ratios), formatRatio(worstRatio)) +
      (gravest ? label(gravest, chalk) : chalk.green('ok'))
    );
  });
  return [chalk.dim(`${row('routine', 'cases', 'ratios', 'worst ratio')}verdict`), ...rows];
}

/** One finding in full, and by name the other routines that have its like. */
function findingLines([finding, ...alike]: readonly Finding[], chalk: ChalkInstance): string[] {
  const head = `${label(finding, chalk)} ${chalk.bold(finding.routine)}: ${kindOf(finding)}, ${repeatsOf(finding)}`;
  const others = alike.length > 0 ? wrapped([chalk.dim('also in'), ...alike.map(({ routine }) => routine)]) : [];
  if (finding.severity === 'known') return [`${head}: ${printable(finding.check)}`, ...others];
  const field = (name: string, text: string): string => `  ${chalk.dim(name)} ${printable(text)}`;
  const matches = (finding.matches ?? []).map((bug) => field('matches', bug));
  return [
    head,
    `  ${printable(finding.message)}`,
    ...matches,
    field('matrix', finding.matrix),
    field('replay', finding.replay),
    ...others,
  ];
}

/** Each error stands alone. Warnings and known findings of one check are shown together. */
function groupsOf({ findings }: Report, severity: Finding['severity']): Finding[][] {
  const groups = new Map<unknown, Finding[]>();
  for (const finding of findings.filter((each) => each.severity === severity)) {
    const key = severity === 'error' ? finding : `${finding.kind} ${finding.check}`;
    groups.set(key, [...(groups.get(key) ?? []), finding]);
  }
  return [...groups.values()];
}

function traceLines({ trace = [] }: Report, chalk: ChalkInstance): string[] {
  return trace.map(({ routine, check, ratio, passed }) => {
    const value = (ratio === null ? (passed ? 'holds' : 'fails') : formatRatio(ratio)).padStart(10);
    return `  ${passed ? value : chalk.red(value)}  ${routine}  ${check}`;
  });
}

export const pretty: Reporter = (report, { colour, failOnWarning }) => {
  const chalk = new Chalk({ level: colour ? 1 : 0 });
  const { library, missing, notes, unjudged, internal } = report;
  const code = exitCode(report, failOnWarning);
  const verdict = (code === 0 ? chalk.green : chalk.red).bold(verdictWords[code]);
  const listed = (severity: Finding['severity']): string[][] =>
    groupsOf(report, severity).map((group) => findingLines(group, chalk));
  const blocks = [
    [
      `${chalk.bold('Testing')} ${printable(libraryLine(library))}`,
      ...library.files.map((file) => `  ${printable(file)}`),
    ],
    traceLines(report, chalk),
    routineTable(report, chalk),
    missing.length > 0 ? [`Absent from the library, so not tested (${missing.length}):`, ...wrapped(missing)] : [],
    listed('known').flat(),
    report.fixed.map(
      ({ routine, kind, check }) => `${chalk.green('fixed')} ${printable(`${routine}: ${kind}: ${check}`)}`,
    ),
    // Errors go last, where the eye lands in a terminal or a CI log.
    ...listed('warning'),
    ...listed('error'),
    notes.map((note) => `${chalk.yellow('Note')} ${printable(note)}`),
    internal.map((fault) => `${chalk.red('A fault in lapack-check, not in the library. Please report it:')} ${fault}`),
    [`${verdict} ${summaryLine(report)}`, ...(unjudged ? [printable(unjudged)] : [])],
  ];
  return `${blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
};
