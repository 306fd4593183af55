/** Reads the values of options. Each refusal names the option and says what it takes. */
import { Refusal } from '../../matgen/matrix/refusal.ts';
import type { Shard } from '../input/options.ts';

const MOST_VALUES = 1e5;

export function refuse(option: string, text: unknown, wanted: string): never {
  throw new Refusal(`--${option} takes ${wanted}, not "${text}"`);
}

/** The words of an option that may be repeated, and may hold several with commas. */
export function listOf(option: string, given: unknown): string[] {
  const words = [given]
    .flat()
    .flatMap((value) => String(value).split(','))
    .map((word) => word.trim())
    .filter(Boolean);
  return words.length > 0 ? words : refuse(option, given, 'one or more values, separated by commas');
}

/** Of an option that was given twice, the last value counts. */
export const lastOf = (given: unknown): string => String([given].flat().at(-1));

/** The values of an option that may be repeated. A comma may be part of a path, and so parts none. */
export function pathsOf(option: string, given: unknown): string[] {
  const paths = [given].flat().map(String);
  return paths.length > 0 && !paths.includes('') ? paths : refuse(option, '', 'a path');
}

export function oneOf<T extends string>(option: string, text: string, choices: readonly T[]): T {
  return (
    choices.find((choice) => choice === text.toLowerCase()) ??
    refuse(option, text, choices.join(', ').replace(/, (?=[^,]*$)/, ' or '))
  );
}

export function positiveNumber(option: string, text: string): number {
  const value = Number(text);
  return value > 0 && value < Infinity ? value : refuse(option, text, 'a number above 0');
}

export function wholeNumber(option: string, text: string, least: number, most: number): number {
  const value = /^\d+$/.test(text) ? Number(text) : -1;
  return value >= least && value <= most ? value : refuse(option, text, `a whole number from ${least} to ${most}`);
}

/** The numbers of "7", "10:50" or "10:50:10", or undefined if the text is not of that form. */
function rangeOf(option: string, text: string): number[] | undefined {
  const match = /^(\d+)(?::(\d+)(?::(\d+))?)?$/.exec(text);
  if (!match) return undefined;
  const [first, last, step] = [match[1], match[2] ?? match[1], match[3] ?? 1].map(Number);
  if (last < first || step === 0) refuse(option, text, 'a range FIRST:LAST:STEP that goes up');
  const count = Math.floor((last - first) / step) + 1;
  if (!(count <= MOST_VALUES))
    throw new Refusal(
      `--${option} ${text}: a range is limited to ${MOST_VALUES} values, and a matrix to 2^25 elements`,
    );
  return Array.from({ length: count }, (_, k) => first + k * step);
}

export function sizesOf(given: unknown): number[] {
  const sizes = listOf('sizes', given).flatMap(
    (word) => rangeOf('sizes', word) ?? refuse('sizes', word, 'orders and ranges, such as 0,1,10:50:10'),
  );
  return [...new Set(sizes)];
}

export function typesOf(given: unknown): (number | string)[] {
  return listOf('types', given).flatMap((word): (number | string)[] => rangeOf('types', word) ?? [word.toLowerCase()]);
}

export function shardOf(text: string): Shard {
  const [index, count] = (/^(\d+)\/(\d{1,4})$/.exec(text) ?? []).slice(1).map(Number);
  return index >= 1 && index <= count ? { index, count } : refuse('shard', text, 'I/N with 1 ≤ I ≤ N < 10000');
}

export function iseedOf(text: string): [number, number, number, number] {
  const digits = text
    .trim()
    .split(/[\s,]+/)
    .map((word) => (/^\d+$/.test(word) ? Number(word) : -1));
  const legal = digits.length === 4 && digits.every((digit) => digit >= 0 && digit < 4096) && digits[3] % 2 === 1;
  return legal
    ? [digits[0], digits[1], digits[2], digits[3]]
    : refuse('iseed', text, 'four numbers from 0 to 4095, the last one odd');
}
