/** `list`: the names that --suite, --routine and --types take. */
import type { CommandModule } from 'yargs';
import { type Suite, testsOf } from '../kit/suite.ts';
import { type TypeTable, tablesOf } from '../kit/sweep.ts';
import { shippedNames } from '../run/baseline/shipped.ts';
import { chooseSuite } from '../run/plan/selection.ts';
import { suiteNamed, suites, writtenSuites } from '../suites/index.ts';
import { stemOf } from '../suites/routines.ts';
import { libraryFlags, runOptionsOf, selectionFlags } from './flags.ts';
import { listCases, listChecks } from './list-coverage.ts';
import { oneOf } from './values.ts';

function aligned(rows: readonly (readonly [string, string])[], indent = ''): string[] {
  const width = Math.max(0, ...rows.map(([name]) => name.length));
  return rows.map(([name, words]) => `${indent}${name.padEnd(width)}  ${words}`);
}

function suiteLines(chosen: readonly Suite[]): string[] {
  return aligned(chosen.map(({ name, complexName, title }) => [complexName ? `${name}, ${complexName}` : name, title]));
}

function routineLines(chosen: readonly Suite[]): string[] {
  const judging = new Map<string, Set<string>>();
  for (const suite of chosen) {
    for (const { names } of testsOf(suite).flatMap(({ judges }) => judges)) {
      const family = [...new Set(Object.values(names))].join(' ');
      judging.set(family, (judging.get(family) ?? new Set<string>()).add(suite.name));
    }
  }
  const families = [...judging].sort(([x], [y]) =>
    stemOf(x.split(' ')[0]).localeCompare(stemOf(y.split(' ')[0]), 'en'),
  );
  return aligned(families.map(([family, names]) => [family, [...names].join(', ')]));
}

function typeLines(chosen: readonly Suite[]): string[] {
  const users = new Map<TypeTable, Set<string>>();
  for (const suite of chosen)
    for (const table of tablesOf(testsOf(suite).flatMap(({ source }) => source.steps)))
      users.set(table, (users.get(table) ?? new Set<string>()).add(suite.name));
  return [...users].flatMap(([table, names]) => [
    `${[...names].join(', ')}:`,
    ...aligned(
      table.map(({ name, words, from }, k) => [
        `${String(k + 1).padStart(2)} ${name}`,
        words + (from && from !== 'quick' ? ` (from level ${from})` : ''),
      ]),
      '  ',
    ),
    '',
  ]);
}

const topics = { suites: suiteLines, routines: routineLines, types: typeLines, baselines: shippedNames };

const ofRuns = { cases: listCases, checks: listChecks };
const topicNames = [...Object.keys(topics), ...Object.keys(ofRuns)] as (keyof typeof topics | keyof typeof ofRuns)[];

export const listCommand: CommandModule = {
  command: 'list [what] [files..]',
  describe: 'List suites, routines, matrix types or shipped baselines, or the cases or checks of a run',
  builder: (yargs) =>
    yargs
      .positional('what', { type: 'string', default: 'suites', describe: topicNames.join(', ') })
      .positional('files', { type: 'string', describe: 'For cases and checks: netlib input files' })
      .options({ ...selectionFlags, ...libraryFlags }),
  async handler(argv): Promise<void> {
    const topic = oneOf('what', String(argv.what), topicNames);
    const options = runOptionsOf(argv);
    if (topic === 'cases' || topic === 'checks') return ofRuns[topic](options);
    const named = options.suite?.map((name) => suiteNamed(chooseSuite(name).name));
    process.stdout.write(`${topics[topic](named ?? (topic === 'suites' ? suites : writtenSuites)).join('\n')}\n`);
  },
};
