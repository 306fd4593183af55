/** The commands that are worth typing after a run. */
import type { Report } from '../run/results/report.ts';
import { type Finding, inputClasses } from '../support/finding.ts';
import { shellWord } from '../support/text.ts';
import type { Library } from '../targets/common/target.ts';
import { isCatalogued, ranked } from './causes.ts';
import type { Rendering } from './reporter.ts';
import { failing } from './wording.ts';

export interface Step {
  readonly purpose: string;
  readonly command: string;
}

/** The command as it was typed, with more options. It leaves out those that would write over the run's files. */
function again(args: readonly string[], ...more: string[]): string {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const kept = args
    .slice(0, end)
    .filter((word, k) => !/^--(reporter|update-baseline)(=|$)/.test(word) && args[k - 1] !== '--reporter');
  return ['lapack-check', ...kept, ...more, ...args.slice(end)].map(shellWord).join(' ');
}

function shippedBaselineFor({ name, version, files, defines }: Library): string | undefined {
  if (defines) return undefined;
  if (name === 'OpenBLAS 0.3.21') return '@openblas-0.3.21';
  const isReference = /^liblapack(64)?\.so/.test(name) && !files.some((file) => /atlas|flame|openblas/.test(file));
  return isReference && version === '3.11.0' ? '@reference-3.11.0' : undefined;
}

/** Ways to tell the errors that are the user's to mend from the others. */
function sortingSteps({ library, against }: Report, errors: readonly Finding[], { args, options }: Rendering): Step[] {
  const steps: Step[] = [];
  const isSystem = (options.lib ?? 'system') === 'system';
  const other = options.base === undefined ? 'system' : errors.some(({ inBase }) => inBase) && options.base;
  if (other && !against && !isSystem && library.kind !== 'builtin' && args[0] !== 'merge')
    steps.push({
      purpose: `Fail only on what ${options.base ? 'the base' : "the system's LAPACK (or give the path of your last release)"} gets right`,
      command: again(args, '--against', other),
    });
  const shipped = shippedBaselineFor(library);
  if (shipped && options.baseline === undefined && errors.some(isCatalogued))
    steps.push({ purpose: 'Accept what is known of this release', command: again(args, '--baseline', shipped) });
  const unusual = inputClasses.filter((name) => name !== 'ordinary' && errors.some(({ input }) => input === name));
  if (unusual.length > 0)
    steps.push({
      purpose: 'Fail only on ordinary input',
      command: again(args, '--ignore', [...new Set([...(options.ignore ?? []), ...unusual])].join()),
    });
  return steps;
}

/** Ways to get from a finding to the line that is at fault. */
export function mendingSteps({ library, findings }: Report, { failOnWarning, args }: Rendering): Step[] {
  const first = ranked(findings).find((finding) => failing(finding, failOnWarning) && finding.case);
  if (!first || library.kind !== 'native') return [];
  const { routine, replay, check } = first;
  const sharesCase = findings.some((other) => other.case === first.case && other.check !== check);
  const choice = sharesCase ? ` --check ${shellWord(check)}` : '';
  const debugging = { purpose: `Step through that case of ${routine}`, command: `${replay} --debug gdb` };
  return [
    ...(args.some((word) => word.startsWith('--debug')) ? [] : [debugging]),
    {
      purpose: 'Shrink it to a C program for a bug report',
      command: `${replay.replace('lapack-check', 'lapack-check repro')}${choice} -o repro.c`,
    },
  ];
}

/** The most useful first. A run that passes needs none. */
export function nextSteps(report: Report, rendering: Rendering): Step[] {
  const errors = report.findings.filter((finding) => failing(finding, rendering.failOnWarning));
  if (errors.length === 0) return [];
  return [
    ...sortingSteps(report, errors, rendering),
    ...mendingSteps(report, rendering),
    { purpose: 'See every routine and finding', command: again(rendering.args, '--verbose') },
  ];
}
