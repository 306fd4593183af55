import { spawnSync } from 'node:child_process';
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { command, scratchFolder } from '../../fixtures/testing/command.ts';
import { installed, lacks } from '../../fixtures/testing/libraries.ts';

const { folder, remove } = scratchFolder();
afterAll(remove);

test.skipIf(lacks('cc', installed.reference))('the worked example goes as its page says', () => {
  copyFileSync(join(import.meta.dirname, 'potrf.c'), join(folder, 'potrf.c'));
  const page = readFileSync(join(import.meta.dirname, 'README.md'), 'utf8');
  const lines = [...page.matchAll(/```sh\n(.*?)\n```/gs)].flatMap(([, block]) => block.split('\n'));
  const outputs = lines.map((line) => {
    const { status, stdout, stderr } = spawnSync('sh', ['-c', line.replace(/^lapack-check/, `node ${command}`)], {
      cwd: folder,
      encoding: 'utf8',
    });
    expect(status, `${line}\n${stdout}${stderr}`).toBe(Number(/# exit (\d)/.exec(line)?.[1] ?? 0));
    return stdout + stderr;
  });
  expect(outputs[4]).toMatch(/Shrunk .*n=33.* to .*n=10\//);
  expect(outputs[6]).toContain('REPRODUCED');
  expect(outputs[10]).toContain('FAIL dpotrf: memory');
  expect(outputs.at(-1)).toContain('fixed dpotrf');
});
