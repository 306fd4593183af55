/** Reads and writes NIST's Matrix Market exchange format. */

import { Refusal } from '../../../matgen/matrix/refusal.ts';
import { checkSize, parseReal, quoted } from './entries.ts';
import type { PlainMatrix as AnyPlainMatrix } from './plain.ts';

export type PlainMatrix = AnyPlainMatrix<Float64Array>;

/** The text of a general array, in pieces. Each number has the fewest digits that read back as the same double. */
export function* writeMatrixMarket(
  { rows, cols, re, im }: PlainMatrix,
  comments: readonly string[] = [],
): Generator<string> {
  yield `%%MatrixMarket matrix array ${im ? 'complex' : 'real'} general\n`;
  for (const line of comments.flatMap((comment) => comment.split(/\r\n?|\n/))) yield `% ${line}\n`;
  let piece = `${rows} ${cols}\n`;
  for (let k = 0; k < rows * cols; k++) {
    piece += im ? `${re[k]} ${im[k]}\n` : `${re[k]}\n`;
    if (piece.length < 2 ** 16) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}

const WHOLE = /^[+-]?\d+$/;

/** The lines of a file, split into words. */
class Lines {
  private readonly pattern = /([^\r\n]*)(?:\r\n?|\n|$)/y;
  private number = 0;

  constructor(
    private readonly text: string,
    private readonly file: string,
  ) {}

  get place(): string {
    return `${this.file}:${Math.max(1, this.number)}`;
  }

  fail(message: string): never {
    throw new Refusal(`${this.place}: ${message}`);
  }

  /** The next line that is neither blank nor, after the first, a comment. No line needs more than six words. */
  next(): string[] | undefined {
    while (this.pattern.lastIndex < this.text.length) {
      const line = this.pattern.exec(this.text)?.[1].trim() ?? '';
      this.number++;
      if (this.number === 1 || (line !== '' && line[0] !== '%')) return line.split(/\s+/, 6);
    }
    return undefined;
  }

  /** The next line, which must have a word for each of `names`. */
  expect(names: readonly string[], what: () => string): string[] {
    const words = this.next() ?? this.fail(`the file ends before ${what()}`);
    if (words.length !== names.length)
      this.fail(`expected ${what()} as "${names.join(' ')}", found ${quoted(words.join(' '))}`);
    return words;
  }

  choice<T extends string>(word: string | undefined, name: string, choices: readonly T[]): T {
    const found = choices.find((choice) => choice === word?.toLowerCase());
    return found ?? this.fail(`expected the ${name} (${choices.join(', ')}), found ${quoted(word ?? '')}`);
  }

  whole(word: string, name: string, least: number, most: number): number {
    const value = WHOLE.test(word) ? Number(word) : Number.NaN;
    if (value >= least && value <= most) return value + 0;
    return this.fail(`expected ${name} from ${least} to ${most}, found ${quoted(word)}`);
  }

  value(word: string, field: Header['field']): number {
    const [form, name] = integerForms[field] ?? [undefined, 'a finite number'];
    const value = form?.test(word) === false ? undefined : parseReal(word);
    return value ?? this.fail(`expected ${name}, found ${quoted(word)}`);
  }
}

const valueNames = {
  real: ['value'],
  integer: ['value'],
  'unsigned-integer': ['value'],
  complex: ['real', 'imaginary'],
  pattern: [],
} as const;
/** The unsigned field is SciPy's addition to the format. */
const integerForms: Partial<Record<Header['field'], readonly [RegExp, string]>> = {
  integer: [WHOLE, 'an integer'],
  'unsigned-integer': [/^\+?\d+$/, 'an unsigned integer'],
};
/** What an entry's real and imaginary parts are multiplied by in its mirror image. */
const mirrorSigns = { general: undefined, symmetric: [1, 1], 'skew-symmetric': [-1, -1], hermitian: [1, -1] } as const;

interface Header {
  readonly sparse: boolean;
  readonly field: keyof typeof valueNames;
  readonly symmetry: keyof typeof mirrorSigns;
  readonly rows: number;
  readonly cols: number;
  /** The number of lines of entries. */
  readonly count: number;
}

function readHeader(lines: Lines): Header {
  const banner = lines.next() ?? [];
  if (banner[0]?.toLowerCase() !== '%%matrixmarket')
    lines.fail('expected a first line that starts with %%MatrixMarket');
  lines.choice(banner[1], 'object', ['matrix']);
  const sparse = lines.choice(banner[2], 'format', ['array', 'coordinate']) === 'coordinate';
  const field = lines.choice(banner[3], 'field', [
    'real',
    'integer',
    'unsigned-integer',
    'complex',
    ...(sparse ? ['pattern' as const] : []),
  ]);
  const symmetry = lines.choice(banner[4], `symmetry of a matrix of field ${field}`, [
    'general',
    'symmetric',
    ...(field === 'pattern' || field === 'unsigned-integer' ? [] : ['skew-symmetric' as const]),
    ...(field === 'complex' ? ['hermitian' as const] : []),
  ]);
  if (banner.length > 5) lines.fail(`expected the end of the line, found ${quoted(banner[5])}`);

  const size = lines.expect(['rows', 'columns', ...(sparse ? ['entries'] : [])], () => 'the size');
  const [rows, cols] = size.slice(0, 2).map((word) => lines.whole(word, 'a size', 0, Number.MAX_SAFE_INTEGER));
  checkSize(rows, cols, lines.place);
  if (symmetry !== 'general' && rows !== cols) lines.fail(`a ${symmetry} matrix must be square, not ${rows}×${cols}`);
  const stored = symmetry === 'general' ? rows * cols : (rows * (rows + (symmetry === 'skew-symmetric' ? -1 : 1))) / 2;
  const count = sparse ? lines.whole(size[2], 'a number of entries', 0, stored) : stored;
  return { sparse, field, symmetry, rows, cols, count };
}

/** The places of an array's entries: all of them, or the lower triangle. */
function* arrayPlaces({ symmetry, rows, cols }: Header): Generator<[number, number], never> {
  for (let j = 0; j < cols; j++) {
    for (let i = symmetry === 'general' ? 0 : symmetry === 'skew-symmetric' ? j + 1 : j; i < rows; i++) yield [i, j];
  }
  throw new RangeError('more entries than places');
}

/** The dense matrix of a file's decoded text. Whatever the format does not allow is refused with `file` and the line. */
export function readMatrixMarket(text: string, file: string): PlainMatrix {
  const lines = new Lines(text, file);
  const header = readHeader(lines);
  const { sparse, field, symmetry, rows, cols, count } = header;
  const re = new Float64Array(rows * cols);
  const im = field === 'complex' ? new Float64Array(rows * cols) : undefined;
  const seen = new Uint8Array(rows * cols);
  const put = (at: number, x: number, y: number): void => {
    seen[at] = 1;
    re[at] = x + 0;
    if (im) im[at] = y + 0;
  };
  const names = [...(sparse ? ['row', 'column'] : []), ...valueNames[field]];
  const places = arrayPlaces(header);
  const signs = mirrorSigns[symmetry];
  for (let k = 1; k <= count; k++) {
    const words = lines.expect(names, () => `entry ${k} of ${count}`);
    const [i, j] = sparse
      ? [lines.whole(words[0], 'a row', 1, rows) - 1, lines.whole(words[1], 'a column', 1, cols) - 1]
      : places.next().value;
    const [x = 1, y = 0] = words.slice(sparse ? 2 : 0).map((word) => lines.value(word, field));
    if (seen[i + j * rows])
      lines.fail(`entry (${i + 1}, ${j + 1}) is given twice${signs ? ', itself or mirrored' : ''}`);
    if (i === j && signs && (x !== signs[0] * x || y !== signs[1] * y)) {
      lines.fail(`the diagonal of a ${symmetry} matrix must be ${symmetry === 'hermitian' ? 'real' : 'zero'}`);
    }
    if (signs) put(j + i * rows, signs[0] * x, signs[1] * y);
    put(i + j * rows, x, y);
  }
  if (lines.next()) lines.fail(`expected the end of the file after ${count} entries`);
  return im ? { rows, cols, re, im } : { rows, cols, re };
}
