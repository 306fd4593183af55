/** Reads a JSON report back, for `merge`, `compare` and `repro`. */
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import { type Finding, type InputClass, inputPattern, kindPattern } from '../../support/finding.ts';
import { isRecord, misfit, readJson, type Shape } from '../../support/json.ts';
import type { Report } from './report.ts';
import { emptyCounts } from './tally.ts';

const counts = Object.fromEntries(Object.keys(emptyCounts()).map((key): [string, Shape] => [key, 'number']));
const numbers: Shape = { '*': 'number' };

const library: Shape = {
  name: 'string',
  version: 'string',
  heldTo: 'string?',
  backend: 'string?',
  integerBits: 'number',
  files: ['string'],
  'named?': [{ option: /^(lib|blas)$/, file: 'string', routines: ['string'], unknown: ['string'], advice: 'string?' }],
  'changedAtLoad?': ['string'],
};

const shape: Shape = {
  library,
  'against?': library,
  run: {
    plan: 'string?',
    'shard?': { index: 'number', count: 'number' },
    asked: { '*': ['string'] },
    abandoned: ['string'],
    'cutShort?': ['string'],
    'blocked?': ['string'],
    'reached?': ['string'],
    command: 'string?',
    'hunt?': { seed: 'string', cases: 'number', finds: ['string'] },
    partial: 'boolean?',
    interrupted: 'string?',
  },
  summary: { ...counts, seconds: 'number' },
  routines: {
    '*': {
      cases: 'number',
      calls: 'number',
      ratios: 'number',
      worstRatio: 'number',
      histogram: ['number'],
      byOrder: numbers,
      byCheck: numbers,
    },
  },
  missing: ['string'],
  findings: [
    {
      case: 'string',
      routine: 'string',
      kind: kindPattern,
      severity: /^(error|warning|known)$/,
      check: 'string',
      'input?': inputPattern,
      ratio: 'number?',
      worstRatio: 'number?',
      threshold: 'number',
      count: 'number',
      message: 'string',
      order: 'number',
      matrix: 'string',
      replay: 'string',
      seenIn: numbers,
      'matches?': ['string'],
    },
  ],
  fixed: [{ routine: 'string', kind: kindPattern, check: 'string' }],
  paths: [
    {
      ...counts,
      suite: 'string',
      precision: /^[sdcz]$/,
      threshold: 'number',
      scope: 'string',
      file: 'string?',
      path: 'string?',
    },
  ],
  notes: ['string'],
  internal: ['string'],
  unjudged: 'string?',
};

/** For a report from before findings had a class. Its smallest case stands for all the others, so only a suite can vouch. */
function inputOf({ kind, seenIn }: Finding): InputClass {
  if (kind === 'argument') return 'illegal';
  return Object.keys(seenIn).every((scope) => scope.startsWith('special ')) ? 'nonfinite' : 'ordinary';
}

export function readReport(path: string): Report {
  const content = readJson(path);
  if (!isRecord(content) || content.schema === undefined)
    throw new Refusal(`${path} is not a JSON report of lapack-check`);
  if (content.schema !== 1)
    throw new Refusal(`${path} has schema ${JSON.stringify(content.schema)}, and this lapack-check reads schema 1`);
  const problem = misfit(content, shape, '');
  if (problem) throw new Refusal(`${path} is not a whole report: ${problem}`);
  const report = content as unknown as Report;
  return {
    ...report,
    findings: report.findings.map((finding) => ({ ...finding, input: finding.input ?? inputOf(finding) })),
  };
}
