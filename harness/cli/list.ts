/** `list`: the names that --suite, --routine and --types take. */
import type { CommandModule } from 'yargs';
import { type Suite, testsOf } from '../kit/suite.ts';
import { type TypeTable, tablesOf } from '../kit/sweep.ts';
import { shippedNames } from '../run/baseline/shipped.ts';
import { chooseSuite } from '../run/plan/selection.ts';
import { suites, writtenSuites } from '../suites/index.ts';
import { text } from './flags.ts';
import { listOf, oneOf } from './values.ts';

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
  const families = [...judging].sort(([x], [y]) => x.slice(1).localeCompare(y.slice(1), 'en'));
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

export const listCommand: CommandModule = {
  command: 'list [what]',
  describe: 'List the suites, the routines that they judge, their matrix types, or the shipped baselines',
  builder: (yargs) =>
    yargs
      .positional('what', { type: 'string', default: 'suites', describe: Object.keys(topics).join(', ') })
      .options({ suite: text('Only of these suites') }),
  handler(argv): void {
    const topic = oneOf('what', String(argv.what), Object.keys(topics) as (keyof typeof topics)[]);
    const named =
      argv.suite === undefined
        ? undefined
        : listOf('suite', argv.suite)
            .map(chooseSuite)
            .flatMap(({ name }) => suites.filter((suite) => suite.name === name));
    process.stdout.write(`${topics[topic](named ?? (topic === 'suites' ? suites : writtenSuites)).join('\n')}\n`);
  },
};
