/** `npm run bench:mutants`: who catches a library with one instruction changed at random. See docs/faults.md. */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { scratchFolder } from '../../fixtures/testing/command.ts';
import { lacks } from '../../fixtures/testing/libraries.ts';
import { routineNames } from '../../harness/suites/routines.ts';
import { letters } from '../../matgen/matrix/precision.ts';
import { hasPrecision, pathsOf } from '../netlib.ts';
import { inParallel, parsed, positive, printHead, printRow, refuse } from '../script.ts';
import { MachineCode, type Mutant } from './machine-code.ts';
import { type Copy, subjects, withCopy } from './subjects.ts';
import { nearestFirst, ownParts, type Survey, Surveyor } from './survey.ts';
import { Traps } from './traps.ts';
import { netlibCatch, ownCatch } from './trials.ts';

const { values } = parsed(() =>
  parseArgs({
    options: {
      library: { type: 'string', default: 'lapack' },
      count: { type: 'string', default: '200' },
      seed: { type: 'string', default: '1' },
      precision: { type: 'string', default: letters.join() },
      from: { type: 'string', default: 'netlib' },
      only: { type: 'string' },
      id: { type: 'string' },
      jobs: { type: 'string', default: String(availableParallelism()) },
      keep: { type: 'string' },
      unreached: { type: 'boolean' },
    },
  }),
);
if (!Object.hasOwn(subjects, values.library)) refuse(`--library takes ${Object.keys(subjects).join(', ')}.`);
const subject = subjects[values.library];
const [count, jobs] = [positive('count', values.count), positive('jobs', values.jobs)];
const precisions = letters.filter((letter) => values.precision.split(',').includes(letter));
if (precisions.length < values.precision.split(',').length) refuse('--precision takes some of s,d,c,z.');
if (!['netlib', 'either'].includes(values.from)) refuse('--from takes netlib or either.');
if (!['ours', 'netlib'].includes(values.only ?? 'ours')) refuse('--only takes ours or netlib.');
if (process.arch !== 'x64') refuse('Mutants are made of x86-64 code only.');
if (lacks('cc', 'objdump', subject.file) || lacks(pathsOf(subject.runs()[0])[0])) process.exit(2);

const code = new MachineCode(subject.file, subject.range?.());
const named = values.id?.split(',').map((id): Mutant => {
  const site = code.sites.find(({ address }) => address === Number.parseInt(id, 16));
  return (site && code.mutantsAt(site).find((mutant) => mutant.id === id)) ?? refuse(`There is no mutant ${id}.`);
});

async function kept<Part>(side: string, make: () => Promise<Survey<Part>>): Promise<Survey<Part>> {
  const file = values.keep && join(values.keep, `${values.library}-${precisions.join('')}-${side}.json`);
  if (file && existsSync(file)) return JSON.parse(readFileSync(file, 'utf8'));
  if (values.keep) mkdirSync(values.keep, { recursive: true });
  console.error(`Finding the instructions that ${side} executes.`);
  const survey = await make();
  if (file) writeFileSync(file, JSON.stringify(survey));
  return survey;
}

const { folder, remove } = scratchFolder();
process.on('exit', remove);
const surveyor = new Surveyor(subject, new Traps(code, subject.file, folder), precisions, jobs);
const netlib = await kept('netlib', () => surveyor.netlib());
const ours =
  values.from === 'either' || values.unreached ? await kept('lapack-check', () => surveyor.ours()) : undefined;
const [theirSites, ourSites] = [netlib, ours ?? []].map((parts) => new Set(parts.flatMap(({ executed }) => executed)));
const population = code.sites.filter(({ address }) => theirSites.has(address) || ourSites.has(address));

function printUnreached(): void {
  const unreached = new Map<string, string[]>();
  for (const { address, routine } of population)
    if (!ourSites.has(address)) unreached.set(routine, [...(unreached.get(routine) ?? []), address.toString(16)]);
  printHead(['Routine', 'Sites that only netlib executes', 'Addresses']);
  for (const [routine, addresses] of [...unreached].sort((x, y) => y[1].length - x[1].length))
    printRow([routine, String(addresses.length), addresses.join(' ')]);
}

const executing = <Part>(parts: Survey<Part>, { address }: Mutant): Survey<Part> =>
  parts.filter(({ executed }) => executed.includes(address));

function ourTrial(mutant: Mutant, copy: Copy): Promise<string | undefined> {
  const runs = executing(netlib, mutant);
  const likely = precisions.filter((letter) => runs.length === 0 || runs.some((run) => hasPrecision(run, letter)));
  const parts = ours ? executing(ours, mutant) : ownParts(subject, likely);
  // OpenBLAS calls its kernels through a table, so their callers are not known.
  if (subject.range) return ownCatch(subject, copy, parts, undefined);
  const reaching = [...code.reaching(mutant.routine)].filter((name) => routineNames.includes(name));
  return ownCatch(subject, copy, nearestFirst(parts, reaching), reaching);
}

const trials = Object.entries({
  ours: ourTrial,
  netlib: (mutant: Mutant, copy: Copy) => netlibCatch(copy, executing(netlib, mutant)),
}).filter(([side]) => (values.only ?? side) === side);

async function printScore(mutants: readonly Mutant[]): Promise<void> {
  const score = new Map<string, number>();
  printHead(['Mutant', 'Routine', 'Instruction', ...trials.map(([side]) => side)]);
  await inParallel(mutants, jobs, (mutant) =>
    withCopy(subject, code.mutated(mutant), async (copy) => {
      const caught: (string | undefined)[] = [];
      for (const [, trial] of trials) caught.push(await trial(mutant, copy));
      const who = trials.flatMap(([side], k) => (caught[k] ? [side] : [])).join(' and ') || 'none';
      score.set(who, (score.get(who) ?? 0) + 1);
      printRow([mutant.id, mutant.routine, mutant.text.replace(/ +/, ' '), ...caught.map((why) => why ?? 'missed')]);
    }),
  );
  console.log(`\nOf ${mutants.length} mutants, caught by exactly`);
  for (const [who, count] of [...score].sort()) console.log(`  ${who}: ${count}`);
}

const byUs = ours ? `, lapack-check ${ourSites.size}, and either ${population.length}` : '';
console.log(`Of ${code.sites.length} mutable instructions, netlib executes ${theirSites.size}${byUs}.\n`);
if (values.unreached) printUnreached();
else await printScore(named ?? code.draw(population, count, values.seed));
