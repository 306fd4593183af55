/** The failures that netlib's test programs print, and the options that pose them again. */
import { stripVTControlCharacters } from 'node:util';
import { type Letter, letters } from '../../matgen/matrix/precision.ts';
import type { Iseed } from '../../matgen/matrix/random.ts';
import { Refusal } from '../../matgen/matrix/refusal.ts';
import { isLinearPath } from './layouts/linear-equations.ts';
import type { RunOptions } from './options.ts';

export type Rerun = Pick<RunOptions, 'precision' | 'sizes' | 'types' | 'iseed'> & { readonly suite: readonly [string] };

/** By the two letters after the precision. A linear path's suite has those letters as its name. */
// biome-ignore format: one family a line
const suitesOfPaths: Readonly<Record<string, string>> = {
  ST: 'sep', SB: 'sb', HB: 'sb', SG: 'sg',
  HS: 'nep', EV: 'drvev', ES: 'drves', VX: 'drvvx', SX: 'drvsx', EC: 'ec', BL: 'bal', BK: 'bak',
  GG: 'gg', GS: 'drges', GV: 'drgev', GX: 'drgsx', XV: 'drgvx', GL: 'gbal', GK: 'gbak',
  BD: 'svd', BB: 'bb', PF: 'rfp',
  SGESV: 'mixed-ge', CGESV: 'mixed-ge', SPOSV: 'mixed-po', CPOSV: 'mixed-po',
};

const WITHOUT_PRECISION = /^(SEP|SE2|NEP|SVD|GLM|GQR|GRQ|GSV|CSD|LSE)$/;

/** Their failures name examples and parameters that no option stands for, so the whole suite runs. */
const RUN_WHOLE = ['ec', 'bal', 'bak', 'gbal', 'gbak', 'drgsx', 'drgvx', 'eq'];

export function suiteOfPath(given: string): Rerun | undefined {
  const path = given.toUpperCase();
  if (WITHOUT_PRECISION.test(path)) return { suite: [path === 'GRQ' ? 'gqr' : path.toLowerCase()] };
  const [letter, name] = [path.slice(0, 1).toLowerCase() as Letter, path.slice(1)];
  if (!letters.includes(letter)) return undefined;
  if (isLinearPath(name)) return { suite: [name.toLowerCase()], precision: [letter] };
  return Object.hasOwn(suitesOfPaths, name) ? { suite: [suitesOfPaths[name]], precision: [letter] } : undefined;
}

/** A ratio after the number of its test, which may be too wide for its field; or a call that went wrong. */
const FAILURE =
  /\btest ?\(? ?[\d*]* ?\)?(, ratio)? ?= ?\S+$|\bresult ?[\d*]+ is|\bJTYPE ?=|^\*\*\* .*INFO|^\*\*\* Error code from.*\btype\b|EQU failed test/;

/** Fortran pads its fields, and some messages take two lines. */
const squeezed = (text: string): string => text.replace(/\s+/g, ' ').trim();

function sizesIn(line: string): number[] {
  const named = [...line.matchAll(/\b(?:[MNPQ]|order) ?= ?(\d+)/g)].map((match) => match[1]);
  // "5 x 3 matrix", or a call such as "DLATRS( 'U', 'N', 'N', 'N', 5, ... )".
  const placed = /(\d+) x ?(\d+) matrix/.exec(line) ?? /\((?: ?'.',)+ ?(\d+)/.exec(line);
  return [...new Set((named.length > 0 ? named : (placed?.slice(1) ?? [])).map(Number))];
}

function seedIn(line: string): Iseed | undefined {
  if (!/seed ?=/i.test(line)) return undefined;
  const digits = /seed ?= ?\(? ?(\d+), ?(\d+), ?(\d+), ?(\d+)/i.exec(line)?.slice(1).map(Number);
  if (digits?.every((digit) => digit < 4096) && digits[3] % 2 === 1) return digits as unknown as Iseed;
  throw new Refusal(`the seed in "${line.slice(0, 100)}" is not four numbers from 0 to 4095, the last one odd`);
}

/** One failure, printed under this path. */
export function readFailure(path: string, text: string): Rerun {
  const chosen = suiteOfPath(path);
  if (!chosen) throw new Refusal(`"${path.slice(0, 40)}" is not one of netlib's paths, such as DST, ZHS or SGE`);
  const line = squeezed(text);
  if (RUN_WHOLE.includes(chosen.suite[0]) || /input example/i.test(line)) return chosen;
  const sizes = sizesIn(line);
  if (sizes.length === 0)
    throw new Refusal(`"${line.slice(0, 100)}" names no order, as "N=   20" and "Matrix order=   20" do`);
  const type = /type ?=? ?(\d+)/i.exec(line)?.[1];
  return { ...chosen, sizes, types: type === undefined ? undefined : [Number(type)], iseed: seedIn(line) };
}

/** A path's header or its line on the error exits, and the summary that ends it. */
const OPENING = /^(\w{3,6})(?::| --| drivers| routines)/;
const SUMMARY = /^All tests for (\w{3,6})\b|^(\w{3,6})(?: drivers| routines)?: ?\d+ out of/;
/** Such as "NEP:  NB = 1", which would lose the precision of the path before it. */
const TUNING = /^\w{3}: NB ?=/;
const BREAK = /^(?:Tests of|End of tests|-{20})/;
const CONTINUED = /\n(?=[ \t]*(?:==>|Bits of error|ISEED=|[MN]=[^\n]{0,60}JTYPE))/g;

/**
 * Every failure in a program's output. A wrong INFO is printed ahead of its path's header, so a failure belongs to the
 * summary that follows it, or if the program stopped before that, to the path that was named last.
 */
export function readFailures(name: string, text: string, fallback?: string): Rerun[] {
  const failures: Rerun[] = [];
  let pending: string[] = [];
  let [path, recognized] = [fallback, false];
  const settle = (): void => {
    for (const line of pending) {
      if (path === undefined)
        throw new Refusal(
          `${name} does not tell the path of "${line.slice(0, 100)}": put it first, as in "rerun DST FILE"`,
        );
      failures.push(readFailure(path, line));
    }
    pending = [];
  };
  // A CI log may have colour codes.
  for (const whole of stripVTControlCharacters(text).replace(CONTINUED, ' ').split('\n')) {
    const line = squeezed(whole.slice(0, 500));
    const summary = SUMMARY.exec(line);
    const named = summary ? (summary[1] ?? summary[2]) : OPENING.exec(line)?.[1];
    if (FAILURE.test(line)) pending.push(line);
    else if (BREAK.test(line)) settle();
    else if (named && suiteOfPath(named) && !(path && TUNING.test(line))) {
      [path, recognized] = [named, true];
      if (summary) settle();
    }
  }
  settle();
  if (failures.length > 0) return failures;
  throw new Refusal(
    recognized ? `${name} holds no failure to rerun` : `${name} is not the output of a netlib test program`,
  );
}
