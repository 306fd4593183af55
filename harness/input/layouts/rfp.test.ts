import { expect, test } from 'vitest';
import { parseInput } from '../read-inputs.ts';

const body = ['2', '4 7', '1', '3', '2', '9 2', '20.0', 'F'];
const read = (title, lines = body) => parseInput('my.in', [title, ...lines].join('\n')).sections;

test('a file gives one section with its lists', () => {
  expect(read('RFP')).toMatchObject([
    { suite: 'rfp', threshold: 20, errorExits: false, requests: { lists: { n: [4, 7], nrhs: [3] }, types: [9, 2] } },
  ]);
});

test.each([
  ['RFP in COMPLEX*16', 'z'],
  ['RFP in COMPLEX', 'c'],
  ['DOUBLE PRECISION RFP', 'd'],
  ['REAL RFP', 's'],
  ['My orders', undefined],
])('the title "%s" gives the precision %s', (title, precision) => {
  expect(read(title)).toMatchObject([{ suite: 'rfp', precision }]);
});

test('a type that does not exist, a huge count and a short file are refused with their line', () => {
  expect(() => read('RFP', body.with(5, '10 2'))).toThrow(/line 7.*matrix type/);
  expect(() => read('RFP', body.with(0, '99999999'))).toThrow(/line 2.*number of values of N/);
  expect(() => read('RFP', body.slice(0, 6))).toThrow(/threshold/);
});
