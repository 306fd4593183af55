/** The dynamic mode decomposition, of pairs of snapshots and of one trajectory. Both came after LAPACK 3.11. */
import {
  bound,
  info,
  integer,
  integerWork,
  matrix,
  option,
  reals,
  realWork,
  routine,
  size,
  vector,
  work,
} from '../../../signature/index.ts';

const jobs = option('SCYN');
const jobf = option('REN');
const whtsvd = integer(1, 4);

/** A query answers with the least length and then the best, and the call leaves results in these places. */
const twoAnswers = { answer: 2, onExit: false };

/** The arguments that depend on the number of pairs. Those that are workspace too are always referenced. */
const truncation = (pairs: string) => ({
  nrnk: integer(-2, `max(${pairs}, -1)`).legal('nrnk != 0').or(-1),
  tol: bound().within(0).legal('tol < 1').or(0.125),
  k: integer(0, `max(${pairs}, 0)`).out(),
  reig: vector(pairs).out().written('k').realOnly(),
  imeig: vector(pairs).out().written('k').realOnly(),
  eigs: vector(pairs).out().written('k').complexOnly(),
});
const residuals = (pairs: string) => reals(pairs).out().written("jobr == 'R' ? k : 0");
const refinement = (rows: string, pairs: string) => matrix(rows, pairs).out().if("jobf != 'N'").written(rows, 'k');
const vectors = (pairs: string) => matrix(pairs, pairs).out().written('k', "jobz != 'N' || jobf == 'E' ? k : 0");
const quotient = (pairs: string) => matrix(pairs, pairs).out().destroyed();

/** By WHTSVD. Each is more than GEEV needs. The complex routines leave their lengths to the query. */
const byMethod = (...lengths: string[]): string =>
  lengths.reduceRight((others, length, k) => `whtsvd == ${k + 1} ? ${length} : ${others}`);
const leastWork = (m: string, n: string): string =>
  `max(2, ${n} + (${byMethod(
    `max(3*${n} + ${m}, 5*${n})`,
    `max(${m}, 5*${n}*${n} + 4*${n}) + 3*${n}*${n}`,
    `${n} + ${m} + max(3*${n} + 1, 3*${n} + ${m}, 5*${n})`,
    `max(7, 2*${m} + ${n}, 6*${n} + 2*${n}*${n})`,
  )}))`;
const iwork = (m: string, n: string) =>
  integerWork(byMethod('1', `8*${n}`, `${m} + ${n} - 1`, `max(3, ${m} + 3*${n})`)).queried({ onExit: false });

/** The singular values, and after those of GEJSV the two numbers whose quotient scales them. */
const SINGULAR_VALUES = 'whtsvd == 4 ? n + 2 : n';

export const gedmd = routine(
  'gedmd',
  {
    jobs,
    jobz: option('VFN'),
    jobr: option('RN').legal("jobr != 'R' || jobz == 'V'"),
    jobf,
    whtsvd,
    m: size(),
    n: size().within(0, 'm'),
    x: matrix('m', 'n').inout(),
    y: matrix('m', 'n').inout(),
    ...truncation('n'),
    z: matrix('m', 'n').out().written('m', "jobz == 'V' ? k : 0"),
    res: residuals('n'),
    b: refinement('m', 'n'),
    w: vectors('n'),
    s: quotient('n'),
    work: work(leastWork('m', 'n')).queried(twoAnswers).keeps(SINGULAR_VALUES).realOnly(),
    zwork: work().queried(twoAnswers).complexOnly(),
    rwork: realWork().queried({ onExit: false }).keeps(SINGULAR_VALUES).complexOnly(),
    iwork: iwork('m', 'n'),
    info: info(),
  },
  { emptyInfo: 1 },
);

const PAIRS = '(n - 1)';

/** The documentation asks for JOBZ = 'V' with residuals. The reference takes any JOBZ with vectors, so none is expected to be refused. */
export const gedmdq = routine(
  'gedmdq',
  {
    jobs,
    jobz: option('VFQN'),
    jobr: option('RN').legal("jobr != 'R' || jobz != 'N'"),
    jobq: option('QN'),
    jobt: option('RN'),
    jobf,
    whtsvd,
    m: size(),
    n: size().within(0, 'm'),
    f: matrix('m', 'n').inout(),
    x: matrix('n', PAIRS).out().written('n', 'k'),
    y: matrix('n', `jobt == 'R' ? n : ${PAIRS}`).out().written('n', "jobt == 'R' ? n : 0"),
    ...truncation(PAIRS),
    z: matrix('m', PAIRS).out().written(`jobz == 'Q' ? n : m`, "jobz == 'N' ? 0 : k"),
    res: residuals(PAIRS),
    b: refinement('n', PAIRS),
    v: vectors(PAIRS),
    s: quotient(PAIRS),
    // The scalars of the reflectors, and in a real WORK the singular values after them.
    work: work(`n + max(2*n - 1, ${leastWork('n', PAIRS)})`)
      .queried(twoAnswers)
      .keeps(`n + ${PAIRS}`)
      .realOnly(),
    zwork: work().queried(twoAnswers).out().written('n').complexOnly(),
    rwork: realWork().named('work').queried(twoAnswers).keeps(PAIRS).complexOnly(),
    iwork: iwork('n', PAIRS),
    info: info(),
  },
  { emptyInfo: 1 },
);
