/** Where accuracy moved between two reports, even below the threshold. */

import type { Report } from '../run/results/report.ts';
import { findingKey } from '../support/finding.ts';
import { byText, formatRatio, plural, printable } from '../support/text.ts';
import { libraryLine } from './wording.ts';

/** A ratio below this is rounding noise, and so is a move between two such. */
const NOISE = 0.5;

interface Move {
  readonly routine: string;
  readonly check: string;
  readonly before: number;
  readonly after: number;
  readonly factor: number;
}

export interface Comparison {
  /** Each check's worst ratio, where it moved by the given factor or more; the largest moves first. */
  readonly worse: readonly Move[];
  readonly better: readonly Move[];
  readonly compared: number;
  /** Error findings, known ones included, as "routine kind check". */
  readonly appeared: readonly string[];
  readonly disappeared: readonly string[];
  readonly onlyBefore: readonly string[];
  readonly onlyAfter: readonly string[];
  /** Whether the two runs chose their cases alike. If not, a move may come from the matrices and not the library. */
  readonly sameCases: boolean;
}

const without = (these: readonly string[], those: readonly string[]): string[] =>
  these.filter((name) => !those.includes(name));

export function compare(first: Report, second: Report, least: number): Comparison {
  const moves = Object.entries(first.routines).flatMap(([routine, { byCheck }]) =>
    Object.entries(byCheck).flatMap(([check, before]) => {
      const after = second.routines[routine]?.byCheck[check];
      return after === undefined
        ? []
        : [{ routine, check, before, after, factor: Math.max(after, NOISE) / Math.max(before, NOISE) }];
    }),
  );
  const errors = ({ findings }: Report, other: Report): string[] => [
    ...new Set(
      findings
        .filter(({ severity, was = severity, routine }) => was === 'error' && !other.missing.includes(routine))
        .map(findingKey),
    ),
  ];
  const [errorsBefore, errorsAfter] = [errors(first, second), errors(second, first)];
  const [namesBefore, namesAfter] = [Object.keys(first.routines), Object.keys(second.routines)];
  const scopes = ({ paths, run }: Report): string =>
    JSON.stringify([paths.map(({ scope }) => scope).sort(), run.shard]);
  return {
    worse: moves
      .filter(({ factor }) => factor >= least && factor > 1)
      .sort((x, y) => y.factor - x.factor || byText(x.routine, y.routine)),
    better: moves
      .filter(({ factor }) => factor <= 1 / least && factor < 1)
      .sort((x, y) => x.factor - y.factor || byText(x.routine, y.routine)),
    compared: moves.length,
    appeared: without(errorsAfter, errorsBefore),
    disappeared: without(errorsBefore, errorsAfter).filter((key) => namesAfter.includes(key.split(' ')[0])),
    onlyBefore: without(namesBefore, namesAfter),
    onlyAfter: without(namesAfter, namesBefore),
    sameCases: scopes(first) === scopes(second),
  };
}

export function comparisonText(first: Report, second: Report, comparison: Comparison, least: number): string {
  const { worse, better, compared, appeared, disappeared, onlyBefore, onlyAfter, sameCases } = comparison;
  const block = (title: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [title, ...lines.map((line) => `  ${line}`)] : [];
  const row = ({ routine, check, before, after }: Move): string =>
    `${routine.padEnd(16)}${formatRatio(before).padStart(9)} → ${formatRatio(after).padEnd(9)} ${check}`;
  const named = (letter: string, { library }: Report): string[] => [
    `${letter}: ${libraryLine(library)}`,
    ...library.files.map((file) => `   ${file}`),
  ];
  const blocks = [
    [...named('A', first), ...named('B', second)],
    sameCases ? [] : ['The two runs did not choose the same cases, so a move may come from the matrices.'],
    block('Less accurate in B (worst ratio of each check):', worse.map(row)),
    block('More accurate in B:', better.map(row)),
    block('Errors in B only:', appeared),
    block('Errors in A only:', disappeared),
    block('Judged in A only:', onlyBefore.length > 0 ? [onlyBefore.join(' ')] : []),
    block('Judged in B only:', onlyAfter.length > 0 ? [onlyAfter.join(' ')] : []),
    [
      `Of ${plural(compared, 'check')}, ${worse.length} got worse and ${better.length} better by a factor of ${least} or more.`,
    ],
  ];
  return `${blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map(printable).join('\n'))
    .join('\n\n')}\n`;
}
