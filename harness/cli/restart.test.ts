import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { faultySyevx } from '../../fixtures/faults/syevx.ts';
import { command, scratchFolder } from '../../fixtures/testing/command.ts';
import { installed, lacks } from '../../fixtures/testing/libraries.ts';

const limited = (...args) =>
  spawnSync('bash', ['-c', 'ulimit -v 4000000; exec "$@"', '-', process.execPath, command, ...args], {
    encoding: 'utf8',
  });

test.skipIf(lacks('cc', installed.reference))('under ulimit -v 4000000 a small run gives its verdict', () => {
  const { folder, remove } = scratchFolder();
  const statusOf = (mistake) =>
    limited('--lib', faultySyevx(folder, 'syevx', mistake), '--routine', 'dsyevx', '--suite', 'syt22', '--sizes', '3')
      .status;
  const statuses = [statusOf(''), statusOf('if (M > 0) w[0] -= 1;')];
  remove();
  expect(statuses).toEqual([0, 1]);
});
