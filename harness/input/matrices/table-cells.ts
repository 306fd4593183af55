/** From the text of a table to rows of cells, and from a cell to its number. */
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import { type Line, linesOf, parseReal } from './entries.ts';

/** A blank stands for any run of blanks and tabs. */
export type Separator = ';' | '\t' | ',' | ' ';

export interface Row {
  readonly line: number;
  /** Trimmed, with their quotes, and without the empty ones at the end. */
  readonly cells: readonly string[];
}

/** Such as #N/A and #DIV/0!, in several languages: a row that begins with one is no comment. */
const SHEET_ERROR = /^#(N\/[AD]\b|NV\b|[¡¿]?[A-Z/0]+[!?]|#+[,;\t])/;
const isComment = (text: string): boolean => /^[#%]/.test(text) && !SHEET_ERROR.test(text);

/** The blanks in Julia's and MATLAB's 1.0 + 2.0im part no cells. */
const SPACED_SIGN = /(?<=[\d.]) ([+-]) (?=[\d.,]+(?:[ef][+-]?\d+)?[ij])/gi;

function* tableLines(text: string): Generator<Line> {
  for (const { number, text: line } of linesOf(text)) {
    if (isComment(line.trimStart()) || !/[^\s,;"]/.test(line)) continue;
    yield { number, text: line.replaceAll('\u2212', '-').replace(SPACED_SIGN, '$1') };
  }
}

/** Titles and names come first, so the last line with a digit shows how the numbers are parted. */
export function separatorOf(text: string): Separator {
  let sample = '';
  for (const line of tableLines(text)) if (/\d/.test(line.text)) sample = line.text;
  const bare = sample.replace(/"[^"]*"/g, '""').trim();
  if (bare.includes(';')) return ';';
  if (/[^,\s] *\t/.test(bare)) return '\t';
  return bare.includes(',') && !/([")]|\d(im|[ij])?) +[-+.(\d]/.test(bare) ? ',' : ' ';
}

function cellsOf(text: string, separator: Separator): string[] {
  const cells: string[] = [];
  let [start, inQuotes] = [0, false];
  for (let k = 0; k <= text.length; k++) {
    if (text[k] === '"') inQuotes = !inQuotes;
    const parts = !inQuotes && (text[k] === separator || (separator === ' ' && text[k] === '\t'));
    if (!parts && k < text.length) continue;
    const cell = text.slice(start, k).trim();
    if (cell !== '' || separator !== ' ') cells.push(cell === '""' ? '' : cell);
    start = k + 1;
  }
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

export function* rowsOf(text: string, separator: Separator): Generator<Row> {
  for (const line of tableLines(text)) yield { line: line.number, cells: cellsOf(line.text, separator) };
}

export const isQuoted = (cell: string): boolean => cell.length > 1 && cell.startsWith('"') && cell.endsWith('"');
export const unquoted = (cell: string): string => (isQuoted(cell) ? cell.slice(1, -1).trim() : cell);

/** Whether a cell is meant for a number, be it a spoiled or a missing one. Such a cell is never passed over as a name. */
export const isNumeric = (cell: string): boolean =>
  /^["'([]* *[+-]?([.,]?\d|(nan?|inf(inity)?|missing|n\/a)"?$)/i.test(cell) || SHEET_ERROR.test(unquoted(cell));

export interface Value {
  readonly re: number;
  readonly im?: number;
}

/** Julia has an f for the exponent of a single. */
const realOf = (word: string): number | undefined => parseReal(word.replace(/f/, 'e'));

/** 2, 3i, 2-3im or (2+3j), with a point for the decimal mark. NumPy once wrote (2+-3j). */
function parseValue(text: string): Value | undefined {
  const word = (text.startsWith('(') && text.endsWith(')') ? text.slice(1, -1) : text).replace('+-', '-');
  const unit = /(im|[ij])$/.exec(word);
  // In a spreadsheet, brackets around a real number make it negative.
  if (!unit && text.startsWith('(')) return undefined;
  const split = unit ? Math.max(0, word.search(/(?<=[\d.])[+-]/)) : word.length;
  const re = unit && split === 0 ? 0 : realOf(word.slice(0, split));
  if (re === undefined || !unit) return re === undefined ? undefined : { re };
  const im = realOf(word.slice(split, unit.index));
  return im === undefined ? undefined : { re, im };
}

/** What a whole number with its thousands set off looks like. */
const GROUPED = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const markNames: Record<string, string> = { '.': 'point', ',': 'comma' };

/** Reads the numbers of one table, and holds them to one decimal mark. */
export class Numbers {
  private first: { readonly mark: string; readonly word: string; readonly line: number } | undefined;
  /** Set by a number whose mark cannot be one of thousands. */
  private isSettled = false;

  constructor(
    private readonly file: string,
    private readonly separator: Separator,
  ) {}

  get hasDecimalComma(): boolean {
    return this.first?.mark === ',';
  }

  read(cell: string, line: number): Value | undefined {
    const word = unquoted(cell);
    // In brackets, a comma would part the real from the imaginary part.
    const value = parseValue(word.startsWith('(') ? word : word.replaceAll(',', '.'));
    const mark = /[.,]/.exec(word)?.[0];
    if (!value || !mark) return value;
    this.first ??= { mark, word, line };
    this.isSettled ||= !GROUPED.test(word);
    if (mark === this.first.mark) return value;
    throw new Refusal(
      `${this.file}:${line}: ${word} has a ${markNames[mark]}, and ${this.first.word} in line ${this.first.line} a ` +
        `${markNames[this.first.mark]}: save the numbers with one decimal mark, and none for thousands`,
    );
  }

  /** A point is in doubt only among semicolons, which come from lands of the decimal comma. */
  checkMark(): void {
    if (!this.first || this.isSettled || (this.first.mark === '.' && this.separator !== ';')) return;
    const { mark, word, line } = this.first;
    throw new Refusal(
      `${this.file}:${line}: the ${markNames[mark]} in ${word} may mark decimals or thousands, and no other number ` +
        `tells which: write ${word}0 or ${word.replace(mark, '')}`,
    );
  }
}
