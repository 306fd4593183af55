import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { faultySyevx } from '../../fixtures/faults/syevx.ts';
import { command, lapackCheck, reportOf, scratchFolder } from '../../fixtures/testing/command.ts';
import { installed, lacks } from '../../fixtures/testing/libraries.ts';

const timeless = (report) =>
  JSON.parse(JSON.stringify(report, (key, value) => (/seconds$/i.test(key) ? undefined : value)));

describe.skipIf(lacks('cc', 'parallel', installed.reference))('shards', () => {
  const { folder, remove } = scratchFolder();
  afterAll(remove);
  const shard = (k) => join(folder, `shard-${k}.json`);
  let args = [];

  beforeAll(() => {
    const mistake =
      "if (*n == 2 && *uplo == 'U' && *range == 'I' && w[0] == 1) abort(); if (*n > 4 && *m > 2) w[1] *= 1.001;";
    args = [
      '--lib',
      faultySyevx(folder, 'faulty', mistake),
      '--suite',
      'syt21,syt22',
      '--precision',
      'd',
      '--level',
      'quick',
    ];
    const each = [
      process.execPath,
      command,
      ...args,
      '--jobs',
      '1',
      '--shard',
      '{}/3',
      '--reporter',
      `json=${shard('{}')}`,
    ];
    spawnSync('parallel', ['--will-cite', '--quote', ...each, ':::', '1', '2', '3'], {
      env: { ...process.env, PARALLEL_HOME: folder },
    });
  });

  test('run under GNU parallel and merged, they give the report of one run, and so does any --jobs', () => {
    const whole = timeless(reportOf([...args, '--jobs', '1']));
    expect(new Set(whole.findings.map(({ kind }) => kind))).toEqual(new Set(['crash', 'ratio', 'property', 'memory']));
    expect(timeless(reportOf(['merge', shard(3), shard(1), shard(2)]))).toEqual(whole);
    expect(timeless(reportOf([...args, '--jobs', '3']))).toEqual(whole);
  });

  test('they have about as many cases each', () => {
    const counts = [1, 2, 3].map((k) => reportOf([...args, '--sizes', '19', '--shard', `${k}/3`]).summary.cases);
    expect(Math.max(...counts) / Math.min(...counts)).toBeLessThan(1.25);
  });

  test('a merge can record a baseline, and apply it', () => {
    const merge = ['merge', shard(1), shard(2), shard(3), '--baseline', join(folder, 'baseline.json')];
    expect(reportOf([...merge, '--update-baseline']).status).toBe(0);
    expect(reportOf(merge).status).toBe(0);
    expect(reportOf([...args, ...merge.slice(-2)]).status).toBe(0);
  });

  test('missing, repeated and mismatched ones are refused', () => {
    lapackCheck([...args, '--seed', 'other', '--shard', '3/3', '--reporter', `json=${shard('seed')}`]);
    lapackCheck([...args, '--lib', 'builtin', '--shard', '3/3', '--reporter', `json=${shard('library')}`]);
    const refusals = [[], [2], ['seed'], ['library']].map((last) =>
      lapackCheck(['merge', ...[1, 2, ...last].map(shard)]),
    );
    expect(refusals.map(({ status }) => status)).toEqual([2, 2, 2, 2]);
    const causes = ['missing: 3', 'shard 2/3 is repeated', 'different options', 'different libraries'];
    expect(refusals.map(({ stderr }) => stderr)).toEqual(causes.map((cause) => expect.stringContaining(cause)));
  });
});
