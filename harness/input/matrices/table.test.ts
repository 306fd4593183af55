import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import { readMatrix } from './formats.ts';

const read = (text, name = 'a.txt') => readMatrix(Buffer.from(text), name);
const numbersOf = ({ rows, cols, re, im }) => ({ rows, cols, re: [...re], im: im && [...im] });

const real = {
  savetxt: '# made by me\n1.500000000000000000e+00 -2.000000000000000000e+00 3.0e+00\n4.0e+00 5.0e+00 2.5e-01\n',
  'save -ascii': '   1.5000000e+00  -2.0000000e+00   3.0000000e+00\n   4.0000000e+00   5.0000000e+00   2.5000000e-01\n',
  'save -ascii -tabs': '   1.5e+00\t  -2.0e+00\t   3.0e+00\t\n   4.0e+00\t   5.0e+00\t   2.5e-01\t\n',
  Octave: '# name: A\n# type: matrix\n# rows: 2\n# columns: 3\n 1.5 -2 3\n 4 5 0.25\n\n\n',
  writematrix: '1.5,-2,3\n4,5,0.25\n',
  writedlm: '1.5\t-2.0\t3.0\n4.0\t5.0\t0.25\n',
  'write.csv': '"","V1","V2","V3"\n"1",1.5,-2,3\n"2",4,5,0.25\n',
  'write.csv with numbers for names': '"","10","20","30"\n"7",1.5,-2,3\n"9",4,5,0.25\n',
  'write.csv2': '"";"V1";"V2";"V3"\n"1";1,5;-2;3\n"2";4;5;0,25\n',
  'write.table': '"V1" "V2" "V3"\n"a, 1" 1.5 -2 3\n"b; 2" 4 5 0.25\n',
  'write.table without quotes': 'V1 V2 V3\n1 1,5 -2 3\n2 4 5 0,25\n',
  'write.table without row names': '"V1" "V2" "V3"\n1.5 -2 3\n4 5 0.25\n',
  pandas: ',0,1,2\n0,1.5,-2.0,3.0\n1,4.0,5.0,0.25\n',
  'a sheet with a title, margins and empty rows':
    '\ufeffsep=;\r\nMy matrix;;;;\r\n;;;;\r\n;1,5;-2;3;\r\n;;;;\r\n;4;5;0,25;\r\n',
  'a sheet with quoted decimal commas': '"1,5",\u22122,3\r4,5,"0,25"',
  'a sheet in UTF-16': Buffer.from('\ufeffx\ty\tz\r\n1,5\t-2\t3\r\n4\t5\t0,25\r\n', 'utf16le'),
  'every cell in quotes': '"a","b","c"\n"1.5","-2","3"\n"4","5","0.25"\n',
  'commas and blanks': '1.5, -2,\t3\n4 , 5,\t.25\n',
};

const complex = {
  savetxt: ' (1.0e+00+2.0e+00j)  (-3.0e+00-5.0e-01j)\n (4.0e+00+0.0e+00j)  (0.0e+00+-1.0e+00j)\n',
  'savetxt with commas': ' (1+2j), (-3-0.5j)\n (4+0j), (0-1j)\n',
  writematrix: '1+2i,-3-0.5i\n4,-1i\n',
  writedlm: '1.0 + 2.0im\t-3.0 - 0.5im\n4.0 + 0.0im\t0.0 - 1.0im\n',
  'writedlm of singles, with blanks': '1.0f0 + 2.0f0im -3.0f0 - 5.0f-1im\n4.0f0 + 0.0f0im 0.0f0 - 1.0f0im\n',
  'write.csv2': '"";"V1";"V2"\n"1";1+2,0i;-3-0,5i\n"2";4+0i;0-1i\n',
};

const list = '  3\n 1  1.0E+000 -2.0D0\n 2 3 4\n 3 5 0.0\n';

test.each(Object.entries(real))('reads a real table: %s', (_, text) => {
  expect(numbersOf(read(text))).toEqual({ rows: 2, cols: 3, re: [1.5, 4, -2, 5, 3, 0.25] });
});

test.each(Object.entries(complex))('reads a complex table: %s', (_, text) => {
  expect(numbersOf(read(text))).toEqual({ rows: 2, cols: 2, re: [1, 4, -3, 0], im: [2, 0, -0.5, -1] });
});

test("the name of an STCollection file tells its matrix's form", () => {
  expect([...read(list, 'B_data/T_3.dat').re]).toEqual([1, -2, 0, -2, 3, 4, 0, 4, 5]);
  expect([...read(list, 'data/B_3.dat').re]).toEqual([1, 0, 0, -2, 3, 0, 0, 4, 5]);
});

test.each([
  ['Title\n5,2\n3,4\n', [5, 3, 2, 4], /above line 2/],
  ['a,1\nb,2\n', [1, 2], /names of the rows/],
  ['0,1\n1,0\n', [0, 1, 1, 0], /Line 1 is read as a row/],
  ['1,5\n2,5\n3,5\n', [1, 2, 3, 5, 5, 5], /parting two columns/],
  ['1,234;0,5\n', [1.234, 0.5], /decimal marks/],
  ['1\n\n2\n', [1, 2], /Empty rows/],
  ['1\n1 7 0\n', [7], /symmetric tridiagonal/],
])('says what it chose in %j', (text, re, remark) => {
  expect(read(text)).toMatchObject({ re: Float64Array.from(re), remarks: [expect.stringMatching(remark)] });
});

test.each([
  ['', ' the file is empty'],
  ['1 2\n3\n', '2: expected as many entries as in line 1, which has 2, found 1'],
  ['1,,3\n4,5,6\n', '1: column 2 is empty'],
  [',2,3\n4,5,6\n', '1: column 1 is empty'],
  [',1,2\n4,5,6\n7,8,9\n', '1: this may be a row with an empty cell'],
  ['x,2\n3,4\n', '1: expected a finite number in column 1, found "x"'],
  ['NaN,NA\n3,4\n', '1: expected a finite number in column 1'],
  ['1;2\n#DIV/0!;4\n', '2: expected a finite number in column 1'],
  ['1 1e999\n', '1: expected a finite number in column 2'],
  ['1 234\t2 345\n', '1: expected a finite number in column 1'],
  ['(1,2) (3,4)\n', '1: expected a finite number in column 1'],
  ['1;2\n1,234;5\n', '2: the comma in 1,234 may mark decimals or thousands'],
  ['1.234;5\n', '1: the point in 1.234 may mark decimals or thousands'],
  ['0,5;1\n1.234;5\n', '2: 1.234 has a point, and 0,5 in line 1 a comma'],
  ['1,2;\n3,4;\n', '1: the comma may mark decimals or part two entries'],
  ['1,2\n3\n', '1: the comma may mark decimals or part two entries'],
  ['1,(2.5)\n', '1: expected a finite number in column 2'],
  ['a,b,c\n1,2,\n', '1: there are more names than the entries of line 2'],
  ['1 -2i\n', '1: "1 -2i" may be one entry or two'],
  ['0,1\n1.5,2\n3,4\n', '1: this may be a row, or the numbers of the columns'],
  ['a b\n1 5 6\n2 7 8\n', '1: this may be a title'],
  ['X,a,b\n1,5,6\n2,7,8\n', '1: the column "X" may number the rows'],
  ['# name: A\n# type: sparse matrix\n1 1 5\n', "2: expected one full matrix of Octave's"],
  ['\n%%MatrixMarket matrix coordinate real general\n2 2 1\n1 1 5\n', '1: expected a first line'],
  ['3\n1 1 2\n2 1 2\n', '3: the file ends before row 3 of 3'],
  ['2\n1 1 2\n3 1 0\n', '3: expected "2 diagonal off-diagonal"'],
  ['2\n1 1 0\n2 1 5\n', '3: the last off-diagonal entry lies outside'],
  ['1\n1 1 0\n2 1 0\n', '3: expected the end of the file'],
  ['9000\n1 1 0\n', '1: a 9000×9000 matrix is over the limit'],
  ['PK\x03\x04', ' this is a zip archive'],
  ['12\0\0', ' this is neither text nor'],
])('refuses %j', (text, message) => {
  expect(() => read(text)).toThrow(`a.txt:${message}`);
});

test('a coordinate list that has lost its banner does not pass for a table', () => {
  expect(() => read('2 2 1\n1 1 5\n', 'a.mtx')).toThrow('a.mtx:1: expected a first line');
});

test('a table reads back bit for bit in every dialect', () => {
  const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0);
  const dialect = fc.record({
    marks: fc.constantFrom(',.', ' .', '\t.', ';.', ';,', '\t,', ' ,'),
    end: fc.constantFrom('\n', '\r\n', '\r', '\n\n'),
    unit: fc.constantFrom(undefined, 'i', 'j', 'im'),
    named: fc.boolean(),
  });
  const numbers = fc.array(number, { minLength: 32, maxLength: 32 });
  const sizes = [fc.integer({ min: 1, max: 4 }), fc.integer({ min: 2, max: 4 })];
  const property = fc.property(...sizes, numbers, dialect, (rows, cols, values, { marks, end, unit, named }) => {
    const [re, im] = [0, 16].map((from) => values.slice(from, from + rows * cols));
    const word = (x) => x.toExponential().replace('.', marks[1]);
    const gap = unit === 'im' ? ' ' : '';
    const cell = (k) =>
      word(re[k]) + (unit ? `${gap}${im[k] < 0 ? '-' : '+'}${gap}${word(Math.abs(im[k]))}${unit}` : '');
    const across = (each) => Array.from({ length: cols }, (_, j) => each(j));
    const body = Array.from({ length: rows }, (_, i) => across((j) => cell(i + j * rows)));
    const table = named ? [['""', ...across((j) => `"V${j}"`)], ...body.map((row, i) => [`"${i}"`, ...row])] : body;
    const text = table.map((row) => row.join(marks[0])).join(end);
    expect(numbersOf(read(text))).toEqual({ rows, cols, re, im: unit && im });
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('a damaged table gives a whole matrix, or a refusal that names the file', () => {
  const junk = fc.constantFrom('', ...'\n \t,;"#-+9.ei(\0\x1b', 'NaN', '99999999999');
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(3), junk), { minLength: 1, maxLength: 3 });
  const samples = fc.constantFrom(list, ...Object.values(real).map(String), ...Object.values(complex));
  const outcomes = new Set();
  const property = fc.property(samples, edits, (sample, changes) => {
    let text = sample;
    for (const [place, cut, insert] of changes) {
      const at = place % (text.length + 1);
      text = text.slice(0, at) + insert + text.slice(at + cut);
    }
    try {
      const { rows, cols, re } = read(text);
      outcomes.add('read');
      return re.length > 0 && re.filter(Number.isFinite).length === rows * cols;
    } catch (error) {
      outcomes.add('refused');
      return error instanceof Refusal && /^a\.txt:(\d+:)? [ -~×]+$/.test(error.message);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
  expect(outcomes.size).toBe(2);
});
