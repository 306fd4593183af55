/** The singular value decomposition of a general matrix. */
import { unlessEmpty } from '../../../signature/common.ts';
import {
  info,
  integer,
  integerWork,
  matrix,
  option,
  reals,
  realWork,
  routine,
  since,
  size,
  vector,
  work,
} from '../../../signature/index.ts';
import { range } from '../../../signature/selection.ts';
import { least, mostOf, singularBounds } from './common.signatures.ts';

const shape = { m: size(), n: size() };
const s = reals(least).out();

/** With no singular values to find, the drivers return at once. */
const ifAny = (rows: string): string => `${least} > 0 ? ${rows} : 0`;

/** A, which is overwritten with the leading columns of U or rows of Vᴴ under these conditions. */
const overwritten = (withU: string, withVt: string) =>
  matrix('m', 'n')
    .inout()
    .written(`${withU} ? m : ${withVt} ? ${least} : 0`, `${withU} ? ${least} : ${withVt} ? n : 0`);

export const gesvd = routine('gesvd', {
  jobu: option('ASON'),
  jobvt: option('ASON').legal("jobu != 'O' || jobvt != 'O'"),
  ...shape,
  a: overwritten("jobu == 'O'", "jobvt == 'O'"),
  s,
  u: matrix('m', `jobu == 'A' ? m : ${least}`).out().if("jobu == 'A' || jobu == 'S'").written(ifAny('m')),
  vt: matrix(`jobvt == 'A' ? n : ${least}`, 'n').out().if("jobvt == 'A' || jobvt == 'S'").written(ifAny('n')),
  work: work(
    `${least} == 0 ? 1 : complex ? 2*${least} + max(m, n) : max(3*${least} + max(m, n), 5*${least})`,
  ).queried(),
  rwork: realWork(`5*${least}`).complexOnly(),
  info: info(),
});

/** Spells out k = min(m, n) and l = max(m, n). */
const ofShape = (formula: string): string => formula.replace(/\bk\b/g, least).replace(/\bl\b/g, 'max(m, n)');

export const gesdd = routine('gesdd', {
  jobz: option('ASON'),
  ...shape,
  a: overwritten("jobz == 'O' && m >= n", "jobz == 'O' && m < n"),
  s,
  u: matrix('m', `jobz == 'S' ? ${least} : m`)
    .out()
    .if("jobz == 'A' || jobz == 'S' || jobz == 'O' && m < n")
    .written(ifAny('m')),
  vt: matrix(`jobz == 'S' ? ${least} : n`, 'n')
    .out()
    .if("jobz == 'A' || jobz == 'S' || jobz == 'O' && m >= n")
    .written(ifAny('n')),
  work: work(
    ofShape(`k == 0 ? 1 : complex
      ? (jobz == 'N' ? 2*k + l : jobz == 'O' ? 2*k*k + 2*k + l : jobz == 'S' ? k*k + 3*k : k*k + 2*k + l)
      : (jobz == 'N' ? 3*k + max(l, 7*k) : jobz == 'O' ? 3*k + max(l, 5*k*k + 4*k)
        : jobz == 'S' ? 4*k*k + 7*k : 4*k*k + 6*k + l)`),
  ).queried(),
  rwork: realWork(
    ofShape(
      `jobz == 'N' ? (${since('3.7.0')} ? 5 : 7)*k : max(5*k*k + (${since('3.6.1')} ? 5 : 7)*k, 2*l*k + 2*k*k + k)`,
    ),
  ).complexOnly(),
  iwork: integerWork(`8*${least}`),
  info: info(),
});

export const gesvdx = routine('gesvdx', {
  jobu: option('VN'),
  jobvt: option('VN'),
  range,
  ...shape,
  a: matrix('m', 'n').destroyed(),
  ...singularBounds(least),
  s: s.written('ns'),
  u: matrix('m', mostOf(least)).out().if("jobu == 'V'").written('m', 'ns'),
  vt: matrix(mostOf(least), 'n').out().if("jobvt == 'V'").written('ns', 'n'),
  // No version has ever accepted the documented least LWORK, so only the query tells it.
  work: work().queried(),
  rwork: realWork(ofShape('17*k*k')).complexOnly(),
  iwork: integerWork(`12*${least}`).keeps('ns').gaps(),
  info: info(),
});

// The three accurate drivers take no more columns than rows.
const tall = { m: size(), n: size().within(0, 'm') };

export const gesvdq = routine('gesvdq', {
  joba: option('AMHE'),
  jobp: option('PN'),
  jobr: option('TN'),
  jobu: option('ASURFN'),
  jobv: option('AVRN').legal("jobu != 'R' || jobv == 'R' || jobv == 'N'"),
  ...tall,
  // With JOBU = 'F', the reflectors in A and WORK and the row swaps in IWORK are part of the result.
  a: matrix('m', 'n').inout().written("jobu == 'F' ? m : 0"),
  s,
  u: matrix("jobu == 'F' ? n : m", "jobu == 'A' ? m : n")
    .out()
    .if("jobu != 'N'")
    .written(ifAny("(jobu == 'F' ? n : m)"), "jobu == 'A' ? m : jobu == 'R' ? numrank : n"),
  vt: matrix('n', 'n')
    .out()
    .named('v')
    .if("jobv != 'N' || joba == 'E'")
    .written("jobv == 'N' ? 0 : jobv == 'R' ? numrank : n", 'n'),
  numrank: integer(0, 'n').out().if('n > 0'),
  iwork: integerWork("n + (jobp == 'P' ? m - 1 : 0) + (joba == 'E' && !complex ? n : 0)")
    .queried()
    .keeps(ifAny("n + (jobp == 'P' ? m - 1 : 0)")),
  work: vector(
    `max(2, (jobu == 'N' && jobv == 'N' ? max((complex ? 2 : 4)*n + 1, (complex ? 3 : 5)*n)
      : n + max(1, (complex ? 3 : 5)*n, jobu == 'A' ? m : 0)))`,
  )
    .out()
    .written("jobu == 'F' ? n : 0")
    .queried({ answer: 2, onExit: false }),
  rwork: realWork("max(2, jobp == 'P' ? m : 0, complex ? 5*n : 0)").queried().keeps("joba == 'E' && n > 0 ? 1 : 0"),
  info: info(),
});

/** CTOL going in. Coming out: the scale of SVA, two counts of singular values, and three figures on the sweeps. */
const jacobiState = (length: string) => reals(length).inout().readIf("jobu == 'C'").or(2).written('n > 0 ? 6 : 0');

export const gesvj = routine('gesvj', {
  joba: option('GUL'),
  jobu: option('UCN'),
  jobv: option('VAN'),
  ...tall,
  a: matrix('m', 'n').inout(),
  sva: s,
  mv: size().or(0),
  v: matrix("jobv == 'A' ? mv : n", 'n').inout().if("jobv != 'N'").readIf("jobv == 'A'"),
  cwork: work(unlessEmpty('3.12.1', 'm + n')).queried({ name: 'lwork', onExit: false }).complexOnly(),
  work: jacobiState(unlessEmpty('3.12.1', 'max(6, m + n)')).sized().realOnly(),
  rwork: jacobiState(unlessEmpty('3.12.1', 'max(6, n)')).queried().answers().complexOnly(),
  info: info(),
});

const [left, right] = ["(jobu == 'U' || jobu == 'F')", "(jobv == 'V' || jobv == 'J')"];
const estimate = "(joba == 'E' || joba == 'G')";
const rowPivots = "(jobt == 'T' || joba == 'F' || joba == 'G')";

/** The complex routines take 'W' only where the transposition can make use of it. */
const spare = (job: string, other: string): string => `${job} != 'W' || !complex || ${other} && jobt == 'T' && m == n`;

export const gejsv = routine('gejsv', {
  joba: option('CEFGAR'),
  jobu: option('UFWN').legal(spare('jobu', right)),
  jobv: option('VJWN').legal(`(${spare('jobv', left)}) && (jobv != 'J' || complex || ${left})`),
  jobr: option('NR'),
  jobt: option('TN'),
  jobp: option('PN'),
  ...tall,
  a: matrix('m', 'n').destroyed(),
  sva: s,
  u: matrix('m', "jobu == 'F' ? m : n").out().if("jobu != 'N'").written(`${left} && n > 0 ? m : 0`),
  v: matrix('n', 'n').out().if("jobv != 'N'").written(`${right} ? n : 0`),
  cwork: work().queried({ name: 'lwork', answer: 2, onExit: false }).complexOnly(),
  // The first two entries scale SVA, and the third is the condition estimate.
  work: work(
    `max(7, 2*m + n, 4*n + 1, ${left} && ${right} ? (jobv == 'V' ? 6*n + 2*n*n : max(4*n + n*n, 2*n + n*n + 6))
      : !${left} && !${right} && ${estimate} ? n*n + 4*n : 0)`,
  )
    .sized()
    .keeps(`${estimate} ? 3 : 2`)
    .realOnly(),
  rwork: realWork().queried().keeps(`${estimate} ? 3 : 2`).complexOnly(),
  iwork: integerWork(
    `!complex ? max(3, m + 3*n) : max(4, (${left} && jobv == 'V' ? 2*n : n) + (${rowPivots} ? m : 0))`,
  ).keeps(3),
  info: info(),
});
