/** `npm run bench:faults -- [--only ours|netlib] [--jobs N] [--why] [routine ...]`: who catches the seeded faults. */
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import type { SeededFault } from '../fixtures/faults/fault.ts';
import { seededFaults } from '../fixtures/faults/index.ts';
import { scratchFolder } from '../fixtures/testing/command.ts';
import { installed, lacks } from '../fixtures/testing/libraries.ts';
import { NetlibTrial } from './netlib-trial.ts';
import { OwnTrial } from './own-trial.ts';
import { inParallel, positive, printHead, printRow, refuse } from './script.ts';

/** The level or input file that caught a fault, and what was said of it. */
type Catch = { readonly where: string; readonly why: string } | undefined;
type Tool = (fault: SeededFault) => Promise<Catch>;

function ours(folder: string, faults: readonly SeededFault[]): Tool {
  const trial = new OwnTrial(folder, faults);
  return async (fault) => {
    for (const level of ['standard', 'stress'] as const) {
      const found = await trial.finding(fault, { level });
      if (found) return { where: level, why: `${found.check} in ${found.case}` };
    }
    return undefined;
  };
}

function netlib(folder: string, faults: readonly SeededFault[]): Tool {
  const trial = new NetlibTrial(folder, faults);
  return async (fault) => {
    const found = await trial.finding(fault);
    return found && { where: found.file, why: found.line };
  };
}

if (lacks('cc', installed.reference, installed.referenceBlas, installed.netlibTests)) process.exit(2);
const { values, positionals } = parseArgs({
  options: {
    only: { type: 'string' },
    jobs: { type: 'string', default: String(availableParallelism()) },
    why: { type: 'boolean' },
  },
  allowPositionals: true,
});
const unknown = positionals.find((name) => !seededFaults.some(({ routine }) => routine === name));
if (unknown) refuse(`There is no seeded fault in ${unknown}.`);
const sides = Object.entries({ ours, netlib }).filter(([name]) => (values.only ?? name) === name);
if (sides.length === 0) refuse('--only takes ours or netlib.');
const jobs = positive('jobs', values.jobs);

const faults = seededFaults.filter(({ routine }) => positionals.length === 0 || positionals.includes(routine));
const { folder, remove } = scratchFolder();
process.on('exit', remove);
const tools = sides.map(([name, make]) => ({ name, catches: make(folder, faults), places: [] as string[] }));

printHead(['Routine', 'Kind', 'Fault', ...tools.map(({ name }) => name)]);
await inParallel(faults, jobs, async (fault) => {
  const cells = [fault.routine, fault.kind, fault.words];
  for (const { catches, places } of tools) {
    const caught = await catches(fault);
    if (caught) places.push(caught.where);
    cells.push(caught ? caught.where + (values.why ? `: ${caught.why}` : '') : 'missed');
  }
  printRow(cells);
});

console.log();
for (const { name, places } of tools) {
  const early =
    name === 'ours' ? `, ${places.filter((place) => place === 'standard').length} at the standard level` : '';
  console.log(`${name}: ${places.length} of ${faults.length}${early}`);
}
