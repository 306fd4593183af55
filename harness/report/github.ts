/** GitHub Actions: workflow commands that become annotations, and the job summary. */
import { appendFileSync } from 'node:fs';
import { exitCode, type Report } from '../run/results/report.ts';
import { withFile } from '../support/files.ts';
import { printable } from '../support/text.ts';
import type { Rendering, Reporter } from './reporter.ts';
import { failing, findingText, kindOf, libraryLine, repeatsOf, summaryLine, verdictWords } from './wording.ts';

/** GitHub drops a summary over 1 MiB. */
const MOST_ROWS = 300;

const data = (text: string): string => text.replaceAll('%', '%25').replaceAll('\r', '%0D').replaceAll('\n', '%0A');
const property = (text: string): string => data(text).replaceAll(':', '%3A').replaceAll(',', '%2C');

/** Every line is a command of ours, so that no text of a user's or a library's can be read as one. */
const command = (name: string, title: string, lines: readonly string[]): string =>
  `::${name} title=${property(title)}::${data(lines.map(printable).join('\n'))}\n`;

/** Markdown that shows as this very text. */
const literal = (text: string): string =>
  printable(text).replace(/[!-/:-@[-`{-~]/g, (mark) => (/[,.=/-]/.test(mark) ? mark : `&#${mark.charCodeAt(0)};`));

export function jobSummary(report: Report, { failOnWarning }: Rendering): string {
  const { library, findings, fixed, missing, notes, unjudged } = report;
  const rows = findings.slice(0, MOST_ROWS).map((finding) => {
    const cells = [finding.severity, finding.routine, kindOf(finding), finding.message, repeatsOf(finding)].map(
      literal,
    );
    return `| ${cells.join(' | ')} | <code>${literal(finding.replay)}</code> |`;
  });
  const remarks = [
    ...(unjudged ? [unjudged] : []),
    ...(findings.length > MOST_ROWS ? [`${findings.length - MOST_ROWS} more findings are left out here.`] : []),
    ...fixed.map(({ routine, check }) => `Fixed: ${routine}, ${check}`),
    ...(missing.length > 0 ? [`Absent, so not tested: ${missing.join(' ')}`] : []),
    ...notes,
  ];
  const blocks = [
    [`## lapack-check: ${verdictWords[exitCode(report, failOnWarning)]}`],
    [literal(libraryLine(library)), ...library.files.map((file) => `- <code>${literal(file)}</code>`)],
    [literal(summaryLine(report))],
    rows.length > 0
      ? ['| Severity | Routine | Kind | What was seen | Cases | Replay |', '|---|---|---|---|---|---|', ...rows]
      : [],
    remarks.map((remark) => `- ${literal(remark)}`),
  ];
  return blocks
    .filter((block) => block.length > 0)
    .map((block) => `${block.join('\n')}\n\n`)
    .join('');
}

export const github: Reporter = (report, rendering) => {
  const { library, findings, unjudged, internal } = report;
  const summaryFile = process.env.GITHUB_STEP_SUMMARY;
  if (summaryFile) withFile('write', summaryFile, () => appendFileSync(summaryFile, jobSummary(report, rendering)));
  const annotations = findings
    .filter(({ severity }) => severity !== 'known')
    .map((finding) =>
      command(
        failing(finding, rendering.failOnWarning) ? 'error' : 'warning',
        `${finding.routine}: ${kindOf(finding)}`,
        findingText(finding).slice(1),
      ),
    );
  return [
    command('notice', 'lapack-check', [libraryLine(library), ...library.files, summaryLine(report)]),
    ...annotations,
    ...[...(unjudged ? [unjudged] : []), ...internal].map((message) =>
      command('error', 'lapack-check', message.split('\n')),
    ),
  ].join('');
};
