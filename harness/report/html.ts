/** One self-contained page: the findings, charts of the ratios, and a heat map of routines by precision. */

import { exitCode, type Report } from '../run/results/report.ts';
import { type Finding, inputClasses } from '../support/finding.ts';
import { byText, escaped, formatRatio, grouped, plural } from '../support/text.ts';
import { type Cause, causesOf, routinesOf, standingOf, standings } from './causes.ts';
import { familyOf, splitName } from './families.ts';
import { type PageData, pageScript } from './html-script.ts';
import { style } from './html-style.ts';
import { linesOf } from './lines.ts';
import type { Reporter } from './reporter.ts';
import {
  catalogueHint,
  circumstancesOf,
  countTable,
  labelOf,
  libraryLine,
  standingWords,
  summaryLine,
  verdictWords,
} from './wording.ts';

const HEATS = [1, 5, 20];

const shortRatio = (ratio: number): string =>
  ratio >= 1000 ? `1e${Math.floor(Math.log10(ratio))}` : ratio.toFixed(ratio < 10 ? 1 : 0);

function cell(name: string, { routines, findings, missing }: Report): string {
  const severity = findings.find(({ routine }) => routine === name)?.severity;
  const tally = routines[name];
  if (!tally && !severity)
    return missing.includes(name)
      ? `<span class="cell absent" title="${escaped(name)} is absent">–</span>`
      : '<span></span>';
  const worst = tally?.worstRatio ?? 0;
  const heat =
    severity === 'error'
      ? 'failed'
      : severity === 'known'
        ? 'accepted'
        : `heat${HEATS.filter((edge) => worst >= edge).length}`;
  const title = `${name}: ${grouped(tally?.ratios ?? 0)} checks, worst ratio ${formatRatio(worst)}${severity ? `, ${severity}` : ''}`;
  const mark = severity === 'warning' ? '!' : '';
  return `<button class="cell ${heat}" data-routine="${escaped(name)}" title="${escaped(title)}">${mark}${shortRatio(worst)}</button>`;
}

function heatMap(report: Report): string {
  const names = new Set([
    ...Object.keys(report.routines),
    ...report.missing,
    ...report.findings.map(({ routine }) => routine),
  ]);
  const families = new Map<string, string[]>();
  for (const name of names) families.set(familyOf(name, names), [...(families.get(familyOf(name, names)) ?? []), name]);
  const rows = [...families]
    .sort(([x], [y]) => byText(x, y))
    .map(([family, members]) => {
      const cells = [...'sdcz'].map((letter) =>
        cell(members.find((name) => splitName(name).letter === letter) ?? '', report),
      );
      return `<div class="family"><code title="${escaped(members.join(' '))}">${escaped(family)}</code>${cells.join('')}</div>`;
    });
  return rows.join('\n');
}

const preformatted = (text: string | undefined): string =>
  text ? `<pre>${linesOf(text.replaceAll('\t', '  ')).map(escaped).join('\n')}</pre>` : '';

function article(finding: Finding): string {
  const { routine, severity, kind, input, message, detail, matrix, replay, matches = [] } = finding;
  const data = Object.entries({ routine, standing: standingOf(finding), input, kind });
  return `<article ${data.map(([name, value]) => `data-${name}="${escaped(value)}"`).join(' ')}>
<p><b class="${severity}">${labelOf(finding)}</b> <b>${escaped(routine)}</b> <span class="faint">${escaped(circumstancesOf(finding))}</span></p>
<p>${escaped(message)}</p>${preformatted(detail)}${matches.map((bug) => `<p>Matches ${escaped(bug)}</p>`).join('')}
<p class="faint">${escaped(matrix)}</p><code>${escaped(replay)}</code></article>`;
}

/** A cause shows its gravest finding, and the others when it is opened. */
function section([first, ...rest]: Cause): string {
  const summary = `${plural(rest.length, 'more finding')} like it, in ${routinesOf(rest).join(' ')}`;
  const others = `<details><summary>${escaped(summary)}</summary>${rest.map(article).join('\n')}</details>`;
  return `<section>${article(first)}${rest.length > 0 ? others : ''}</section>`;
}

function filters({ findings }: Report): string {
  const choice = (id: string, all: string, values: readonly string[], words: Record<string, string> = {}): string => {
    const options = values.map((value) => `<option value="${value}">${words[value] ?? value}</option>`);
    return `<select id="${id}" aria-label="${all}"><option value="">${all}</option>${options.join('')}</select>`;
  };
  const seen = (of: (finding: Finding) => string, order: readonly string[]): string[] =>
    order.filter((value) => findings.some((finding) => of(finding) === value));
  return `<form id="filters"><input id="search" type="search" placeholder="Search" aria-label="Search">
${choice('standing', 'New or known', seen(standingOf, standings), standingWords)}
${choice(
  'input',
  'Any input',
  seen(({ input }) => input, inputClasses),
)}
${choice('kind', 'Any kind', [...new Set(findings.map(({ kind }) => kind))].sort())}
<button type="reset">Show all</button><span id="shown" class="faint" aria-live="polite"></span></form>`;
}

function counts(report: Report): string {
  const rows = countTable(report).map((cells, k) => cells.map((text) => (k ? `<td>${text}` : `<th>${text}`)).join(''));
  return report.findings.length > 0 ? `<table><tr>${rows.join('<tr>')}</table>` : '';
}

export const html: Reporter = (report, { failOnWarning }) => {
  const { library, against, routines, fixed, notes, unjudged, internal, paths, output } = report;
  const code = exitCode(report, failOnWarning);
  const thresholds = paths.filter(({ ratios }) => ratios > 0).map(({ threshold }) => threshold);
  const data: PageData = {
    threshold: Math.max(1, ...thresholds),
    routines: Object.fromEntries(
      Object.entries(routines).map(([name, { histogram, byOrder }]) => [name, { histogram, byOrder }]),
    ),
  };
  const limit = `the ${new Set(thresholds).size > 1 ? 'largest ' : ''}threshold, ${data.threshold}`;
  const remarks = [
    ...internal,
    ...[catalogueHint(report) ?? []].flat(),
    ...notes,
    ...fixed.map(({ routine, check }) => `Fixed: ${routine}, ${check}`),
  ];
  const legend = [
    ...['under 1', 'under 5', 'under 20', '20 or more'].map((words, k) => [`heat${k}`, words]),
    ['failed', 'error'],
    ['accepted', 'known'],
    ['heat0', '! warning'],
    ['absent', 'absent'],
  ];
  return `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>${verdictWords[code]}: ${escaped(library.name)}, by lapack-check</title><style>${style}</style></head><body>
<h1><span class="${code === 0 ? 'passed' : 'error'}">${verdictWords[code]}</span> ${escaped(libraryLine(library))}</h1>
${library.files.map((file) => `<p><code>${escaped(file)}</code></p>`).join('')}
${against ? `<p>Against ${escaped(libraryLine(against))}: <code>${escaped(against.files.join(' '))}</code></p>` : ''}
<p>${escaped(summaryLine(report))}. <a href="#ratios">Ratios by routine</a></p>
${unjudged ? `<p class="error">${escaped(unjudged)}</p>` : ''}${counts(report)}
${remarks.map((remark) => `<p class="faint">${escaped(remark)}</p>`).join('')}${preformatted(output)}
<h2 id="findings">Findings</h2>
${filters(report)}
<div id="causes">${causesOf(report).map(section).join('\n')}</div>
<h2 id="ratios">Ratios of <span id="chosen">all routines</span></h2>
<div id="charts">
<figure><svg id="histogram" role="img" aria-label="Histogram of ratios"></svg><figcaption>How many ratios have each size. The dashed line is ${limit}.</figcaption></figure>
<figure><svg id="orders" role="img" aria-label="Worst ratio by order"></svg><figcaption>The worst ratio at each order.</figcaption></figure>
</div>
<h2>Worst ratio by routine, in s, d, c and z</h2>
<p class="legend">${legend.map(([heat, words]) => `<span class="cell ${heat}">${words}</span>`).join(' ')} <span class="faint">Choose a cell to see that routine alone.</span></p>
<div id="map">${heatMap(report)}</div>
<script>(${pageScript})(${JSON.stringify(data).replaceAll('<', '\\u003c')});</script>
</body></html>
`;
};
