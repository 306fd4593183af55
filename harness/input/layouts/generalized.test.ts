import { expect, test } from 'vitest';
import { parseInput } from '../read-inputs.ts';

const read = (...lines) => parseInput('test.in', `${lines.join('\n')}\n`);
const settings = ['4 2 1 2 3', '12', 'T', '0'];

test('a gg file gives orders, tunings and types', () => {
  const [section] = read(
    'CGG: mine',
    '2',
    '4 9',
    '1',
    '3',
    '2',
    '4',
    '5',
    '1',
    '6',
    '25',
    'T',
    'F',
    'F',
    '1',
    'CGG 2',
    '17 26',
  ).sections;
  expect(section).toMatchObject({ suite: 'gg', precision: 'c', threshold: 25, errorExits: false });
  expect(section.requests).toEqual({
    lists: { n: [4, 9] },
    tunings: ['nb:3,nbmin:2,ns:4,maxb:5,acc22:1,nbcol:6'],
    types: [17, 26],
  });
});

test('a gd file has parts for four drivers, and an order of 0 brings examples', () => {
  const example = ['2', '1 2', '0 3', '1 0', '0 1', '0.5 0.25', '0.125 1', '0'];
  const { sections } = read(
    'DGV',
    '1',
    '7',
    ...settings,
    'DGV 26',
    'DGX',
    '4',
    ...settings,
    'DXV',
    '0',
    ...settings,
    ...example,
  );
  expect(sections.map(({ suite, requests }) => [suite, requests.lists.n])).toEqual([
    ['drgev', [7]],
    ['drgsx', [2, 3, 4]],
    ['drgvx', []],
  ]);
  expect(sections[2].requests.lists.weight).toEqual([]);
  expect(sections[2].requests.data).toEqual([
    {
      a: [
        [1, 2],
        [0, 3],
      ],
      b: [
        [1, 0],
        [0, 1],
      ],
      s: [0.5, 0.25],
      dif: [0.125, 1],
    },
  ]);
});

test('the balancing files hold examples', () => {
  const [balance] = read('SGL:', '1', '2', '3', '1 1', '2', '3', '1', '1', '0').sections;
  expect(balance.requests.data).toMatchObject([{ a: [[2]], balanced: { b: [[3]] }, ilo: 1, rscale: [1] }]);
  const [back] = read('ZGK:', '1 2', '(1,0)', '(2,0)', '(1,1) (2,2)', '(3,3) (4,4)', '0 0').sections;
  expect(back.requests.data[0].vr).toEqual([
    [
      { re: 3, im: 3 },
      { re: 4, im: 4 },
    ],
  ]);
});

test('a DMD file gives pairs of M and N, with N at most M', () => {
  const { sections, notes } = read('9', '4', '', '12', '7');
  expect(sections).toMatchObject([{ suite: 'dmd', requests: { lists: { m: [9, 12], n: [4, 7] } } }]);
  expect(notes).toEqual([]);
  expect([sections[0].precision, parseInput('T/cdmd.in', '2\n1').sections[0].precision]).toEqual([undefined, 'c']);
  expect(() => read('9', '4', '3', '5')).toThrow(/line 4.*at most M = 3/);
});

test('bad counts are refused with their line', () => {
  expect(() => read('DGX', '0', ...settings, '2', '3')).toThrow(/line 8.*size of the cluster/);
  expect(() => read('DGL:', '99999999')).toThrow(/line 2.*limit/);
  expect(() => read('DGL:', '2', '1 2')).toThrow(/file ends/);
  expect(() => read('9', '4', '12')).toThrow(/N of a DMD test/);
});
