/** A right library gives a right answer with any legal workspace, leading dimension, letter case and address. */
import type { Random } from '../../../matgen/matrix/random.ts';
import type { CallOptions } from '../../call/call-options.ts';
import { takesFiller } from '../../call/program.ts';
import type { Call, Settings, Test } from '../../kit/index.ts';
import type { Point } from '../../kit/sweep.ts';
import type { Parameter, Routine } from '../../signature/routine.ts';
import { borrow, ENOUGH, placing, type Quota, runUntilEnough, type SourceTest } from './borrowed.ts';
import { type Experiment, hasNanCheck, mayBeUnused, nanCheck, unusedLeading } from './c-probes.ts';
import { ownRoutine } from './own-routine.ts';

interface Probe {
  readonly concerns: (parameter: Parameter, routine: Routine) => boolean;
  readonly weight: number;
  /** The most cases of a problem that are worth it, where the options hardly matter. */
  readonly most?: number;
  readonly options?: (random: Random) => CallOptions;
  readonly experiment?: Experiment;
}

const hasLeast = ({ role, spec }: Parameter): boolean =>
  role === 'length' && spec.rows !== undefined && Boolean(spec.length?.answer);
const isLetter = ({ machine }: Parameter): boolean => machine === 'character';
const isLeading = ({ role }: Parameter): boolean => role === 'leading';
const isArray = ({ role }: Parameter): boolean => role === 'array';

const probes: Readonly<Record<string, Probe>> = {
  // The least workspace differs from option to option, and so do the places where a letter is read.
  'least-workspace': { concerns: hasLeast, weight: 4, options: () => ({ workspace: 0 }) },
  'lower-case': { concerns: isLetter, weight: 2, options: () => ({ lowerCase: true }) },
  // Block sizes shrink to fit a workspace, and do so most near the least one.
  'some-workspace': { concerns: hasLeast, weight: 1, options: (random) => ({ workspace: random.uniform() ** 2 }) },
  // Ordinary cases pad no array, or each by its own amount. A fast path may look for one tight array, or two alike.
  'partly-padded': {
    concerns: isLeading,
    weight: 2,
    options: (random) => ({ padding: random.integer(1, 16), tight: random.integer(0, 255) }),
  },
  'evenly-padded': {
    concerns: isLeading,
    weight: 1,
    options: (random) => ({ padding: random.integer(1, 16), evenly: true }),
  },
  // Poison is a NaN, and slips through a search for the largest entry or for a zero pivot.
  'unreferenced-zero': { concerns: takesFiller, weight: 2, options: () => ({ filler: 0 }) },
  'unreferenced-huge': { concerns: takesFiller, weight: 2, options: () => ({ filler: 2 ** 100 }) },
  'page-after': { concerns: isArray, weight: 1, options: () => ({ fence: 'after', padding: 0 }) },
  'page-before': { concerns: isArray, weight: 1, options: () => ({ fence: 'before' }) },
  // A complex array need only be aligned as its real parts are.
  offset: { concerns: isArray, weight: 1, most: 3, options: (random) => ({ offset: random.integer(1, 255) }) },
  'nan-check': { concerns: hasNanCheck, weight: 3, most: 12, experiment: nanCheck },
  'unused-leading': { concerns: mayBeUnused, weight: 3, most: 12, experiment: unusedLeading },
};

/** An experiment makes a dozen calls for each of the source test's. */
const CALLS_WITH_EXPERIMENT = 8;

/** How many of a problem's cases a probe of weight 1 gets. */
const SHARE = { quick: 1, standard: 3, stress: 32 };

/** Under stress a source test may go through thousands of exponents, which have nothing to do with the options. */
const CALLS_UNDER_STRESS = 64;

const BORROWED = { quick: [1, 1, 0, 0], standard: [2, 2, 1, 0], stress: [8, 6, 3, 2] };

/** Tiny, small, blocked and large problems, and those with each pattern of zero dimensions. */
const quota: Quota = (order, { m, n, p }, { level, sizes }) => {
  const zeros = [m, n, p].map((size) => Number(size === 0)).join('');
  const size = order <= 5 ? 0 : order <= 25 ? 1 : order <= 70 ? 2 : 3;
  if (order > 300) return { group: '', count: 0 };
  return zeros === '000'
    ? { group: String(size), count: BORROWED[level][size] || Number(sizes !== undefined) }
    : { group: zeros, count: 1 };
};

export function withOtherCallOptions(original: SourceTest): Test {
  const names = new Map<string, string[]>();
  const applicable = (_: unknown, settings: Settings): string[] => {
    const key = `${settings.precision.letter} ${settings.abi?.name} ${settings.abi?.layout}`;
    if (!names.has(key)) {
      const routines = original.judges.flatMap((signature) => ownRoutine(signature, settings) ?? []);
      const applies = (name: string): boolean =>
        routines.some((routine) => routine.parameters.some((parameter) => probes[name].concerns(parameter, routine)));
      names.set(key, Object.keys(probes).filter(applies));
    }
    return names.get(key) ?? [];
  };
  const placeOf = placing(original);
  // The probes take the problem's cases in turn, and begin again when those run out.
  const dealt = (point: Point, settings: Settings): string[] => {
    const [place, count] = placeOf(point, settings);
    let next = 0;
    return applicable(point, settings).filter((name) => {
      const share = Math.min(probes[name].weight * SHARE[settings.level], probes[name].most ?? Infinity);
      const distance = (place + count - (next % count)) % count;
      next += share;
      return distance < share;
    });
  };
  return borrow(original, quota, { key: 'manner', axis: dealt, whole: applicable }, (context) => {
    const { options: optionsFrom, experiment } = probes[context.manner as string];
    const options = optionsFrom?.(context.random);
    let left = experiment ? CALLS_WITH_EXPERIMENT : context.settings.level === 'stress' ? CALLS_UNDER_STRESS : Infinity;
    const call: Call = (signature, args, own) => {
      if (left-- === 0) throw ENOUGH;
      if (experiment && original.judges.includes(signature)) experiment(context, signature, args, own);
      return context.call(signature, args, original.judges.includes(signature) ? { ...own, ...options } : own);
    };
    runUntilEnough(original, { ...context, call } as typeof context);
  });
}
