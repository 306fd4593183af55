import { expect, test } from 'vitest';
import { parseInput } from '../read-inputs.ts';

const sections = (text) => parseInput('my.in', text).sections;
const driver = (path, request = `${path} 21`) =>
  `${path} a title\n2\n3 7\n4 2 1 5 3 9 2 1\n12.5\nT\n2\n1 2 3 5\n${request}\n`;

test('NEP has one tuning a column, with a crossover of at least 11', () => {
  const [section] = sections('NEP: mine\n2\n4 9\n2\n1 8\n2 2\n0 3\n5 14\n2 4\n0 7\n2 4\n0 1\n30\nF\n1\nNEP 2\n3 19\n');
  expect(section).toMatchObject({ suite: 'nep', path: '?HS', threshold: 30, errorExits: false });
  expect(section.requests).toEqual({
    lists: { n: [4, 9] },
    types: [3, 19],
    tunings: [
      'nb:1,nbmin:2,nx:0,nmin:11,nwin:2,nibble:0,nshifts:2,acc22:0',
      'nb:8,nbmin:2,nx:3,nmin:14,nwin:4,nibble:7,nshifts:4,acc22:1',
    ],
  });
});

test('the parts of a driver file follow one another, each with its precision', () => {
  const read = sections(`${driver('SEV')}${driver('CSX')}1 1 1\n1\n(2, -3)\n1 3.5\n0 0 0\n${driver('DES')}`);
  expect(read.map(({ suite, precision, path }) => `${suite} ${precision} ${path}`)).toEqual([
    'drvev s SEV',
    'drvsx c CSX',
    'drves d DES',
  ]);
  expect(read[0]).toMatchObject({ threshold: 12.5, errorExits: true, seed: '1,2,3,5' });
  expect(read[1].requests.data).toEqual({
    clusters: [{ a: [[{ re: 2, im: -3 }]], byImaginary: true, accuracy: 2 ** -24, select: [1], s: 1, sep: 3.5 }],
  });
});

test('with no matrix types an expert driver still runs its examples, and a simple one gives a note', () => {
  const { sections, notes } = parseInput(
    'my.in',
    `${driver('DEV', 'DEV 0')}${driver('DVX', 'DVX 0')}1\n7\n7 0 1 7\n0\n`,
  );
  expect(notes).toEqual(['my.in asks for no matrix types under DEV, so it is not run.']);
  expect(sections).toMatchObject([{ suite: 'drvvx', requests: { types: [], data: { eigenvalues: [{ a: [[7]] }] } } }]);
});

test('the lists of an ec file differ between real and complex', () => {
  const [real] = sections('DEC\n20\n2 2 1\n1 2\n0 3\n0 0 0\n0\n0 0\n1 1 1\n5\n6\n0 0 0\n');
  expect(real.requests.data).toMatchObject({
    equations: [],
    moves: [{ ifst: 2, ilst: 1 }],
    pencilMoves: [{ a: [[5]], b: [[6]] }],
  });
  const [complex] = sections('ZEC\n20\n1 1\n(1,0)\n(2,0)\n(0,3)\n0 0\n0 0 0\n0 0\n0 0 0\n');
  expect(complex.requests.data).toMatchObject({ equations: [{ c: [[{ re: 0, im: 3 }]] }], moves: [], pencilMoves: [] });
});

test.each([
  [`${driver('DVX')}99999\n`, /line 10: expected the order of an example/],
  [`${driver('DVX')}2\n1 2\n3`, /row 2 of a matrix .* the file ends/],
  [`${driver('SVX')}1\n1e60\n`, /finite in this precision/],
  [`${driver('DSX')}2 3\n`, /the number of selected eigenvalues is 3/],
  [driver('DEV', 'DES 21'), /expected a line such as "DEV 21"/],
  ['DEC\n20\n2 3 1\n', /IFST is 3/],
  ['DBK\n2 2 2\n7 1\n', /SCALE\(1\) is 7/],
])('a wrong file is refused with its cause (%#)', (text, message) => {
  expect(() => sections(text)).toThrow(message);
});
