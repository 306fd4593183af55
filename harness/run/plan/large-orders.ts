/**
 * Our ILAENV makes blocks small, so that small problems go through many of them. A library that keeps its own block
 * sizes gets one large problem in place of that.
 */
import type { RunOptions } from '../../input/options.ts';
import { testsOf } from '../../kit/suite.ts';
import { suiteNamed } from '../../suites/index.ts';
import type { Library } from '../../targets/common/target.ts';
import { scopeOf } from './make-plan.ts';
import type { Job, Plan } from './plan.ts';
import { replayCommand } from './replay.ts';

/**
 * Five blocks of 32 before the usual crossover of 128, or one of 256, and an odd rest. Divide and conquer has four levels
 * here, and the multishift algorithms are past their thresholds at 75 and 150.
 */
const ORDER = 293;
/** The first stage of Aasen's two has blocks of 192, and its general step begins with the fourth. */
const TWO_STAGE_ORDER = 587;
/** Its backward error grows with the size and the number of those blocks. The reference's ratio is up to 70 there. */
const TWO_STAGE_THRESHOLD = 300;
/** TZRZF needs fewer rows than columns. */
const ROWS = 197;

/** The suites, a matrix type of theirs without structure, and the families with blocked code, by their first stems. */
// biome-ignore format: a table
const BLOCKED: readonly (readonly [suites: string, type: string, stems: string, sizes?: readonly number[], threshold?: number])[] = [
  ['ge', 'random', 'getrf getri'],
  ['gb pb', 'band', 'gbtrf pbtrf'],
  ['po ps rfp', 'dense', 'potrf potri lauum pstrf pftrf pftri'],
  ['tr', 'triangle', 'trtri'],
  ['sy sr sk sa he hr hk ha', 'zero-diagonal', 'sytrf sytrf_rook sytrf_rk sytrf_aa hetrf hetrf_rook hetrf_rk hetrf_aa'],
  ['s2 h2', 'zero-diagonal', 'sytrf_aa_2stage sytrs_aa_2stage hetrf_aa_2stage hetrs_aa_2stage', [TWO_STAGE_ORDER], TWO_STAGE_THRESHOLD],
  ['qr rq lq ql', 'dense', 'geqrf geqrfp gerqf gelqf geqlf orgqr orgrq orglq orgql'],
  ['qp', 'geometric', 'geqp3'],
  ['tz', 'geometric', 'tzrzf ormrz', [ROWS, ORDER]],
  ['syt21 sep se2', 'random', 'sytrd sytrd_2stage stedc'],
  ['sg', 'random', 'sygst'],
  ['nep', 'dense', 'gehrd hseqr trevc3'],
  ['gg laqz0', 'random', 'gghd3 laqz0'],
  ['svd', 'random', 'gebrd bdsdc'],
];

/** Whether a routine's block sizes are beyond our reach. A kernel that never asks ILAENV has its own, whatever its base does. */
function hasOwnBlocks({ hooks, named }: Library, routine: string): boolean {
  const neverAsks = named?.some(({ asksIlaenv, routines }) => asksIlaenv === false && routines.includes(routine));
  return hooks?.ilaenv !== true || Boolean(neverAsks);
}

/** It is the job that `--level quick` with these sizes and this type would give, so its cases replay as any others. */
function largeJobOf(job: Job, options: RunOptions, library: Library): Job[] {
  const row = BLOCKED.find(([suites]) => suites.split(' ').includes(job.suite));
  if (!row) return [];
  const [, type, stems, sizes = [ORDER], threshold] = row;
  const all = testsOf(suiteNamed(job.suite));
  const tests = job.tests.filter((test) =>
    all[test].judges.some(
      (family) =>
        stems.split(' ').includes(family.stems[0]) && hasOwnBlocks(library, family.names[job.precision] ?? ''),
    ),
  );
  const requests = { level: 'quick', sizes, types: [type] } as const;
  const chosen = { ...options, ...requests, threshold: options.threshold ?? threshold };
  const limit = chosen.threshold !== undefined && { threshold: chosen.threshold, fixedThreshold: true };
  const large = { ...job, ...limit, tests, requests, scope: scopeOf(job, chosen), replay: replayCommand(chosen) };
  return tests.length > 0 ? [large] : [];
}

/** The jobs to add to a plan. There are none where the user has chosen the problems, or has asked for speed. */
export function largeJobs({ jobs }: Plan, options: RunOptions, library: Library): Job[] {
  const isByDefault = ({ file, pins, matrix, requests: { level, sizes, types } }: Job): boolean =>
    level !== 'quick' && !sizes && !types && !pins && file === undefined && matrix === undefined;
  return jobs.filter(isByDefault).flatMap((job) => largeJobOf(job, options, library));
}
