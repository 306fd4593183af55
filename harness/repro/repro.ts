/** From a failing case to the smallest one like it, and from that to a C program. */
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { deserialize } from 'node:v8';
import { Refusal } from '../../matgen/matrix/refusal.ts';
import { type RunOptions, targetOf } from '../input/options.ts';
import { readInputs, readUserMatrices } from '../input/read-inputs.ts';
import type { Pins } from '../kit/sweep.ts';
import { makePlan } from '../run/plan/make-plan.ts';
import type { Job, Plan } from '../run/plan/plan.ts';
import { Schedule } from '../run/plan/schedule.ts';
import { run } from '../run/run.ts';
import { Pool } from '../run/workers/pool.ts';
import { abiWithKey } from '../signature/c-interfaces.ts';
import { routineNamed } from '../suites/routines.ts';
import { type Finding, findingKey } from '../support/finding.ts';
import { stateChecks } from '../targets/common/state-checks.ts';
import type { Library } from '../targets/common/target.ts';
import { cProgram } from './c-program.ts';

/** The parameters that shrink, in this order: first the dimensions together, then each by itself. */
const SHRINKING = [['m', 'n', 'p'], ['m'], ['n'], ['p'], ['k'], ['nrhs']];
/** Every smaller value is tried up to here, and beyond it a ladder that is then refined. */
const EVERY_VALUE = 140;

/** Runs a plan, and gives its findings like this one. */
async function findingsLike(finding: Finding, plan: Plan, options: RunOptions, stops = false): Promise<Finding[]> {
  const pool = new Pool({
    target: targetOf(options),
    timeout: options.timeout,
    workers: stops ? 1 : availableParallelism(),
  });
  const alike = (): Finding[] =>
    Object.values(pool.tally.findings).filter(
      (other) => findingKey(other) === findingKey(finding) && other.severity === finding.severity,
    );
  try {
    const { hooks } = await pool.open();
    await pool.run(
      { ...plan, trace: false, intercepted: hooks?.xerbla },
      new Schedule(plan),
      () => !(stops && alike().length > 0),
    );
  } finally {
    pool.close();
  }
  return alike();
}

function valuesBetween(low: number, high: number): number[] {
  const values: number[] = [];
  for (
    let value = low;
    value < high;
    value += high - low <= EVERY_VALUE || value < EVERY_VALUE ? 1 : Math.ceil((high - low) / 8)
  )
    values.push(value);
  return values;
}

/** The job with these parameters capped as low as the finding allows. */
async function shrunk(
  finding: Finding,
  plan: Plan,
  job: Job,
  keys: readonly string[],
  options: RunOptions,
): Promise<Job> {
  const pins = job.pins ?? {};
  const present = keys.filter((key) => /^\d+$/.test(pins[key] ?? ''));
  const capped = (cap: number): Pins => ({
    ...pins,
    ...Object.fromEntries(present.map((key) => [key, String(Math.min(cap, Number(pins[key])))])),
  });
  if (present.length < Math.min(2, keys.length)) return job;
  let [low, high] = [0, Math.max(...present.map((key) => Number(pins[key])))];
  while (low < high) {
    const caps = valuesBetween(low, high);
    // Each try is a job whose scope is its cap, so a finding's scopes say where it showed.
    const jobs = caps.map((cap) => ({ ...job, pins: capped(cap), scope: String(cap), tentative: true }));
    const failing = (await findingsLike(finding, { ...plan, jobs }, options, true)).flatMap(({ seenIn }) =>
      Object.keys(seenIn).map(Number),
    );
    high = Math.min(high, ...failing);
    low = (caps.findLast((cap) => cap < high) ?? high) + 1;
  }
  return { ...job, pins: capped(high) };
}

function refuseIfNoProgramShows({ routine, check, message, replay, case: id }: Finding): void {
  if (/\/manner=(far-columns|two-threads)$/.test(id))
    throw new Refusal(
      `repro cannot write a program with a second thread or a huge leading dimension, which this fault of ${routine} needs: ${message}. To run it again: ${replay}`,
    );
  if (check !== stateChecks.registers && check !== stateChecks.direction) return;
  throw new Refusal(
    `a plain C program cannot show this of ${routine}: ${message}. To stop there: ${replay} --debug gdb`,
  );
}

export interface Reproducer {
  readonly original: Finding;
  readonly finding: Finding;
  readonly library: Library;
  readonly program: string;
}

export interface Wishes {
  /** The name that the program will have. */
  readonly source: string;
  readonly shrinks: boolean;
  /** Only findings whose check begins with this text count. */
  readonly check?: string;
}

/** Reproduces the first finding of a run with these options. */
export async function reproduce(options: RunOptions, { source, shrinks, check = '' }: Wishes): Promise<Reproducer> {
  const matrix = readUserMatrices(options);
  const { findings, library, unjudged, internal } = await run(
    { ...options, updateBaseline: false, shard: undefined },
    { matrix },
  );
  const all = findings.filter(({ aside, severity }) => !aside && (severity !== 'known' || options.case !== undefined));
  const open = all.filter((finding) => finding.check.startsWith(check));
  if (all.length > 0 && open.length === 0)
    throw new Refusal(`--check: no finding has the check "${check}"; the first has "${all[0].check}"`);
  // A wrong INFO is often only the echo of a wrong result.
  const original = open.find(({ kind, severity }) => kind !== 'info' && severity === open[0].severity) ?? open.at(0);
  if (!original && internal.length > 0) throw new Error(internal[0]);
  if (!original) throw new Refusal(unjudged ?? 'there is nothing to reproduce: this library passes');
  refuseIfNoProgramShows(original);
  const finding = { ...original, severity: original.was ?? original.severity };
  const inputs = readInputs(options.files ?? []).filter(({ name }) => original.replay.includes(name));
  const plan = makePlan({ ...options, case: original.case }, inputs, matrix, library);
  let job = plan.jobs.find(({ replay }) => original.replay.startsWith(`${replay} --case `)) ?? plan.jobs[0];
  for (const keys of shrinks && !matrix && !job.entries ? SHRINKING : [])
    job = await shrunk(finding, plan, job, keys, options);

  const folder = mkdtempSync(join(tmpdir(), 'lapack-check-'));
  try {
    const file = join(folder, 'calls');
    const record = { routine: finding.routine, until: `${findingKey(finding)} ${finding.severity}`, file };
    const [smallest] = await findingsLike(finding, { ...plan, jobs: [job], record }, options);
    if (!smallest || !existsSync(file))
      throw new Refusal(`${original.case} does not fail every time, so it cannot be recorded`);
    const routine = routineNamed(finding.routine, abiWithKey(job.abi));
    if (!routine) throw new Error(`no signature of ${finding.routine} is known`);
    const named = { ...smallest, matches: original.matches };
    return {
      original,
      finding: named,
      library,
      program: cProgram(named, routine, deserialize(readFileSync(file)), library, source),
    };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
