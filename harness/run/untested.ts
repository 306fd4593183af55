/** The errors that no case gives: a routine that no case got to judge, and under `--require-all` an absent one. */
import type { Finding } from '../support/finding.ts';
import type { Report } from './results/report.ts';

const unjudgedAmong = ({ routines, missing, run }: Report, names: readonly string[] = []): string[] =>
  // Another shard may hold its other cases.
  run.shard || run.partial ? [] : names.filter((name) => !routines[name]?.ratios && !missing.includes(name));

export function untestedFindings(report: Report): Finding[] {
  const { run, missing, findings } = report;
  const untested =
    (check: string, message: string) =>
    (routine: string): Finding => ({
      case: '',
      routine,
      kind: 'untested',
      severity: 'error',
      check,
      input: 'ordinary',
      ratio: null,
      worstRatio: null,
      threshold: 0,
      count: 1,
      message,
      order: 0,
      matrix: '',
      replay: `${run.command ?? 'lapack-check'} --routine ${routine}`,
      seenIn: {},
    });
  const failsAnyway = (name: string): boolean =>
    findings.some(({ routine, severity }) => routine === name && severity === 'error');
  const cutShort = unjudgedAmong(report, run.cutShort).filter((name) => !failsAnyway(name));
  const required = (names: readonly string[]): readonly string[] => (run.requireAll ? names : []);
  return [
    ...cutShort.map(
      untested(
        'some result is judged',
        'none of its results was judged: each of its cases ended at a fault, or was given up',
      ),
    ),
    ...required(missing).map(
      untested('the library has it', 'the library does not have it, and --require-all was given'),
    ),
    ...required(blockedRoutines(report)).map(
      untested('some result is judged', `none of its results was judged: ${BLOCKED}`),
    ),
  ];
}

const BLOCKED = 'the tests need a routine that the library lacks, or a call that it cannot take';

const blockedRoutines = (report: Report): string[] =>
  unjudgedAmong(report, report.run.blocked).filter((name) => !report.run.cutShort?.includes(name));

export function untestedNotes(report: Report): string[] {
  const names = report.run.requireAll ? [] : blockedRoutines(report);
  return names.length > 0 ? [`Not judged (${names.length}), since ${BLOCKED}: ${names.join(', ')}.`] : [];
}
