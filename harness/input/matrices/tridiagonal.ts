/** Reads STCollection's files: the order, and then a line for each row with its index, diagonal and off-diagonal entry. */
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import { checkSize, type Entries, type Line, linesOf, parseReal, quoted } from './entries.ts';

const wordsOf = ({ text }: Line): string[] => text.trim().split(/\s+/, 4);

/** No table begins so, since its rows are of one length. */
export function isTridiagonalList(text: string): boolean {
  const [first, second] = linesOf(text);
  if (!second || !/^\d+$/.test(first.text.trim())) return false;
  const words = wordsOf(second);
  return words.length === 3 && words[0] === '1' && parseReal(words[1]) !== undefined;
}

/** Nothing in a file tells a symmetric tridiagonal matrix from an upper bidiagonal one, so the caller does. */
export function readTridiagonalList(text: string, file: string, bidiagonal: boolean): Entries {
  const lines = linesOf(text);
  let line = lines.next().value ?? { number: 1, text: '0' };
  const fail = (message: string): never => {
    throw new Refusal(`${file}:${line.number}: ${message}`);
  };
  const real = (word: string): number => parseReal(word) ?? fail(`expected a finite number, found ${quoted(word)}`);
  const n = Number(line.text);
  checkSize(n, n, `${file}:${line.number}`);
  const re = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    line = lines.next().value ?? fail(`the file ends before row ${i + 1} of ${n}`);
    const words = wordsOf(line);
    if (words.length !== 3 || words[0] !== String(i + 1))
      fail(`expected "${i + 1} diagonal off-diagonal", as in STCollection, found ${quoted(words.join(' '))}`);
    re[i + i * n] = real(words[1]) + 0;
    const beside = real(words[2]) + 0;
    if (i + 1 < n) {
      re[i + (i + 1) * n] = beside;
      if (!bidiagonal) re[i + 1 + i * n] = beside;
    } else if (beside !== 0) {
      fail('the last off-diagonal entry lies outside the matrix: give entry (i, i+1) in row i, and 0 in the last');
    }
  }
  const extra = lines.next().value;
  if (extra) throw new Refusal(`${file}:${extra.number}: expected the end of the file after ${n} rows`);
  const remark = bidiagonal
    ? 'Read as upper bidiagonal, since the name begins with B_.'
    : 'Read as symmetric tridiagonal, since the name does not begin with B_.';
  return { rows: n, cols: n, re, remarks: [remark] };
}
