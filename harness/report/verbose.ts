/** Every routine and every finding; and of a single case, every check and all that the library printed. */
import type { ChalkInstance } from 'chalk';
import type { Report } from '../run/results/report.ts';
import type { Finding } from '../support/finding.ts';
import { formatRatio, grouped, printable } from '../support/text.ts';
import type { Library } from '../targets/common/target.ts';
import { ranked, routinesOf, standingOf } from './causes.ts';
import { splitName } from './families.ts';
import { type Block, linesOf, listed, spaced } from './lines.ts';
import { mendingSteps } from './next-steps.ts';
import type { Rendering } from './reporter.ts';
import { headline, label, OUR_FAULT, stepLines, verdictWord } from './terminal.ts';
import { catalogueHint, libraryLine, summaryLine } from './wording.ts';

function routineTable({ routines, findings }: Report, chalk: ChalkInstance): Block {
  const names = Object.keys(routines)
    .map((name) => ({ name, ...splitName(name) }))
    .sort((x, y) => x.stem.localeCompare(y.stem, 'en') || 'sdcz'.indexOf(x.letter) - 'sdcz'.indexOf(y.letter))
    .map(({ name }) => name);
  if (names.length === 0) return [];
  const width = Math.max(7, ...names.map((name) => name.length));
  const row = (name: string, ...cells: string[]): string =>
    `  ${printable(name).padEnd(width)}${cells.map((cell) => cell.padStart(12)).join('')}  `;
  const rows = names.map((name) => {
    const { cases, ratios, worstRatio } = routines[name];
    const gravest = findings.find(({ routine }) => routine === name);
    return (
      row(name, grouped(cases), grouped(ratios), formatRatio(worstRatio)) +
      (gravest ? label(gravest, chalk) : chalk.green('ok'))
    );
  });
  return [chalk.dim(`${row('routine', 'cases', 'checks', 'worst ratio')}verdict`), ...rows];
}

function alsoIn([first, ...alike]: readonly Finding[]): Block {
  const others = routinesOf(alike).filter((routine) => routine !== first.routine);
  return others.length > 0 ? listed('  also in', others, Infinity) : [];
}

/** One finding in full, and by name the other routines that have its like. */
function findingLines(group: readonly Finding[], chalk: ChalkInstance): Block {
  const [finding] = group;
  const field = (name: string, text: string): string[] => (text ? [`  ${chalk.dim(name)} ${printable(text)}`] : []);
  return [
    headline(finding, chalk),
    `  ${printable(finding.message)}`,
    ...(finding.detail ? linesOf(finding.detail).map((line) => `    ${line}`) : []),
    ...(finding.matches ?? []).flatMap((bug) => field('matches', bug)),
    ...field('matrix', finding.matrix),
    ...field('replay', finding.replay),
    ...alsoIn(group),
  ];
}

/** Each error stands alone. Warnings and known findings of one check are shown together. */
function groupsOf({ findings }: Report, severity: Finding['severity']): Finding[][] {
  const groups = new Map<unknown, Finding[]>();
  for (const finding of ranked(findings.filter((each) => each.severity === severity))) {
    const key = severity === 'error' ? finding : `${standingOf(finding)} ${finding.kind} ${finding.check}`;
    groups.set(key, [...(groups.get(key) ?? []), finding]);
  }
  return [...groups.values()];
}

function traceLines({ trace = [] }: Report, chalk: ChalkInstance): Block {
  return trace.map(({ routine, check, ratio, passed }) => {
    const value = (ratio === null ? (passed ? 'holds' : 'fails') : formatRatio(ratio)).padStart(10);
    return `  ${passed ? value : chalk.red(value)}  ${printable(`${routine}  ${check}`)}`;
  });
}

export function verbose(report: Report, rendering: Rendering, chalk: ChalkInstance): string[] {
  const { library, against, missing, notes, unjudged, internal, output, trace } = report;
  const named = (word: string, which: Library): Block => [
    `${chalk.bold(word)} ${printable(libraryLine(which))}`,
    ...which.files.map((file) => `  ${printable(file)}`),
  ];
  const inFull = (severity: Finding['severity']): Block[] =>
    groupsOf(report, severity).map((group) => findingLines(group, chalk));
  const inBrief = (group: readonly Finding[]): Block => [
    `${headline(group[0], chalk)}: ${printable(group[0].check)}`,
    ...alsoIn(group),
  ];
  return spaced([
    [...named('Testing', library), ...(against ? named('Against', against) : [])],
    output ? [chalk.bold('The library printed:'), ...linesOf(output)] : [],
    traceLines(report, chalk),
    routineTable(report, chalk),
    missing.length > 0
      ? [`Absent from the library, so not tested (${missing.length}):`, ...listed(' ', missing, Infinity)]
      : [],
    ...(trace ? inFull('known') : [groupsOf(report, 'known').flatMap(inBrief)]),
    report.fixed.map(
      ({ routine, kind, check }) => `${chalk.green('fixed')} ${printable(`${routine}: ${kind}: ${check}`)}`,
    ),
    // Errors go last, where the eye lands in a terminal or a CI log.
    ...inFull('warning'),
    ...inFull('error'),
    [catalogueHint(report) ?? [], notes].flat().map((note) => `${chalk.yellow('Note')} ${printable(note)}`),
    internal.flatMap((fault) => linesOf(`${OUR_FAULT} ${fault}`)),
    trace ? stepLines(mendingSteps(report, rendering), chalk) : [],
    [
      ...(unjudged ? [printable(unjudged)] : []),
      `${verdictWord(report, rendering.failOnWarning, chalk)} ${summaryLine(report)}`,
    ],
  ]);
}
