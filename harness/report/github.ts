/** GitHub Actions: workflow commands that become annotations, and the job summary. */
import { appendFileSync } from 'node:fs';
import { exitCode, type Report } from '../run/results/report.ts';
import { withFile } from '../support/files.ts';
import { plural, printable } from '../support/text.ts';
import { type Cause, causesOf, routinesOf } from './causes.ts';
import type { Rendering, Reporter } from './reporter.ts';
import {
  catalogueHint,
  circumstancesOf,
  countTable,
  failing,
  findingText,
  kindOf,
  labelOf,
  libraryLine,
  restOf,
  summaryLine,
  verdictWords,
} from './wording.ts';

/** GitHub drops a summary over 1 MiB. */
const MOST_ROWS = 300;
/** Of the annotations of one step, GitHub shows this many errors and as many warnings. */
const MOST_ANNOTATIONS = 10;

const data = (text: string): string => text.replaceAll('%', '%25').replaceAll('\r', '%0D').replaceAll('\n', '%0A');
const property = (text: string): string => data(text).replaceAll(':', '%3A').replaceAll(',', '%2C');

/** Every line is a command of ours, so that no text of a user's or a library's can be read as one. */
const command = (name: string, title: string, lines: readonly string[]): string =>
  `::${name} title=${property(title)}::${data(lines.map(printable).join('\n'))}\n`;

/** Markdown that shows as this very text. */
const literal = (text: string): string =>
  printable(text).replace(/[!-/:-@[-`{-~]/g, (mark) => (/[,.=/-]/.test(mark) ? mark : `&#${mark.charCodeAt(0)};`));

const table = ([titles, ...rows]: readonly (readonly string[])[]): string[] =>
  rows.length > 0 ? [titles, titles.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`) : [];

const libraryLines = (report: Report): string[] => [
  libraryLine(report.library),
  ...report.library.files,
  ...(report.against ? [`Against ${libraryLine(report.against)}`] : []),
];

function jobSummary(report: Report, causes: readonly Cause[], { failOnWarning }: Rendering): string {
  const { findings, fixed, missing, notes, unjudged } = report;
  const rows = causes.slice(0, MOST_ROWS).map((cause) => {
    const [first] = cause;
    const cells = [labelOf(first), routinesOf(cause).join(' '), circumstancesOf(first), first.message];
    return [...cells, first.matches?.[0].split(':')[0] ?? '']
      .map(literal)
      .concat(`<code>${literal(first.replay)}</code>`);
  });
  const remarks = [
    ...(causes.length > MOST_ROWS ? [`${plural(causes.length - MOST_ROWS, 'more cause')} did not fit here.`] : []),
    ...fixed.map(({ routine, check }) => `Fixed: ${routine}, ${check}`),
    ...(missing.length > 0 ? [`Absent, so not tested: ${missing.join(' ')}`] : []),
    ...notes,
  ];
  const blocks = [
    [`## lapack-check: ${verdictWords[exitCode(report, failOnWarning)]}`],
    libraryLines(report).map((line) => `- ${literal(line)}`),
    [summaryLine(report), unjudged ?? []].flat().map((line) => `${literal(line)}  `),
    findings.length > 0 ? table(countTable(report)) : [],
    [catalogueHint(report) ?? []].flat().map(literal),
    table([['Standing', 'Routines', 'Gravest finding', 'What was seen', 'Matches', 'Replay'], ...rows]),
    remarks.map((remark) => `- ${literal(remark)}`),
  ];
  return blocks
    .filter((block) => block.length > 0)
    .map((block) => `${block.join('\n')}\n\n`)
    .join('');
}

/** One for each cause while there is `room`. The last one then names the routines of all the others. */
function annotations(level: string, causes: readonly Cause[], room: number): string[] {
  const shown = causes.length > room ? room - 1 : room;
  const rest = causes.slice(shown);
  const own = causes.slice(0, shown).map((cause) => {
    const [first] = cause;
    const { routines } = restOf(cause);
    const others = routines.length > 0 ? [`Also in ${routines.join(' ')}`] : [];
    return command(level, `${first.routine}: ${kindOf(first)}`, [...findingText(first).slice(1), ...others]);
  });
  if (rest.length === 0) return own;
  return [...own, command(level, plural(rest.length, 'more cause'), [`In ${routinesOf(rest.flat()).join(' ')}`])];
}

export const github: Reporter = (report, rendering) => {
  const { unjudged, internal } = report;
  const causes = causesOf(report);
  const summaryFile = process.env.GITHUB_STEP_SUMMARY;
  if (summaryFile)
    withFile('write', summaryFile, () => appendFileSync(summaryFile, jobSummary(report, causes, rendering)));
  const troubles = [unjudged ?? [], internal].flat().flatMap((message) => message.split('\n'));
  const errors = causes.filter(([first]) => failing(first, rendering.failOnWarning));
  const warnings = causes.filter(([first]) => first.severity === 'warning' && !rendering.failOnWarning);
  const verdict = `${verdictWords[exitCode(report, rendering.failOnWarning)]} ${summaryLine(report)}`;
  return [
    command('notice', 'lapack-check', [libraryLines(report), verdict, catalogueHint(report) ?? []].flat()),
    ...(troubles.length > 0 ? [command('error', 'lapack-check', troubles)] : []),
    ...annotations('error', errors, MOST_ANNOTATIONS - Math.min(1, troubles.length)),
    ...annotations('warning', warnings, MOST_ANNOTATIONS),
  ].join('');
};
