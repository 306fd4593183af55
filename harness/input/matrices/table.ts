/** Reads a matrix with a line for each row, as NumPy, MATLAB, Julia, R and spreadsheets write it. */
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import { checkSize, type Entries, linesOf, quoted } from './entries.ts';
import { Numbers, rowsOf, separatorOf } from './table-cells.ts';
import { layoutOf } from './table-layout.ts';

/** Octave's own text format is a table under comments, but only for one full matrix. */
function checkOctave(text: string, file: string): void {
  if (!/^# name: /m.test(text)) return;
  let variables = 0;
  for (const { number, text: line } of linesOf(text)) {
    if (line.startsWith('# name: ')) variables++;
    if (variables > 1 || /^# (ndims: |type: (?!(float )?(complex )?(matrix|scalar)))/.test(line))
      throw new Refusal(`${file}:${number}: expected one full matrix of Octave's: write it with save -ascii -double`);
  }
}

export function readTable(text: string, file: string): Entries {
  checkOctave(text, file);
  const separator = separatorOf(text);
  const { start, margin, rows, cols, remarks } = layoutOf(text, separator, file);
  checkSize(rows, cols, `${file}:${start}`);
  const numbers = new Numbers(file, separator);
  const re = new Float64Array(rows * cols);
  let im: Float64Array | undefined;
  let [i, end, isBroken] = [0, start, false];
  for (const { line, cells } of rowsOf(text, separator)) {
    if (line < start) continue;
    const fail = (message: string): never => {
      throw new Refusal(`${file}:${line}: ${message}`);
    };
    const own = cells.slice(margin);
    let followsReal = false;
    for (const [j, cell] of own.slice(0, cols).entries()) {
      if (cell === '') fail(`column ${j + 1} is empty: write 0 for a zero`);
      const value =
        numbers.read(cell, line) ?? fail(`expected a finite number in column ${j + 1}, found ${quoted(cell)}`);
      if (separator === ' ' && followsReal && value.im !== undefined && /^[+-]/.test(cell) && !/[\d.][+-]/.test(cell))
        fail(`${quoted(`${own[j - 1]} ${cell}`)} may be one entry or two: remove the blank, or write 0${cell}`);
      followsReal = value.im === undefined;
      re[i + j * rows] = value.re + 0;
      if (value.im === undefined) continue;
      im ??= new Float64Array(rows * cols);
      im[i + j * rows] = value.im + 0;
    }
    if (own.length !== cols)
      fail(`expected as many entries as in line ${start}, which has ${cols}, found ${own.length}: fill every row`);
    isBroken ||= line > end + 1;
    [i, end] = [i + 1, line];
  }
  if (cols === 1 && margin === 0 && numbers.hasDecimalComma && !text.includes('"'))
    throw new Refusal(
      `${file}:${start}: the comma may mark decimals or part two entries: write decimal points, or two entries in every row and no semicolons`,
    );
  numbers.checkMark();
  const mayBeOneColumn = separator === ',' && cols === 2 && margin === 0 && rows !== 2 && !text.includes('.');
  return {
    rows,
    cols,
    re,
    ...(im && { im }),
    remarks: [
      ...remarks,
      ...(isBroken ? ['Empty rows and comments between the rows are skipped.'] : []),
      ...(numbers.hasDecimalComma ? ['Commas are read as decimal marks.'] : []),
      ...(mayBeOneColumn ? ['Commas are read as parting two columns, not as decimal marks.'] : []),
    ],
  };
}
