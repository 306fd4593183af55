/** One self-contained page: a heat map of routines by precision, charts of the ratios, and the findings. */

import { exitCode, type Report } from '../run/results/report.ts';
import type { Finding } from '../support/finding.ts';
import { byText, escaped, formatRatio, grouped } from '../support/text.ts';
import { type PageData, pageScript } from './html-script.ts';
import { style } from './html-style.ts';
import type { Reporter } from './reporter.ts';
import { kindOf, libraryLine, repeatsOf, summaryLine, verdictWords } from './wording.ts';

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
  const title = `${name}: ${grouped(tally?.ratios ?? 0)} ratios, worst ${formatRatio(worst)}${severity ? `, ${severity}` : ''}`;
  const mark = severity === 'warning' ? '!' : '';
  return `<button class="cell ${heat}" data-routine="${escaped(name)}" title="${escaped(title)}">${mark}${shortRatio(worst)}</button>`;
}

/** A complex routine shares the row of its real counterpart. */
function familyOf(name: string, names: ReadonlySet<string>): string {
  const stem = name.slice(1);
  if (!/^[cz]/.test(name)) return stem;
  const real = stem
    .replace(/^(la)?un/, '$1or')
    .replace(/^up/, 'op')
    .replace(/^he/, 'sy')
    .replace(/^h([pbf])/, 's$1')
    .replace('_he2hb', '_sy2sb')
    .replace('_hb2st', '_sb2st');
  return real !== stem && (names.has(`c${real}`) || names.has(`z${real}`)) ? stem : real;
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
      const cells = [...'sdcz'].map((letter) => cell(members.find((name) => name.startsWith(letter)) ?? '', report));
      return `<div class="family"><code title="${escaped(members.join(' '))}">${escaped(family)}</code>${cells.join('')}</div>`;
    });
  return rows.join('\n');
}

function article(finding: Finding): string {
  const { routine, severity, kind, message, matrix, replay, matches = [] } = finding;
  return `<article data-routine="${escaped(routine)}" data-severity="${severity}" data-kind="${kind}">
<p><b class="${severity}">${severity}</b> <b>${escaped(routine)}</b> <span class="faint">${kindOf(finding)}, ${repeatsOf(finding)}</span></p>
<p>${escaped(message)}</p>${matches.map((bug) => `<p>Matches ${escaped(bug)}</p>`).join('')}
<p class="faint">${escaped(matrix)}</p><code>${escaped(replay)}</code></article>`;
}

const choice = (id: string, all: string, values: readonly string[]): string =>
  `<select id="${id}" aria-label="${id}"><option value="">${all}</option>${[...new Set(values)].map((value) => `<option>${value}</option>`).join('')}</select>`;

export const html: Reporter = (report, { failOnWarning }) => {
  const { library, routines, findings, fixed, notes, unjudged, internal, paths } = report;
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
    ...(unjudged ? [unjudged] : []),
    ...internal,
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
<p>${escaped(summaryLine(report))}. <a href="#findings">${grouped(findings.length)} findings</a></p>
${remarks.map((remark) => `<p class="faint">${escaped(remark)}</p>`).join('')}
<h2>Ratios of <span id="chosen">all routines</span></h2>
<div id="charts">
<figure><svg id="histogram" role="img" aria-label="Histogram of ratios"></svg><figcaption>How many ratios have each size. The dashed line is ${limit}.</figcaption></figure>
<figure><svg id="orders" role="img" aria-label="Worst ratio by order"></svg><figcaption>The worst ratio at each order.</figcaption></figure>
</div>
<h2>Worst ratio by routine, in s, d, c and z</h2>
<p class="legend">${legend.map(([heat, words]) => `<span class="cell ${heat}">${words}</span>`).join(' ')} <span class="faint">Choose a cell to see that routine alone.</span></p>
<div id="map">${heatMap(report)}</div>
<h2 id="findings">Findings</h2>
<form id="filters"><input id="search" type="search" placeholder="Search" aria-label="Search">
${choice(
  'severity',
  'Any severity',
  findings.map(({ severity }) => severity),
)}${choice(
  'kind',
  'Any kind',
  findings.map(({ kind }) => kind),
)}
<button type="reset">Show all</button><span id="shown" class="faint" aria-live="polite"></span></form>
${findings.map(article).join('\n')}
<script>(${pageScript})(${JSON.stringify(data).replaceAll('<', '\\u003c')});</script>
</body></html>
`;
};
