/** Legal calls at the edges of a signature: a dimension of zero, and the workspace query by itself. */
import type { Caller } from '../../call/caller.ts';
import type { Given } from '../../call/guarded-call.ts';
import type { Context, Settings, Test } from '../../kit/index.ts';
import { dependsOnVersion } from '../../signature/releases.ts';
import type { Parameter, Routine } from '../../signature/routine.ts';
import type { Signature } from '../../signature/signature.ts';
import { type Fault, fault } from '../../support/finding.ts';
import { noProblem } from './no-problem.ts';
import { ownRoutine } from './own-routine.ts';
import { argumentsFor, describeScope, legalScope, ruled } from './samples.ts';

const EMPTY = { input: 'empty', patience: 3 } as const;
const DRAWS = { quick: 3, standard: 8, stress: 40 };

/** The integer inputs that measure some array. */
function dimensions(routine: Routine | undefined): Parameter[] {
  const extents = (routine?.parameters ?? []).flatMap(({ role, spec }) =>
    role === 'array' ? [spec.rows, spec.cols, spec.part?.kl, spec.part?.ku] : [],
  );
  const measures = ({ key }: Parameter): boolean =>
    extents.some((extent) => new RegExp(`\\b${key}\\b`).test(String(extent)));
  return (routine ? ruled(routine) : []).filter(
    (input) => input.role === 'value' && input.spec.least === 0 && measures(input),
  );
}

/** Other calls get at least one element of workspace. This one takes a query's answer of 0 at its word. */
function emptyAnswerRefused(caller: Caller, given: Given, call: string): Fault | undefined {
  const lengths = queriedIn(caller.routine);
  const empty = lengths.length > 0 ? lengths[caller.query(given, EMPTY).answers.indexOf(0)] : undefined;
  if (!empty) return undefined;
  const { info } = caller.run(given, { ...EMPTY, override: { [empty.name]: 0 } });
  if (info >= 0) return undefined;
  return fault(
    'workspace',
    `a queried ${empty.label} of 0 is accepted`,
    `${call}: the query answers 0, which gives INFO = ${info}`,
  );
}

/** Most changes of a least length were for empty problems, which the contract suite borrows few of. */
const hasVersionedLength = ({ parameters }: Routine): boolean =>
  parameters.some(({ role, least }) => role === 'length' && dependsOnVersion(least));

export const zeroDimensions = (signature: Signature): Test =>
  noProblem()
    .each({ zero: (_, settings) => dimensions(ownRoutine(signature, settings)).map(({ name }) => name) })
    .test(signature, ({ zero, direct, random, settings }) => {
      const { caller, expect } = direct(signature);
      const { routine } = caller;
      const wishes = { least: 0, most: 5, zero: ruled(routine).find(({ name }) => name === zero) };
      for (let k = 0; k < DRAWS[settings.level]; k++) {
        const scope = legalScope(routine, { ...wishes, least: 2 }, random) ?? legalScope(routine, wishes, random);
        if (!scope) return;
        const given = argumentsFor(routine, scope);
        const workspace = k % 2 === 1 && hasVersionedLength(routine) ? 0 : 1;
        const { info, complaint, faults } = caller.run(given, { ...EMPTY, poisonStack: true, workspace });
        const call = describeScope(routine, scope);
        const refusal = fault(
          'info',
          'a dimension of zero is accepted',
          `${call}: INFO = ${info}${complaint ? `, and XERBLA from ${complaint.routine}` : ''}`,
        );
        expect.verdict(info < 0 || complaint ? refusal : undefined);
        if (info >= 0) expect.verdict(emptyAnswerRefused(caller, given, call));
        // What an empty problem leaves in its outputs is for the routine's own suite to say.
        for (const found of faults.filter(({ kind, check }) => kind === 'workspace' || check.startsWith('no write'))) {
          expect.verdict({ ...found, message: `${call}: ${found.message}` });
        }
      }
    });

const queriedIn = (routine: Routine | undefined): Parameter[] =>
  routine?.parameters.filter(({ role, spec }) => role === 'length' && spec.length?.answer) ?? [];

/** A query changes no argument, and answers the same to options in lower case. */
function alone(signature: Signature, { direct, random, settings }: Context): void {
  const { caller, expect } = direct(signature);
  const { routine } = caller;
  for (let k = 0; k < DRAWS[settings.level]; k++) {
    const scope = legalScope(routine, { least: 2, most: 40 }, random);
    if (!scope) return;
    const given = argumentsFor(routine, scope);
    const outcomes = [false, true].map((lowerCase) => caller.query(given, { lowerCase }));
    for (const found of outcomes[0].faults) expect.verdict(found);
    const [upper, lower] = outcomes.map(({ answers }) => answers.join(', '));
    const message = `${describeScope(routine, scope)}: the answers are ${upper}, and ${lower} in lower case`;
    expect.verdict(
      upper === lower ? undefined : fault('workspace', 'a query answers the same in lower case', message, 'warning'),
    );
  }
}

/** Above 2^24 a float cannot hold every length, and an answer that is rounded down is too short. Some double-precision routines pass theirs through a float too. */
function roundedUp(signature: Signature, { direct, random }: Context): void {
  const { caller, expect } = direct(signature);
  const { routine } = caller;
  for (let k = 0; k < 24; k++) {
    const small = legalScope(routine, { least: 2, most: 3 }, random);
    const large = legalScope(routine, { least: 3000, most: 6000 }, random);
    if (!small || !large) return;
    const lengths = queriedIn(routine);
    if (!lengths.some(({ index }) => (large[index] as number) > 2 ** 24)) continue;
    // A query looks at no array, so the small call's will do.
    const override = Object.fromEntries(ruled(routine).map(({ name, index }) => [name, large[index]]));
    const { answers, info } = caller.query(argumentsFor(routine, small), { override });
    for (const [which, { label, index }] of info === 0 ? lengths.entries() : []) {
      const [answer, least] = [answers[which], large[index] as number];
      const message = `${describeScope(routine, large)}: the answer is ${answer}, and ${label} must be at least ${least}`;
      const short = answer < least && answer === Math.fround(least);
      expect.verdict(short ? fault('workspace', `a queried ${label} above 2^24 is rounded up`, message) : undefined);
    }
  }
}

function queryProbes(signature: Signature, settings: Settings): string[] {
  const routine = ownRoutine(signature, settings);
  if (!routine || queriedIn(routine).length === 0) return [];
  const selects = routine.parameters.some(
    ({ role, machine, spec }) => role === 'array' && machine === 'logical' && spec.read,
  );
  const quadratic = queriedIn(routine).some(({ spec }) => /[a-z)] *\* *\(*[a-z]/.test(String(spec.rows)));

  return ['alone', ...(quadratic && !selects ? ['large'] : [])];
}

const asking = noProblem();

export const queries = (signature: Signature): Test =>
  asking
    .each({ query: (_, settings) => queryProbes(signature, settings) })
    .test(signature, (context) => (context.query === 'large' ? roundedUp : alone)(signature, context));
