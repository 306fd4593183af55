/** Where the numbers of a table are, among its titles and the names of its rows and columns. */
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import { NoNumbers, quoted } from './entries.ts';
import { isNumeric, isQuoted, type Row, rowsOf, type Separator, unquoted } from './table-cells.ts';

export interface Layout {
  /** The line of the first row of numbers. */
  readonly start: number;
  /** How many cells at the left of each row are empty, or its name. */
  readonly margin: number;
  readonly rows: number;
  readonly cols: number;
  readonly remarks: readonly string[];
}

/** The table, anew at each call: it may be too long to keep. */
type Rows = () => Iterable<Row>;

/** The number of empty columns at the left, and how to tell a name from a number. */
function survey(all: Rows, file: string): { indent: number; isName: (cell: string) => boolean } {
  let [indent, last, any] = [Infinity, '', false];
  for (const { cells } of all()) {
    any = true;
    if (!cells.some(isNumeric)) continue;
    indent = Math.min(indent, cells.findIndex(Boolean));
    last = cells[cells.length - 1];
  }
  if (!any) throw new Refusal(`${file}: the file is empty`);
  if (last === '') throw new NoNumbers(`${file}: expected a matrix, and found no row of numbers`);
  // R quotes the names "1", "2" and so on. Other programs quote every cell, or those with a decimal comma.
  const isMarked = (cell: string): boolean => isQuoted(cell) && !cell.includes(',');
  return { indent, isName: (cell) => cell !== '' && (!isNumeric(cell) || (isMarked(cell) && !isQuoted(last))) };
}

const countsFrom = (start: number, cells: readonly string[]): boolean =>
  cells.every((cell, k) => unquoted(cell) === String(start + k));
const counts = (cells: readonly string[]): boolean => countsFrom(0, cells) || countsFrom(1, cells);

interface Parts {
  /** The last line above the numbers. */
  readonly header: Row | undefined;
  readonly first: Row;
  readonly second: Row | undefined;
  /** The first cell of each row of numbers. */
  readonly leading: readonly string[];
}

function split(all: Rows, indent: number, isName: (cell: string) => boolean, file: string): Parts {
  let [header, first, second]: (Row | undefined)[] = [];
  const leading: string[] = [];
  for (const { line, cells: whole } of all()) {
    const cells = whole.slice(Math.min(indent, whole.findIndex(Boolean)));
    const row = { line, cells };
    // pandas numbers the columns, after an empty corner.
    const isNumbering = cells[0] === '' && counts(cells.slice(1));
    if (!first && (isNumbering || cells.every((cell) => cell === '' || isName(cell)))) header = row;
    else {
      if (first) second ??= row;
      first ??= row;
      leading.push(cells[0]);
    }
  }
  if (!first) throw new Refusal(`${file}: expected a matrix, and found only names`);
  return { header, first, second, leading };
}

type Doubt = (row: Row, message: string) => never;

function hasRowNames({ header, first, leading }: Parts, isName: (cell: string) => boolean, doubt: Doubt): boolean {
  const width = first.cells.length;
  if (width < 2) return false;
  if (leading.every(isName)) return true;
  if (!header) return false;
  const names = header.cells.map(unquoted);
  if (names[0] === '' && names.length === width) {
    if (counts(leading) || header.cells.slice(1).every(isName)) return true;
    doubt(
      header,
      'this may be a row with an empty cell, or the numbers of the columns: fill the cell, or remove the line',
    );
  }
  if (names.length === width - 1) {
    if (names.every((name, k) => name === `V${k + 1}`)) return true;
    if (names.length > 1 || counts(leading))
      doubt(
        header,
        'this may be a title, or the names of all columns but a first one of row names: ' +
          'put # before a title, or save without row names',
      );
  }
  const isIndex = width === leading.length + 1 || /^(id|index|row|unnamed: 0)$/i.test(names[0]);
  if (names.length === width && isIndex && leading.length > 1 && counts(leading))
    doubt(
      header,
      `the column ${quoted(names[0])} may number the rows, or belong to the matrix: ` +
        'empty its name in the first case, and remove this line in the second',
    );
  return false;
}

/** Without its index, pandas still writes 0,1,2 above the numbers. */
function numberingRemarks({ header, first, second, leading }: Parts, doubt: Doubt): string[] {
  const [rows, cols] = [leading.length, first.cells.length];
  if (header || !second || cols < 2 || !countsFrom(0, first.cells)) return [];
  if (rows === cols + 1 || (rows !== cols && second.cells.every((cell) => /[.,]/.test(cell))))
    doubt(first, 'this may be a row, or the numbers of the columns: write its 0 as 0e0, or remove the line');
  return [`Line ${first.line} is read as a row, not as the numbers of the columns.`];
}

export function layoutOf(text: string, separator: Separator, file: string): Layout {
  const all: Rows = () => rowsOf(text, separator);
  const doubt: Doubt = ({ line }, message) => {
    throw new Refusal(`${file}:${line}: ${message}`);
  };
  const { indent, isName } = survey(all, file);
  const parts = split(all, indent, isName, file);
  const { header, first, leading } = parts;
  const named = hasRowNames(parts, isName, doubt);
  if (header?.cells.some(isNumeric) && !header.cells.some(isName) && !named)
    doubt(header, 'the first cell is empty: write 0 for a zero');
  // Among blanks, the words of a title would count as names.
  if (header && separator !== ' ' && header.cells.length > first.cells.length)
    doubt(
      header,
      `there are more names than the entries of line ${first.line}: fill every column, or put # before a title`,
    );
  return {
    start: first.line,
    margin: indent + Number(named),
    rows: leading.length,
    cols: first.cells.length - Number(named),
    remarks: [
      ...(header ? [`What stands above line ${first.line} is taken for a heading.`] : []),
      ...(named ? ['The first column is taken for the names of the rows.'] : []),
      ...numberingRemarks(parts, doubt),
    ],
  };
}
