/** The baseline file: the findings that a team has accepted for now, one to a line and sorted, so that it diffs well. */
import { existsSync, mkdirSync, rmdirSync, statSync } from 'node:fs';
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import { pause, prepareToWrite, withFile, writeAtomically } from '../../support/files.ts';
import { findingKey, type Kind, kindPattern } from '../../support/finding.ts';
import { isRecord, misfit, readJson, type Shape } from '../../support/json.ts';
import { byText } from '../../support/text.ts';

const FORMAT = 'lapack-check baseline';
const VERSION = 1;

/** Fields that a user adds, here or at the top, are kept. */
export interface Entry {
  readonly routine: string;
  readonly kind: Kind;
  readonly check: string;
  readonly severity: 'error' | 'warning';
  readonly worstRatio?: number;
  readonly reason?: string;
  /** The number of cases that showed it, by the scope of the run (see `Job.scope`). */
  readonly seenIn?: Readonly<Record<string, number>>;
}

export interface Baseline {
  readonly findings: readonly Entry[];
}

export const entryKey = (entry: Pick<Entry, 'routine' | 'kind' | 'check' | 'severity'>): string =>
  `${findingKey(entry)} ${entry.severity}`;

const shape: Shape = {
  findings: [
    {
      routine: 'string',
      kind: kindPattern,
      check: 'string',
      severity: /^(error|warning)$/,
      worstRatio: 'number?',
      reason: 'string?',
      'seenIn?': { '*': 'number' },
    },
  ],
};

/** A file that is yet to be written reads as empty if `mayBeNew`. */
export function readBaseline(path: string, mayBeNew = false): Baseline {
  if (!existsSync(path) || (statSync(path).isFile() && statSync(path).size === 0)) {
    if (mayBeNew) return { findings: [] };
    throw new Refusal(
      `the baseline ${path} ${existsSync(path) ? 'is empty' : 'does not exist'}; --update-baseline writes it`,
    );
  }
  const content = readJson(path);
  if (!isRecord(content) || content.format !== FORMAT) throw new Refusal(`${path} is not a lapack-check baseline`);
  if (content.version !== VERSION) {
    throw new Refusal(
      `${path} has format version ${JSON.stringify(content.version)}, and this lapack-check reads version ${VERSION}`,
    );
  }
  const problem = misfit(content, shape, '');
  if (problem) throw new Refusal(`${path}: ${problem}`);
  return content as unknown as Baseline;
}

function render({ findings, ...rest }: Baseline): string {
  const head = Object.entries({ format: FORMAT, version: VERSION, ...rest }).map(
    ([key, value]) => `  ${JSON.stringify(key)}: ${JSON.stringify(value)},\n`,
  );
  const lines = findings
    .toSorted((x, y) => byText(entryKey(x), entryKey(y)))
    .map((entry) => `\n    ${JSON.stringify(entry)}`);
  return `{\n${head.join('')}  "findings": [${lines.join(',')}\n  ]\n}\n`;
}

const LOCK_PATIENCE = 10_000;

/** Reads, changes and writes the file under a lock, since the shards of one run may end together. */
export function changeBaseline(path: string, change: (old: Baseline) => Baseline): void {
  const lock = `${path}.lock`;
  prepareToWrite(path);
  withFile('write', path, () => {
    // A lock that is held this long was left by a process that died.
    for (const start = Date.now(); Date.now() - start < LOCK_PATIENCE; ) {
      try {
        return mkdirSync(lock);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
        pause(20);
      }
    }
  });
  try {
    writeAtomically(path, render(change(readBaseline(path, true))));
  } finally {
    if (existsSync(lock)) rmdirSync(lock);
  }
}
