import { spawnSync } from 'node:child_process';
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { command, scratchFolder } from '../../fixtures/testing/command.ts';
import { installed, lacks } from '../../fixtures/testing/libraries.ts';

const { folder, remove } = scratchFolder();
afterAll(remove);

test.skipIf(lacks('cc', installed.reference))('the worked example goes as its page says', () => {
  for (const file of ['gemm.c', 'potrf.c']) copyFileSync(join(import.meta.dirname, file), join(folder, file));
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
  expect(outputs[4]).toMatch(/Shrunk .*m=23.* to .*m=11\/n=3\//);
  expect(outputs[6]).toContain('REPRODUCED');
  expect(outputs[11]).toMatch(/Shrunk .*n=33.* to .*n=10\//);
  expect(outputs[13]).toContain('REPRODUCED');
  expect(outputs[17]).toContain('FAIL dpotrf: memory');
  expect(outputs.at(-1)).toContain('fixed dpotrf');
});
