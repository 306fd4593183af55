/** `list cases` and `list checks`: what a run with the same options would do. */
import { once } from 'node:events';
import { Refusal } from '../../matgen/matrix/refusal.ts';
import type { RunOptions } from '../input/options.ts';
import { readInputs, readUserMatrices } from '../input/read-inputs.ts';
import { JobCases } from '../run/plan/cases.ts';
import { makePlan } from '../run/plan/make-plan.ts';
import { run } from '../run/run.ts';

/** One id a line. A reader such as `head` may leave long before the end. */
export async function listCases(options: RunOptions): Promise<void> {
  const { jobs } = makePlan(options, readInputs(options.files ?? []), readUserMatrices(options));
  for (const cases of jobs.map((job) => new JobCases(job))) {
    for (const { source, point } of cases.problems()) {
      let lines = '';
      cases.someCase(source, point, (current) => {
        lines += `${cases.id(current)}\n`;
        return false;
      });
      if (process.stdout.destroyed) return;
      if (!process.stdout.write(lines) && !(await once(process.stdout, 'drain').catch(() => false))) return;
    }
  }
}

const GUARDS = `Every call is also held to its signature: INFO, no write outside the outputs, no use of what it may not read, and its workspace.`;

/** A test names its checks as it makes them, so they are gathered from a run. */
export async function listChecks(options: RunOptions): Promise<void> {
  if (!options.routine && !options.suite) throw new Refusal('list checks needs --routine or --suite');
  const { trace = [], routines, unjudged } = await run(options, { listsChecks: true });
  if (unjudged) throw new Refusal(`the checks are gathered from a run, on a library that --lib may name. ${unjudged}`);
  const blocks = Object.keys(routines).map((name) => {
    const thresholds = new Map<string, Set<number | undefined>>();
    for (const { check, threshold } of trace.filter(({ routine }) => routine === name))
      thresholds.set(check, (thresholds.get(check) ?? new Set<number | undefined>()).add(threshold));
    const lines = [...thresholds].map(([check, own]) => {
      const limits = [...own].filter((limit) => limit !== undefined).sort((x, y) => x - y);
      return `  ${(limits.length > 0 ? `< ${limits.join(', ')}` : 'holds').padEnd(8)}  ${check}`;
    });
    return [name, ...lines.sort()].join('\n');
  });
  process.stdout.write(`${[...blocks, GUARDS].join('\n\n')}\n`);
}
