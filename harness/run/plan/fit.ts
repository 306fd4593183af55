/** Which tests the user's matrices fit, and what the report says about that. */
import { basename } from 'node:path';
import type { Profile } from '../../../checks/profile.ts';
import { type Letter, type Precision, precisions } from '../../../matgen/matrix/precision.ts';
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import type { Collection } from '../../input/matrices/collection.ts';
import type { UserMatrix } from '../../input/matrices/user-matrix.ts';
import type { RunOptions } from '../../input/options.ts';
import { objectionTo } from '../../kit/adoption.ts';
import { type Test, testsOf } from '../../kit/suite.ts';
import { suiteNamed } from '../../suites/index.ts';
import type { Job } from './plan.ts';
import { hasCase } from './replay.ts';
import { chooseSuite } from './selection.ts';

const NOT_ADOPTED = 'cannot stand in for the problems that these tests make';
const NO_B = 'is not a pair: give B with --matrix-b';

function objection({ source: { adoption } }: Test, matrix: Profile, precision: Precision): string | undefined {
  if (!adoption || (matrix.b && !adoption.needsOfB)) return NOT_ADOPTED;
  return adoption.needsOfB && !matrix.b ? NO_B : objectionTo(adoption, matrix, precision);
}

/** The job with the tests whose assumptions hold, or why there are none. */
export function fitted(job: Job, user: Pick<UserMatrix, 'profile'>): Job | string {
  const [all, precision] = [testsOf(suiteNamed(job.suite)), precisions[job.precision]];
  if (!job.tests.some((index) => all[index].source.adoption)) return NOT_ADOPTED;
  const matrix = user.profile(precision);
  if (typeof matrix === 'string') return matrix;
  const reasons = job.tests.map((index) => objection(all[index], matrix, precision));
  const posed = { ...job, requests: { ...job.requests, matrix } };
  const tests = job.tests.filter((index, k) => !reasons[k] && hasCase({ ...posed, tests: [index] }));
  if (tests.length > 0) return { ...posed, tests };
  const singular = matrix.rank < matrix.n && matrix.m === matrix.n && 'is singular to working precision';
  const unmet = singular || (matrix.m !== matrix.n ? 'has not the shape that these tests need' : NOT_ADOPTED);
  return reasons.includes(undefined) ? unmet : (reasons.find((reason) => reason !== NOT_ADOPTED) ?? NOT_ADOPTED);
}

/** A real matrix runs in the complex precisions only if they are asked for, by an option or by a name. */
function isOffered({ suite, precision }: Job, { complex }: UserMatrix, options: RunOptions): boolean {
  if (options.precision || precisions[precision].complex === complex) return true;
  const choices = (options.suite ?? []).map(chooseSuite).filter((choice) => choice.name === suite);
  return choices.some((choice) => choice.precisions.length < 4 && choice.precisions.includes(precision));
}

/** Such as "ge, qr in s, d; po in d". */
function listed(jobs: readonly Job[]): string {
  const bySuite = new Map<string, Letter[]>();
  for (const { suite, precision } of jobs) bySuite.set(suite, [...(bySuite.get(suite) ?? []), precision]);
  const byLetters = new Map<string, string[]>();
  for (const [suite, own] of bySuite) byLetters.set(own.join(', '), [...(byLetters.get(own.join(', ')) ?? []), suite]);
  return [...byLetters].map(([own, names]) => `${names.join(', ')} in ${own}`).join('; ');
}

interface Fit {
  readonly jobs: Job[];
  readonly notes: string[];
}

/** The jobs that fit. The notes tell why the others do not, if they were asked for by name or a precision is lost. */
function fitOne(all: readonly Job[], user: UserMatrix, options: RunOptions): Fit {
  const offered = all.filter((job) => isOffered(job, user, options));
  const jobs: Job[] = [];
  const unfit = new Map<string, Job[]>();
  // With --routine zgetrf, nothing would be left.
  for (const job of offered.length > 0 ? offered : all) {
    const fit = fitted(job, user);
    if (typeof fit === 'string') unfit.set(fit, [...(unfit.get(fit) ?? []), job]);
    else jobs.push(fit);
  }
  const named = options.suite !== undefined || options.routine !== undefined;
  const notes = [...unfit].flatMap(([reason, left]) => {
    if ([NOT_ADOPTED, NO_B].includes(reason) && !options.suite && jobs.length > 0) return [];
    if (named) return [`Not run: ${listed(left)}. The matrix ${reason}.`];
    const lost = [...new Set(left.map(({ precision }) => precision))].filter(
      (letter) => user.profile(precisions[letter]) === reason,
    );
    return lost.length > 0 ? [`Not run: precision ${lost.join(', ')}. The matrix ${reason}.`] : [];
  });
  const { rows, cols, remarks = [] } = user.entries;
  const singular = [
    ...new Set(
      jobs
        .filter(({ requests: { matrix } }) => matrix && !matrix.b && rows === cols && matrix.rank < cols)
        .map(({ precision }) => precision),
    ),
  ];
  if (singular.length > 0)
    notes.push(
      `The matrix is singular to working precision in ${singular.join(', ')}: the tests that need its inverse are left out.`,
    );
  return { jobs, notes: [...notes, ...remarks] };
}

/** Each note once, with the files that it is about. */
function gathered(fits: readonly Fit[], matrices: readonly UserMatrix[]): string[] {
  const files = new Map<string, string[]>();
  for (const [index, { jobs, notes }] of fits.entries()) {
    const verdict = jobs.length > 0 ? `The matrix fits ${listed(jobs)}.` : 'The matrix fits none of the chosen tests.';
    for (const note of [verdict, ...notes])
      files.set(note, [...(files.get(note) ?? []), basename(matrices[index].name)]);
  }
  return [...files].map(([note, names]) => `${note} (${names.length < fits.length ? names.join(', ') : 'every file'})`);
}

/** `jobsOn` gives the chosen jobs on one of the matrices. Some matrix must fit one of them. */
export function fitAll(jobsOn: (index: number) => Job[], collection: Collection, options: RunOptions): Fit {
  const { matrices, several, notes: leftOut = [] } = collection;
  const fits = matrices.map((user, index) => fitOne(jobsOn(index), user, options));
  const jobs = fits.flatMap((fit) => fit.jobs);
  const [{ name, entries, complex, b }] = matrices;
  if (jobs.length === 0) {
    const head = several ? `No matrix fits the chosen tests. Of ${name}:` : `${name} fits none of the chosen tests.`;
    throw new Refusal([head, ...fits[0].notes].join(' '));
  }
  if (!several) {
    const shape = `${complex ? 'complex' : 'real'} ${entries.rows}×${entries.cols}`;
    return {
      jobs,
      notes: [
        `The ${shape} ${b ? `pair of ${name} and ${b.name}` : `matrix of ${name}`} fits ${listed(jobs)}.`,
        ...fits[0].notes,
      ],
    };
  }
  const count = `Matrices that fit the chosen tests: ${fits.filter((fit) => fit.jobs.length > 0).length} of ${fits.length}.`;
  // The first screen keeps the last notes.
  return { jobs, notes: [...gathered(fits, matrices), ...leftOut, count] };
}
