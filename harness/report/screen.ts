/** The default report: what matters most in a run, on one screen. Whatever does not fit is counted. */
import type { ChalkInstance } from 'chalk';
import { exitCode, GIVEN_UP_NOTE, type Report } from '../run/results/report.ts';
import { grouped, plural, printable } from '../support/text.ts';
import type { Library } from '../targets/common/target.ts';
import { type Cause, causesOf, ranked, routinesOf } from './causes.ts';
import { type Block, clipped, linesOf, listed, spaced, WIDTH, wrapped } from './lines.ts';
import { nextSteps } from './next-steps.ts';
import type { Rendering } from './reporter.ts';
import { headline, led, OUR_FAULT, stepLines, verdictWord } from './terminal.ts';
import {
  catalogueHint,
  countTable,
  failing,
  libraryLine,
  outcomesOf,
  restOf,
  summaryLine,
  verdictWords,
} from './wording.ts';

const HEIGHT = 60;
/** The most lines that each part may take. With all of them full, there is still room for a finding and a command. */
const MOST = {
  files: 4,
  filesAgainst: 2,
  names: 2,
  notes: 7,
  message: 2,
  detail: 8,
  otherChecks: 2,
  fault: 3,
  unjudged: 4,
};

/** The first of the lines, and a last one that counts the rest. */
function atMost(most: number, lines: Block, noun: string): Block {
  if (lines.length <= most) return lines;
  return [
    ...lines.slice(0, most - 1),
    `  and ${plural(lines.length - most + 1, `more ${noun}`)}, which --verbose shows`,
  ];
}

function libraryLines(word: string, library: Library, most: number, chalk: ChalkInstance): Block {
  // The end of a path tells most.
  const files = library.files
    .map(printable)
    .map((file) => (file.length + 2 > WIDTH ? `  …${file.slice(3 - WIDTH)}` : `  ${file}`));
  return led([clipped(`${word} ${libraryLine(library)}`), ...atMost(most, files, 'file')], word, chalk.bold);
}

function tableLines(report: Report, chalk: ChalkInstance): Block {
  const [titles, ...rows] = countTable(report).map(
    ([name, ...counts]) => `  ${name.padEnd(18)}${counts.map((count) => count.padStart(11)).join('')}`,
  );
  return [chalk.dim(titles), ...rows];
}

/** `full` adds what a reader can do without. */
function causeLines(cause: Cause, full: boolean, chalk: ChalkInstance): Block {
  const [first] = cause;
  const { message, detail, matches = [], matrix, replay } = first;
  const { routines, inputs, checks } = restOf(cause);
  const field = (name: string, text: string | undefined): Block =>
    text ? led([clipped(`  ${name} ${text}`)], name, chalk.dim) : [];
  const elsewhere = [
    ...(checks.length > 0 && !full ? [`fails ${plural(checks.length, 'other check')}`] : []),
    ...(inputs.length > 0 ? [`on ${inputs.join(' and ')} input`] : []),
    ...(routines.length > 0 ? ['in'] : []),
  ];
  const details = detail ? linesOf(detail.replaceAll('\t', ' ')).map((line) => clipped(`    ${line}`)) : [];
  const others = checks.flatMap((other) => field('and', `${other.routine}: ${other.message}`));
  return [
    headline(first, chalk),
    ...wrapped(`  ${message}`, MOST.message),
    ...(full ? [...atMost(MOST.detail, details, 'line'), ...atMost(MOST.otherChecks, others, 'check')] : []),
    ...(elsewhere.length > 0 ? led(listed(`  also ${elsewhere.join(', ')}`, routines, 1), 'also', chalk.dim) : []),
    ...field('matches', matches[0]),
    ...(full ? field('matrix', matrix) : []),
    ...(replay ? [`  ${chalk.dim('replay')} ${printable(replay)}`] : []),
  ];
}

/** The causes that are `shown`, and the count of the others with their routines. */
function findingBlocks(causes: readonly Cause[], shown: number, full: number, chalk: ChalkInstance): Block[] {
  const rest = causes.slice(shown);
  const head = `${plural(rest.length, 'more cause')} of failure (${plural(rest.flat().length, 'finding')}), in`;
  return [
    ...causes.slice(0, shown).map((cause, k) => causeLines(cause, k < full, chalk)),
    rest.length > 0 ? listed(head, routinesOf(rest.map(([first]) => first).concat(rest.flat())), MOST.names) : [],
  ];
}

function noteLines(notes: readonly string[], chalk: ChalkInstance): Block {
  const inLines = (most: number): Block =>
    notes.flatMap((note) => led(wrapped(`Note ${note}`, most), 'Note', chalk.yellow));
  for (let most = MOST.notes; most > 1; most--) if (inLines(most).length <= MOST.notes) return inLines(most);
  // Notes on the library follow those on input files, and matter more.
  return atMost(MOST.notes, inLines(1).toReversed(), 'note');
}

/** What does not fail the run, and what it did not test. */
function remarkLines(report: Report, failOnWarning: boolean, chalk: ChalkInstance): Block {
  const { findings, fixed, missing, run, notes } = report;
  const passing = ranked(findings).filter((finding) => !failing(finding, failOnWarning));
  const warnings = passing.filter(({ severity, kind }) => severity === 'warning' && kind !== 'untested');
  const untested = routinesOf(passing.filter(({ kind }) => kind === 'untested'));
  const named = (head: string, names: readonly string[], most = MOST.names): Block =>
    names.length > 0 ? listed(head, names, most) : [];
  return [
    ...named(`${plural(warnings.length, 'warning')}, which --verbose shows, in`, routinesOf(warnings), 1),
    ...named(`Baseline entries that no longer show (${grouped(fixed.length)}): fixed`, routinesOf(fixed), 1),
    ...named(`Absent from the library, so not tested (${grouped(missing.length)}):`, missing),
    ...named(`Given up after hangs or crashes (${grouped(run.abandoned.length)}):`, run.abandoned),
    ...named(`Not tested (${grouped(untested.length)}):`, untested, 1),
    ...noteLines(
      notes.filter((note) => !note.startsWith(GIVEN_UP_NOTE)),
      chalk,
    ),
  ];
}

function faultLines({ internal }: Report, chalk: ChalkInstance): Block {
  const lines = internal.flatMap((fault) => linesOf(fault.replaceAll('\t', ' '))).map((line) => clipped(`  ${line}`));
  return lines.length > 0 ? [chalk.red(OUR_FAULT), ...atMost(MOST.fault, lines, 'line')] : [];
}

function verdictLines(report: Report, failOnWarning: boolean, chalk: ChalkInstance): Block {
  const word = verdictWord(report, failOnWarning, chalk);
  const fits = `${verdictWords[exitCode(report, failOnWarning)]} ${summaryLine(report)}`.length <= WIDTH;
  return [
    ...(report.unjudged ? wrapped(report.unjudged, MOST.unjudged) : []),
    ...(fits ? [] : [`Cases: ${outcomesOf(report)}`]),
    `${word} ${summaryLine(report, fits ? undefined : '')}`,
  ];
}

export function screen(report: Report, rendering: Rendering, chalk: ChalkInstance): string[] {
  const { library, against, findings } = report;
  const { failOnWarning } = rendering;
  const causes = causesOf(report).filter(([first]) => failing(first, failOnWarning));
  const steps = nextSteps(report, rendering);
  const hint = catalogueHint(report);
  const top = [
    [
      ...libraryLines('Testing', library, MOST.files, chalk),
      ...(against ? libraryLines('Against', against, MOST.filesAgainst, chalk) : []),
    ],
    findings.some(({ severity }) => severity !== 'warning' || failOnWarning) ? tableLines(report, chalk) : [],
    hint ? wrapped(hint, MOST.message, '') : [],
  ];
  const remarks = [remarkLines(report, failOnWarning, chalk), faultLines(report, chalk)];
  const verdict = verdictLines(report, failOnWarning, chalk);
  const layout = (shown: number, full: number, commands: number): string[] =>
    spaced([
      ...top,
      ...findingBlocks(causes, shown, full, chalk),
      ...remarks,
      stepLines(steps.slice(0, commands), chalk),
      verdict,
    ]);
  const fits = (lines: Block): boolean => lines.length <= HEIGHT;

  // Room goes to the first cause, to the commands, to the first cause's details, to more causes, and to their details.
  let [shown, full, commands] = [1, 0, 0];
  while (commands < steps.length && fits(layout(shown, full, commands + 1))) commands++;
  if (fits(layout(shown, 1, commands))) full = 1;
  while (shown < causes.length && fits(layout(shown + 1, full, commands))) shown++;
  while (full < shown && fits(layout(shown, full + 1, commands))) full++;
  return layout(shown, full, commands);
}
