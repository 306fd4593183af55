/** The baseline file: the findings that a team has accepted for now, one to a line and sorted, so that it diffs well. */
import { existsSync, mkdirSync, rmdirSync, statSync } from 'node:fs';
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import { pause, prepareToWrite, withFile, writeAtomically } from '../../support/files.ts';
import { findingKey, type InputClass, inputPattern, type Kind, kindPattern } from '../../support/finding.ts';
import { isRecord, misfit, readJson, type Shape } from '../../support/json.ts';
import { byText } from '../../support/text.ts';

const FORMAT = 'lapack-check baseline';
/** Version 1 differs only in that no entry has an `input`. */
const VERSION = 2;

/** Fields that a user adds, here or at the top, are kept. */
export interface Entry {
  readonly routine: string;
  readonly kind: Kind;
  readonly check: string;
  /** Absent in an entry that was written by hand, or as version 1. */
  readonly input?: InputClass;
  readonly severity: 'error' | 'warning';
  readonly worstRatio?: number;
  readonly reason?: string;
  /** The number of cases that showed it, by the scope of the run (see `Job.scope`). */
  readonly seenIn?: Readonly<Record<string, number>>;
}

export interface Baseline {
  readonly findings: readonly Entry[];
}

/** What entries of all classes of input share. */
export const entryKey = (entry: Pick<Entry, 'routine' | 'kind' | 'check' | 'severity'>): string =>
  `${findingKey(entry)} ${entry.severity}`;

const shape: Shape = {
  findings: [
    {
      routine: 'string',
      kind: kindPattern,
      check: 'string',
      severity: /^(error|warning)$/,
      'input?': inputPattern,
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
  if (content.version !== 1 && content.version !== VERSION) {
    throw new Refusal(
      `${path} has format version ${JSON.stringify(content.version)}, and this lapack-check reads versions 1 and ${VERSION}`,
    );
  }
  const problem = misfit(content, shape, '');
  if (problem) throw new Refusal(`${path}: ${problem}`);
  return content as unknown as Baseline;
}

function render({ findings, ...rest }: Baseline): string {
  const head = Object.entries({ format: FORMAT, ...rest, version: VERSION }).map(
    ([key, value]) => `  ${JSON.stringify(key)}: ${JSON.stringify(value)},\n`,
  );
  const lines = findings
    .toSorted((x, y) => byText(entryKey(x), entryKey(y)) || byText(x.input ?? '', y.input ?? ''))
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
