import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, describe, expect, test } from 'vitest';
import { wrapperLibrary } from '../../fixtures/faults/wrapper.ts';
import { command, lapackCheck, scratchFolder } from '../../fixtures/testing/command.ts';
import { installed, lacks } from '../../fixtures/testing/libraries.ts';

const { folder, remove } = scratchFolder();
afterAll(remove);

/** At order 9 it says which process it is in, and stays there. */
const stall = `if (N == 9) {
  FILE *file = fopen("pid", "w"); fprintf(file, "%d", getpid()); fclose(file); rename("pid", "stalled"); for (;;) pause();
}`;
/** A call that takes this long ends its batch, so what came before it is counted. */
const slowOnce = 'static int calls; if (N == 4 && !calls++) usleep(250000);';
const declared = 'int getpid(void), pause(void), usleep(unsigned);';

/** Starts a run in a process group of its own, and waits until its worker has stalled. */
async function stalledRun(after, args) {
  const cwd = mkdtempSync(join(folder, 'run-'));
  const library = wrapperLibrary(cwd, 'potrf', [{ routine: 'dpotrf', before: declared + slowOnce + stall, after }]);
  const cases = ['--routine', 'dpotrf', '--suite', 'po', '--sizes', '3,4,9', '--jobs', '1', '--timeout', '600'];
  const child = spawn(process.execPath, [command, '--lib', library, ...cases, ...args], { cwd, detached: true });
  const closed = once(child, 'close');
  await expect.poll(() => existsSync(join(cwd, 'stalled')), { timeout: 60_000 }).toBe(true);
  const read = (name) => readFileSync(join(cwd, name), 'utf8');
  const ended = async () => {
    child.stdout.resume();
    return (await closed)[0];
  };
  return { child, cwd, read, ended, worker: Number(read('stalled')) };
}

describe.skipIf(lacks('cc', 'mkfifo', installed.reference))('an interrupted run', () => {
  const formats = ['json', 'pretty', 'junit', 'github', 'netlib', 'html'];

  test('Ctrl-C writes every report as partial, blames no worker and leaves the baseline alone', async () => {
    const outputs = formats.flatMap((name) => ['--reporter', `${name}=${name}`]);
    const { child, cwd, read, ended } = await stalledRun('', [...outputs, '--baseline', 'known', '--update-baseline']);
    process.kill(-child.pid, 'SIGINT');
    expect(await ended()).toBe(130);
    const report = JSON.parse(read('json'));
    expect(report).toMatchObject({ run: { partial: true, interrupted: 'SIGINT' }, findings: [], internal: [] });
    expect(report.summary.cases).toBeGreaterThan(0);
    for (const name of formats) {
      expect(read(name), name).toMatch(/interrupted by SIGINT, so this report is partial/);
      expect(read(name), name).not.toMatch(/PASSED|All tests/);
    }
    expect(read('pretty')).toMatch(/\nNOT JUDGED .*partial\n$/);
    expect(existsSync(join(cwd, 'known'))).toBe(false);
    expect(lapackCheck(['merge', join(cwd, 'json')]).status).toBe(2);
  });

  test('SIGTERM that reaches the worker first, and us twice, keeps the findings so far and adds none', async () => {
    const args = ['--shard', '1/1', '--reporter', 'json=json'];
    const { child, cwd, read, ended, worker } = await stalledRun('if (N == 3) A(0, 0) *= 2;', args);
    process.kill(worker, 'SIGTERM');
    await sleep(100);
    child.kill('SIGTERM');
    await sleep(1);
    child.kill('SIGTERM');
    expect(await ended()).toBe(143);
    const kinds = JSON.parse(read('json')).findings.map(({ kind }) => kind);
    expect([kinds.includes('ratio'), kinds.includes('crash')]).toEqual([true, false]);
    const excused = lapackCheck(['merge', 'json', '--baseline', 'known', '--update-baseline'], { cwd });
    expect([excused.status, existsSync(join(cwd, 'known'))]).toEqual([2, false]);
  });

  test('a second signal ends a run that cannot write its report', async () => {
    const unread = join(folder, 'unread');
    spawnSync('mkfifo', [unread]);
    const { child, ended } = await stalledRun('', ['--reporter', `json=${unread}`]);
    child.kill('SIGINT');
    await sleep(800);
    expect(child.exitCode).toBe(null);
    child.kill('SIGINT');
    await ended();
    expect(child.exitCode === 130 || child.signalCode === 'SIGINT').toBe(true);
  });
});
