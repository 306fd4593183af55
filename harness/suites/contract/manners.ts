/** A right library gives a right answer with any legal workspace, leading dimension, letter case and address. */
import type { Random } from '../../../matgen/random.ts';
import type { Manner } from '../../call/manner.ts';
import { type Parameter, routineOf } from '../../signature/routine.ts';
import type { Call, Settings, Test } from '../../suite/index.ts';
import { borrow, type Quota } from './borrowed.ts';

interface Probe {
  readonly concerns: (parameter: Parameter) => boolean;
  readonly manner: (random: Random) => Manner;
}

const hasLeast = ({ role, spec }: Parameter): boolean =>
  role === 'length' && spec.rows !== undefined && Boolean(spec.length?.answer);
const isArray = ({ role }: Parameter): boolean => role === 'array';

const probes: Readonly<Record<string, Probe>> = {
  'least-workspace': { concerns: hasLeast, manner: () => ({ workspace: 0 }) },
  // Block sizes shrink to fit a workspace, and do so most near the least one.
  'some-workspace': { concerns: hasLeast, manner: (random) => ({ workspace: random.uniform() ** 2 }) },
  'lower-case': { concerns: ({ machine }) => machine === 'character', manner: () => ({ lowerCase: true }) },
  padded: { concerns: ({ role }) => role === 'leading', manner: (random) => ({ padding: random.integer(1, 16) }) },
  'page-after': { concerns: isArray, manner: () => ({ fence: 'after', padding: 0 }) },
  'page-before': { concerns: isArray, manner: () => ({ fence: 'before' }) },
};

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

export function inOtherManners(lender: Test): Test {
  const names = new Map<string, string[]>();
  const applicable = (_: unknown, { precision: { letter } }: Settings): string[] => {
    if (!names.has(letter)) {
      const parameters = lender.judges.flatMap((signature) => routineOf(signature, letter)?.parameters ?? []);
      names.set(
        letter,
        Object.keys(probes).filter((name) => parameters.some(probes[name].concerns)),
      );
    }
    return names.get(letter) ?? [];
  };
  return borrow(lender, quota, { key: 'manner', axis: applicable }, (context) => {
    const manner = probes[context.manner as string].manner(context.random);
    const call: Call = (signature, args, own) =>
      context.call(signature, args, lender.judges.includes(signature) ? { ...own, ...manner } : own);
    lender.run({ ...context, call } as typeof context);
  });
}
