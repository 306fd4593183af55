import { expect, test } from 'vitest';
import { parseInput } from '../read-inputs.ts';

const read = (...lines) => parseInput('my.in', lines.join('\n')).sections;

test('a band file gives its orders and widths', () => {
  expect(read('ZHB: ours', '2', '4 9', '3', '0 3 3', '15.0', 'F', '1', 'ZHB 2', '8 13')).toMatchObject([
    {
      suite: 'sb',
      path: 'ZHB',
      precision: 'z',
      threshold: 15,
      errorExits: false,
      requests: { lists: { n: [4, 9], k: [0, 3] }, types: [8, 13] },
    },
  ]);
});

test('a file of pencils names its precision, and its first switch runs the drivers', () => {
  expect(read('SSG: ours', '1', '7', '1', '4', '2', '0', '30', 'T', 'F', 'T', '1', 'SSG 21')).toMatchObject([
    { suite: 'sg', path: 'SSG', precision: 's', drivers: true, requests: { lists: { n: [7] } } },
  ]);
});

test('a band file refuses a negative width and a type that does not exist', () => {
  expect(() => read('DSB', '1', '4', '1', '-1', '20', 'F', '1', 'DSB 15')).toThrow(/values of K/);
  expect(() => read('DSB', '1', '4', '1', '1', '20', 'F', '1', 'DSB 1', '16')).toThrow(/matrix types of DSB/);
});
