/** `lapack-check gen`: prints one matrix of LATMS, LATME or LATMR as a Matrix Market array. */
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Argv, CommandModule } from 'yargs';
import { type LatmeOptions, latme } from '../../matgen/latme.ts';
import { type LatmrOptions, latmr } from '../../matgen/latmr.ts';
import { type LatmsOptions, latms } from '../../matgen/latms.ts';
import { heap, isolated, MAX_ELEMENTS } from '../../matgen/matrix/arena.ts';
import { checkInteger, checkLetter, refuse } from '../../matgen/matrix/arguments.ts';
import { type Complex, complex } from '../../matgen/matrix/complex.ts';
import { ALL, Matrix } from '../../matgen/matrix/matrix.ts';
import { type Pack, packed, packedRows } from '../../matgen/matrix/packing.ts';
import { type Letter, precisions } from '../../matgen/matrix/precision.ts';
import { Random } from '../../matgen/matrix/random.ts';
import { Refusal } from '../../matgen/matrix/refusal.ts';
import { parseReal } from '../input/matrices/entries.ts';
import { type PlainMatrix, writeMatrixMarket } from '../input/matrices/matrix-market.ts';
import { iseedOf } from './values.ts';

type Parse = (text: string, name: string) => unknown;

const real = (text: string, name: string): number => parseReal(text.trim()) ?? refuse(name, 'be a number', `"${text}"`);
const reals = (text: string, name: string): number[] =>
  text.split(',').map((item) => real(item, `each value of ${name}`));
const upperCase = (text: string): string => text.toUpperCase();

/** 2, 3i or 2-3e-1i. */
function scalar(text: string, name: string): Complex {
  const word = text.trim();
  const split = word.endsWith('i') ? Math.max(0, word.search(/(?<=[\d.])[+-]/)) : word.length;
  const re = split === 0 && word !== '' ? 0 : parseReal(word.slice(0, split));
  const im = split === word.length ? 0 : parseReal(word.slice(split, -1));
  return re === undefined || im === undefined
    ? refuse(name, 'be a number such as 2 or 2-3i', `"${text}"`)
    : complex(re, im);
}

const scalars = (text: string, name: string): Matrix =>
  Matrix.fromRows(text.split(',').map((item) => [scalar(item, `each value of ${name}`)]));

const MODES = '0 as given, 1 one large, 2 one small, 3 geometric, 4 arithmetic, 5 log-random';

/** How each LAPACK argument is read, and its help. The generators judge the values and hold the defaults. */
// biome-ignore format: one option a line
const options = {
  m: [real, 'rows (default: n, or 5)'],
  n: [real, 'columns (default: m, or 5)'],
  dist: [upperCase, 'U: on (0,1), S: on (-1,1) (default), N: normal, D: unit disc (complex latme, latmr)'],
  sym: [upperCase, 'N: general (default), H: Hermitian, S: symmetric, P: positive semidefinite (latms)'],
  d: [scalars, 'the values for mode 0, such as 1,2,3-4i'],
  mode: [real, `${MODES}, 6 from --dist; negative reverses (default: 0 with --d, else 3, or 6 in latmr)`],
  cond: [real, 'largest over smallest value (default: 10)'],
  dmax: [scalar, 'the largest value (default: 1)'],
  ei: [upperCase, 'real mode 0: a letter R or I per value, where RI is a conjugate pair'],
  rsign: [upperCase, 'T for random signs or phases (default: F)'],
  upper: [upperCase, 'T for a random upper triangle in T (default: F)'],
  sim: [upperCase, 'F to leave out X (default: T)'],
  ds: [reals, 'the singular values of X for modes 0'],
  modes: [real, 'as --mode, for X, from -5 to 5 (default: 0 with --ds, else 3)'],
  conds: [real, 'the condition number of X (default: 10)'],
  grade: [upperCase, 'N: none (default), L: DL A, R: A DR, B: DL A DR, E: DL A inv(DL), H: DL A conj(DL), S: DL A DL'],
  dl: [scalars, 'DL for model 0'],
  model: [real, 'as --mode, for DL (default: 0 with --dl, else 3)'],
  condl: [real, 'the condition number of DL (default: 10)'],
  dr: [scalars, 'DR for moder 0'],
  moder: [real, 'as --mode, for DR (default: 0 with --dr, else 3)'],
  condr: [real, 'the condition number of DR (default: 10)'],
  pivtng: [upperCase, 'permute N: nothing (default), L: rows, R: columns, B or F: both'],
  ipivot: [reals, 'the interchanges, counted from 1'],
  kl: [real, 'lower bandwidth (default: full)'],
  ku: [real, 'upper bandwidth (default: full)'],
  sparse: [real, 'the chance that an entry is zero (default: 0)'],
  anorm: [real, 'scale the largest entry to this (default: -1, no scaling)'],
  pack: [upperCase, 'N: dense (default), U, L: a triangle, C, R: packed upper, lower, B, Q, Z: lower, upper, whole band'],
  lda: [real, 'band storage with lda < m draws another matrix (default: the least)'],
} satisfies Record<string, [Parse, string]>;

type Name = keyof typeof options;
type Given = Partial<Record<Name | 'precision' | 'iseed', string>>;
type Parsed = { m: number; n: number; kl?: number; ku?: number; sym?: string; pack?: Pack };

interface Generator {
  readonly summary: string;
  /** Its arguments, in LAPACK's order. */
  readonly names: string;
  /** Those that it reads otherwise than the table says. */
  readonly parsers?: Partial<Record<Name, Parse>>;
  readonly draw: (options: Parsed, random: Random) => { a: Matrix };
}

const generators: Record<string, Generator> = {
  latms: {
    summary: 'U D V, with given singular values or eigenvalues',
    names: 'm n dist sym d mode cond dmax kl ku pack lda',
    parsers: { d: reals, dmax: real },
    draw: (parsed, random) => latms(parsed as LatmsOptions, random),
  },
  latme: {
    summary: 'X T inv(X), nonsymmetric with given eigenvalues',
    names: 'm n dist d mode cond dmax ei rsign upper sim ds modes conds kl ku anorm',
    draw: (parsed, random) =>
      parsed.m === parsed.n ? latme(parsed as LatmeOptions, random) : refuse('m', `equal n (${parsed.n})`, parsed.m),
  },
  latmr: {
    summary: 'random entries, with a given diagonal, grading and sparsity',
    names:
      'm n dist sym d mode cond dmax rsign grade dl model condl dr moder condr pivtng ipivot kl ku sparse anorm pack',
    draw: (parsed, random) => latmr(parsed as LatmrOptions, random),
  },
};

const namesOf = (generator: Generator): Name[] => generator.names.split(' ') as Name[];

function streamOf({ precision = 'd', iseed = '1,2,3,5' }: Given): Random {
  const letter = precision.toLowerCase();
  checkLetter('precision', letter, 'sdcz');
  return new Random(iseedOf(iseed), precisions[letter as Letter]);
}

/** The array to print. Its size is judged before anything is drawn. */
function generate(generator: Generator, given: Given, random: Random): Matrix {
  const values: Partial<Parsed> = Object.fromEntries(
    namesOf(generator).flatMap((name) => {
      const [text, parse] = [given[name], generator.parsers?.[name] ?? options[name][0]];
      return text === undefined ? [] : [[name, parse(text, name)]];
    }),
  );
  const { sym = 'N', pack = 'N' } = values;
  const { n = values.m ?? 5, m = n } = values;
  const both = sym === 'N' ? ALL : (values.kl ?? values.ku ?? ALL);
  const { kl = both, ku = both } = values;
  checkInteger(values.n === undefined ? 'm' : 'n', n, 0);
  const rows = Math.max(m, packedRows(pack, { m, n, kl, ku }));
  if (Math.max(rows * n, rows, n) > MAX_ELEMENTS)
    throw new Refusal(`a ${rows}×${n} matrix is over the limit of 2^25 elements`);
  const { a } = generator.draw({ ...values, m, n }, random);
  if (!Number.isFinite(a.realPart().normMax()) || (a.complex && !Number.isFinite(a.imagPart().normMax()))) {
    throw new Refusal(`the matrix overflows in precision ${random.precision.letter}`);
  }
  return packed(a, pack, kl, ku);
}

function plain(a: Matrix): PlainMatrix {
  const plane = (start: number): Float64Array => heap.slice(start, start + a.size);
  return { rows: a.rows, cols: a.cols, re: plane(a.real), im: a.complex ? plane(a.imag) : undefined };
}

/** The text that `gen NAME` prints, in pieces. Whatever is refused is refused before the first piece. */
export function generated(name: string, given: Given): Iterable<string> {
  const generator = generators[name];
  const random = streamOf(given);
  const command = [`lapack-check gen ${name} --precision ${random.precision.letter} --iseed ${random.iseed}`];
  for (const option of namesOf(generator))
    if (given[option] !== undefined) command.push(`--${option}=${given[option]}`);
  const matrix = isolated(() => plain(generate(generator, given, random)));
  return writeMatrixMarket(matrix, [command.join(' '), `final ISEED: ${random.iseed}`]);
}

async function print(pieces: Iterable<string>): Promise<void> {
  try {
    await pipeline(Readable.from(pieces), process.stdout, { end: false });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    // A reader such as `head` may stop early.
    if (code !== 'EPIPE') throw new Refusal(`cannot write the matrix: ${message}`);
  }
}

function subcommand(name: string, generator: Generator): CommandModule {
  const help = {
    precision: 's, d (default), c or z',
    iseed: 'four numbers from 0 to 4095, the last one odd (default: 1,2,3,5)',
    ...Object.fromEntries(namesOf(generator).map((option) => [option, options[option][1]])),
  };
  const declared = Object.entries(help).map(([option, describe]) => [option, { type: 'string', nargs: 1, describe }]);
  return {
    command: name,
    describe: generator.summary,
    builder: (yargs: Argv) =>
      yargs
        // A value such as -1e-3 or -1,2 would otherwise be taken for an option.
        .parserConfiguration({
          'nargs-eats-options': true,
          'camel-case-expansion': false,
          'duplicate-arguments-array': false,
          'dot-notation': false,
          'boolean-negation': false,
        })
        .options(Object.fromEntries(declared))
        .strict(),
    handler: async (given) => print(generated(name, given as Given)),
  };
}

export const genCommand: CommandModule = {
  command: 'gen',
  describe: "Print a matrix from one of LAPACK's generators",
  builder: (yargs: Argv) =>
    yargs
      .command(Object.entries(generators).map(([name, generator]) => subcommand(name, generator)))
      .demandCommand(1, 'name a generator: latms, latme or latmr')
      .strict(),
  handler: () => {},
};
