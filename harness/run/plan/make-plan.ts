/** From options and input files to a plan. */
import { basename } from 'node:path';
import { isolated } from '../../../matgen/matrix/arena.ts';
import { type Letter, letters } from '../../../matgen/matrix/precision.ts';
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import type { Collection } from '../../input/matrices/collection.ts';
import type { Find } from '../../input/matrices/find-file.ts';
import { fromPlain } from '../../input/matrices/plain.ts';
import { examined, type UserMatrix } from '../../input/matrices/user-matrix.ts';
import type { InputFile } from '../../input/netlib/input-file.ts';
import type { RunOptions } from '../../input/options.ts';
import { isNamed } from '../../kit/axes.ts';
import type { Requests } from '../../kit/settings.ts';
import { type Suite, type Test, testsOf } from '../../kit/suite.ts';
import { tablesOf } from '../../kit/sweep.ts';
import { type Abi, fortran } from '../../signature/abi.ts';
import { abiWithKey, cInterfaces, keyOfAbi } from '../../signature/c-interfaces.ts';
import { letterOf } from '../../signature/signature.ts';
import { errorExitTest, isDerived, suiteNamed, suites } from '../../suites/index.ts';
import { routineNamed, routineNames } from '../../suites/routines.ts';
import { suggestion } from '../../support/text.ts';
import type { Library } from '../../targets/common/target.ts';
import { JobCases, judgesIn } from './cases.ts';
import { fitAll, fitted } from './fit.ts';
import { isOnPath } from './path-rules.ts';
import type { Job, Plan } from './plan.ts';
import { fits, hasCase, parseCaseId, replayCommand } from './replay.ts';
import { checkOrder } from './schedule.ts';
import { chooseRoutines, chooseSuite, type SuiteChoice } from './selection.ts';

const DEFAULT_SEED = 'lapack-check';

/** A job before the filters: which of its suite's tests it wants is still a question. */
interface Draft extends Omit<Job, 'tests' | 'scope'> {
  readonly wants: (test: Test) => boolean;
  readonly abis?: readonly string[];
}

function commonRequests({ level = 'standard', sizes, types }: RunOptions): Requests {
  return { level, ...(sizes && { sizes }), ...(types && { types }) };
}

/** A test that two chosen suites share runs under the first. */
function draftsOfSuites(options: RunOptions, choices: readonly SuiteChoice[]): Draft[] {
  const owners = new Map<Letter, Map<Test, Suite>>(letters.map((letter) => [letter, new Map()]));
  const wanted = (suite: Suite, letter: Letter): boolean =>
    (options.precision?.includes(letter) ?? true) &&
    choices.some((choice) => choice.name === suite.name && choice.precisions.includes(letter));
  return suites.flatMap((suite) =>
    letters
      .filter((letter) => wanted(suite, letter))
      .map((precision): Draft => {
        const owner = owners.get(precision) as Map<Test, Suite>;
        for (const test of testsOf(suite)) if (!owner.has(test)) owner.set(test, suite);
        return {
          suite: suite.name,
          precision,
          threshold: options.threshold ?? suite.threshold,
          fixedThreshold: options.threshold !== undefined,
          seed: options.seed ?? DEFAULT_SEED,
          requests: commonRequests(options),
          replay: replayCommand(options),
          wants: (test) => owner.get(test) === suite,
        };
      }),
  );
}

function draftsOfFile(options: RunOptions, file: InputFile, choices: readonly SuiteChoice[]): Draft[] {
  const exitsTaken = new Set<string | undefined>();
  return file.sections.flatMap((section) => {
    const suite = suites.find(({ name }) => name === section.suite);
    if (!suite) return [];
    const chosen = choices.filter((choice) => choice.name === suite.name).flatMap((choice) => choice.precisions);
    const { rules = {} } = section;
    const isSwitchedOn = (test: Test): boolean =>
      (suite.tests.includes(test) ? section.routines : section.drivers) !== false;
    const wants = (test: Test): boolean => isSwitchedOn(test) && (options.case !== undefined || isOnPath(test, rules));
    return (section.precision ? [section.precision] : letters)
      .filter((letter) => chosen.includes(letter) && (options.precision?.includes(letter) ?? true))
      .flatMap((precision): Draft[] => {
        const draft = {
          suite: suite.name,
          precision,
          threshold: options.threshold ?? section.threshold ?? suite.threshold,
          fixedThreshold: (options.threshold ?? section.threshold) !== undefined,
          seed: options.seed ?? section.seed ?? DEFAULT_SEED,
          requests: { ...section.requests, ...commonRequests(options) },
          rules,
          abis: section.abis,
          file: file.name,
          path: section.path.replace('?', precision.toUpperCase()),
          replay: replayCommand(options, file.name),
          wants,
        };
        if (!section.errorExits) return [draft];
        // A routine that several paths of the file test has its error exits tried under the first.
        const judged = testsOf(suite)
          .filter(isSwitchedOn)
          .flatMap(({ judges }) => judges)
          .filter(({ stems }) => !stems.some((stem) => section.withoutErrorExits?.includes(stem)));
        const fresh = judged.filter(({ names }) => !exitsTaken.has(names[precision]));
        for (const { names } of fresh) exitsTaken.add(names[precision]);
        const exits = new Set(fresh.map(errorExitTest));
        const plain = {
          seed: options.seed ?? DEFAULT_SEED,
          requests: { ...commonRequests(options), demandsXerbla: true },
          rules: undefined,
        };
        return [draft, { ...draft, ...plain, suite: 'contract', wants: (test) => exits.has(test) }];
      });
  });
}

export function scopeOf({ suite, precision, abi, file }: Omit<Draft, 'wants'>, options: RunOptions): string {
  const { level = 'standard', sizes, types, threshold, seed, iseed } = options;
  const matrix = typeof options.matrix === 'string' ? basename(options.matrix) : undefined;
  const chosen = Object.entries({
    matrix,
    b: options.matrixB && basename(options.matrixB),
    sizes,
    types,
    threshold,
    seed,
    iseed,
  }).flatMap(([name, value]) => (value === undefined ? [] : [`${name}=${value}`]));
  return [
    suite,
    precision,
    ...(abi ? [abi] : []),
    ...(file === undefined ? [] : [basename(file)]),
    level,
    ...chosen,
  ].join(' ');
}

function finish({ wants, abis: _abis, ...job }: Draft, options: RunOptions, keeps: (test: Test) => boolean): Job {
  const all = testsOf(suiteNamed(job.suite));
  const tests = all.flatMap((test, index) =>
    test.judges[0].names[job.precision] && wants(test) && keeps(test) ? [index] : [],
  );
  return { ...job, tests, iseed: options.iseed, scope: scopeOf(job, options) };
}

/** The job on one of the user's matrices. It has the scope and the command of a run on that file alone. */
function onMatrix(job: Job, options: RunOptions, { matrices, several }: Collection, index: number): Job {
  const { path, name } = matrices[index];
  const alone = { ...options, level: job.requests.level, matrix: path };
  const own = { matrix: index, scope: scopeOf(job, alone), replay: replayCommand(alone) };
  return { ...job, ...own, ...(several && { file: name }) };
}

function replayJob(
  options: RunOptions,
  text: string,
  inputs: readonly InputFile[],
  matrix?: Pick<UserMatrix, 'profile'>,
): Job | undefined {
  const id = parseCaseId(text);
  const choices = [{ name: chooseSuite(id.suite).name, precisions: [id.precision] }];
  // A file's error exits come with whichever of its paths has the routine.
  const ofFile = suites.map(({ name }) => ({ name, precisions: [id.precision] }));
  for (const level of options.level ? [options.level] : (['standard', 'stress'] as const)) {
    const chosen = { ...options, level, precision: [id.precision] };
    const drafts =
      inputs.length > 0
        ? inputs.flatMap((file) => draftsOfFile(chosen, file, ofFile)).filter(({ suite }) => suite === choices[0].name)
        : draftsOfSuites(chosen, choices);
    const job = drafts
      .map((draft) => finish({ ...draft, abi: keyOfAbi(id.abi), pins: id.pins }, chosen, (test) => fits(test, id)))
      .map((job) => (matrix ? fitted(job, matrix) : job))
      .filter((job) => typeof job !== 'string')
      .map((job) => ({ ...job, tests: job.tests.filter((test) => hasCase({ ...job, tests: [test] })) }))
      .find(({ tests }) => tests.length > 0);
    if (job) return job;
  }
  return undefined;
}

/** The one case of a find, as it was when it was saved. Only a threshold may be put in place of its own. */
function jobOfFind(options: RunOptions, name: string, find: Find): Job {
  const { level, sizes, iseed, matrices: entries, threshold } = find;
  const own = { level, sizes, iseed, threshold: options.threshold ?? threshold };
  const profile: UserMatrix['profile'] = (precision) =>
    !precision.complex && entries?.some(({ im }) => im)
      ? 'is complex'
      : isolated(() =>
          examined(
            (entries ?? []).map((plain) => fromPlain(name, plain)),
            precision,
          ),
        );
  try {
    for (const size of sizes ?? []) checkOrder(size, 'sizes');
    const job = replayJob(own, find.case, [], entries && { profile });
    if (!job) throw new Refusal(`there is no case "${find.case}"${entries ? ' that its matrix is legal for' : ''}`);
    const scope = scopeOf({ ...job, file: name }, { level });
    return { ...job, entries, file: name, scope, replay: replayCommand({ ...options, level: undefined }, name) };
  } catch (error) {
    throw error instanceof Refusal ? new Refusal(`${name}: ${error.message}`) : error;
  }
}

/** A case id names no file, so it runs on each of the user's matrices that has it. */
function replayJobs(options: RunOptions, text: string, inputs: readonly InputFile[], user?: Collection): Job[] {
  const found = inputs.flatMap(({ name, find }) => (find?.case === text ? jobOfFind(options, name, find) : []));
  if (found.length > 0) return found;
  const jobs = (user?.matrices ?? [undefined]).flatMap((matrix, index) => {
    const job = replayJob(options, text, inputs, matrix);
    return job && user ? onMatrix(job, options, user, index) : (job ?? []);
  });
  if (jobs.length === 0) throw new Refusal(`the suite ${parseCaseId(text).suite} has no case "${text}"`);
  return jobs;
}

function checkTypes(types: RunOptions['types'], jobs: readonly Job[]): void {
  if (!types) return;
  const tables = tablesOf(jobs.flatMap((job) => new JobCases(job).groups.flatMap(({ source }) => source.steps)));
  for (const type of types) {
    if (tables.some((table) => table.some((_, k) => isNamed(table, k + 1, type)))) continue;
    const hint = suggestion(String(type), typeof type === 'string' ? tables.flat().map(({ name }) => name) : []);
    throw new Refusal(
      `--types: these suites have no matrix type "${type}"${hint}; "lapack-check list types" shows them all`,
    );
  }
}

/** What the library decides of a plan. */
export type Offer = Pick<Library, 'defines' | 'ownBlas' | 'blasOnly' | 'withC'>;

/** Unless a routine or its suite is named, the BLAS is tested where a named file has it, and LAPACK where there is one. */
const isOffered = ({ judges: [{ blas, names }] }: Test, letter: Letter, { ownBlas = [], blasOnly }: Offer): boolean =>
  blas ? ownBlas.includes(names[letter] ?? '') : !blasOnly;

export function makePlan(given: RunOptions, inputs: readonly InputFile[], user?: Collection, offer: Offer = {}): Plan {
  // With matrices of the user's, the sizes have chosen among the files.
  const options = user ? { ...given, sizes: undefined } : given;
  for (const size of options.sizes ?? []) checkOrder(size, '--sizes');
  const { defines: defined } = offer;
  const named = options.routine?.flatMap(chooseRoutines) ?? offer.withC;
  const routines = defined ? (named?.filter((name) => defined.includes(name)) ?? defined) : named;
  const common = { routines, matrices: user?.matrices.map(({ sent }) => sent) };
  if (options.case !== undefined)
    return { ...common, jobs: replayJobs(options, options.case, inputs, user), trace: true };

  const asked = options.suite?.map(chooseSuite);
  const chosen =
    asked ??
    suites.filter(({ from }) => !from || from === options.level).map(({ name }) => ({ name, precisions: letters }));
  const wanted = routines && new Set(routines);
  // dsterf serves the complex precision too, but asking for it means the real one unless --precision says otherwise.
  const keeps = (test: Test, letter: Letter, abi: Abi): boolean =>
    judgesIn(test, abi).some((signature) => {
      const name = signature.names[letter] ?? '';
      return !wanted || (wanted.has(name) && (letterOf(signature, name) === letter || options.precision !== undefined));
    });
  const names = new Set(
    routines?.filter((name) => !routineNames.includes(name)).map((name) => routineNamed(name)?.signature.abi?.name),
  );
  const abis = [fortran, ...cInterfaces.filter(({ name }) => names.has(name))];
  const choices = chosen.map(({ name, precisions }) => {
    const tests = suites.filter((suite) => suite.name === name).flatMap(testsOf);
    return {
      name,
      precisions: precisions.filter((letter) => tests.some((test) => abis.some((abi) => keeps(test, letter, abi)))),
    };
  });
  const drafts =
    inputs.length > 0
      ? inputs.flatMap((file) => draftsOfFile(options, file, choices))
      : draftsOfSuites(options, choices);
  const jobs = drafts
    .flatMap((draft) =>
      (draft.abis?.map(abiWithKey) ?? abis).map((abi) => ({ draft: { ...draft, abi: keyOfAbi(abi) }, abi })),
    )
    .map(({ draft, abi }) => {
      const isAsked = wanted || inputs.length > 0 || (asked && !isDerived(draft.suite));
      return finish(
        draft,
        options,
        (test) => keeps(test, draft.precision, abi) && Boolean(isAsked || isOffered(test, draft.precision, offer)),
      );
    })
    .filter(({ tests }) => tests.length > 0);
  checkTypes(options.types, jobs);
  const isChosen = ({ suite, precision, abi, tests }: Job): boolean =>
    (options.precision?.includes(precision) ?? true) &&
    (asked?.some(({ name, precisions }) => name === suite && precisions.includes(precision)) ?? true) &&
    tests.some((test) => keeps(testsOf(suiteNamed(suite))[test], precision, abiWithKey(abi)));
  jobs.push(...inputs.flatMap(({ name, find }) => (find ? jobOfFind(options, name, find) : [])).filter(isChosen));
  if (!user || jobs.length === 0) return { ...common, jobs };
  const jobsOn = (index: number): Job[] => jobs.map((job) => onMatrix(job, options, user, index));
  return { ...common, ...fitAll(jobsOn, user, options) };
}
