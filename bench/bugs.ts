/** `npm run bench:bugs -- [id ...]`: has `repro` write a program for each proven bug, and builds and runs it. */
import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { Bug } from '../fixtures/bugs/bug.ts';
import { bugs, bugsMatching } from '../fixtures/bugs/index.ts';
import { scratchFolder } from '../fixtures/testing/command.ts';
import { installed, lacks, netlibFile } from '../fixtures/testing/libraries.ts';
import { buildCommand } from '../harness/repro/c-program.ts';
import { reproduce } from '../harness/repro/repro.ts';
import { inParallel, refuse } from './script.ts';

const targets = {
  reference: { lib: installed.reference, blas: installed.referenceBlas },
  openblas: { lib: installed.openblas },
  blis: { lib: installed.blis },
  atlas: { lib: installed.atlasBlas },
  libflame: { lib: installed.flame, blas: installed.referenceBlas },
};

const findOf = ({ id }: Bug): string => join('fixtures', 'bugs', 'finds', `${id}.find.json`);

/** Why the bug is not confirmed, if it is not. */
async function doubt(bug: Bug): Promise<string | undefined> {
  const { file, find, check, routine, ...choice } = bug.sighting;
  const options = {
    ...targets[bug.libraries[0]],
    ...(routine.startsWith('LAPACKE_') && { lib: installed.lapacke, base: installed.reference }),
    ...choice,
    routine: [routine],
    files: find ? [findOf(bug)] : file ? [netlibFile(file)] : undefined,
  };
  const { finding, library, program } = await reproduce(options, { source: 'repro.c', shrinks: false, check });
  if (!bugsMatching(finding).includes(bug)) return `the case shows "${finding.check}"`;
  const { folder, remove } = scratchFolder();
  writeFileSync(join(folder, 'repro.c'), program);
  const printed = await new Promise<string>((resolve) => {
    execFile('sh', ['-c', buildCommand(library, 'repro.c', finding)], { cwd: folder }, (_, out, err) =>
      resolve(err + out),
    );
  });
  remove();
  return printed.includes('REPRODUCED') ? undefined : printed.trim().split('\n').at(-1);
}

if (lacks('cc', installed.reference, installed.referenceBlas, installed.openblas, installed.netlibTests))
  process.exit(2);
const ids = process.argv.slice(2);
const unknown = ids.find((id) => !bugs.some((bug) => bug.id === id));
if (unknown) refuse(`There is no bug ${unknown} in docs/bugs.md.`);
/** `repro` needs an installed library that has the bug, and writes no program with a huge leading dimension. */
const isWritable = ({ libraries, sighting }: Bug): boolean =>
  libraries.length > 0 && !sighting.case.endsWith('far-columns');
const chosen = bugs.filter((bug) => (ids.length === 0 ? isWritable(bug) : ids.includes(bug.id)));
let confirmed = 0;
await inParallel(chosen, availableParallelism(), async (bug) => {
  const why = await doubt(bug).catch((error: Error) => error.message);
  if (why === undefined) confirmed++;
  console.log(`${bug.id}: ${why === undefined ? 'reproduced' : `NOT CONFIRMED: ${why}`}`);
});
console.log(`${confirmed} of ${chosen.length} confirmed`);
process.exitCode = confirmed === chosen.length ? 0 : 1;
