/** The problems and options of GESVDQ, GESVJ and GEJSV, which have hundreds of combinations of letters. */
import type { Precision } from '../../../../matgen/matrix/precision.ts';
import type { Dimensions } from '../../../../matgen/types/matrix-type.ts';
import { type Context, named, type Test } from '../../../kit/index.ts';
import type { Signature } from '../../../signature/signature.ts';
import { driverSources, isLarge, type SvdProblem } from './problems.ts';

const tall = driverSources.map((problems) => problems.where(({ m, n }) => m >= n));

export type Case = Context & Dimensions & SvdProblem & { readonly jobs: string; readonly factor?: number };

const WORDS_PER_PROBLEM = { quick: 6, standard: 12, stress: 40 };
/** A prime that divides no count of words: in steps of it, neighbouring words differ in most letters. */
const STRIDE = 149;

interface Words {
  /** What netlib passes. */
  readonly usual: string;
  /** The choices for each place in a word. */
  readonly letters: readonly string[];
  readonly legal?: (word: string, square: boolean) => boolean;
  /** For entries smaller than this, the word promises nothing. */
  readonly leastScale?: (word: string, precision: Precision) => number;
}

/** The tests of a driver whose option letters make one word: the usual one, and a sample of the others. */
export function withOptions(
  driver: Signature,
  run: (context: Case) => void,
  { usual, letters, legal = () => true, leastScale = () => 0 }: Words,
): Test[] {
  const words = letters.reduce((heads, last) => heads.flatMap((head) => [...last].map((x) => head + x)), ['']);
  const mixed = words.map((_, k) => words[(STRIDE * k) % words.length]);
  const [oblong, square] = [false, true].map((is) => mixed.filter((word) => word !== usual && legal(word, is)));
  return tall.flatMap((problems) => {
    const others = problems.sample(
      { jobs: ({ m, n }) => (n === 0 ? [] : m === n ? square : oblong) },
      (known, settings) =>
        known.exponent !== undefined || isLarge(known, settings) ? 3 : WORDS_PER_PROBLEM[settings.level],
    );
    const [first, rest] = [problems.each<{ jobs: string[] }>({ jobs: [usual] }), others].map((cases) =>
      cases
        .where(({ jobs, exponent = 0 }, { precision }) => 2 ** exponent >= leastScale(jobs, precision))
        .test(driver, run),
    );
    return [first, named('other options', rest)];
  });
}

export type Letters<S extends { args: Record<K, { types: { value: unknown } }> }, K extends string> = {
  [Key in K]: S['args'][Key]['types']['value'];
};

export const spell = <T>(word: string, ...keys: string[]): T =>
  Object.fromEntries(keys.map((key, k) => [key, word[k]])) as T;
