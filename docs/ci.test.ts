import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { command, scratchFolder } from '../fixtures/testing/command.ts';
import { installed, lacks } from '../fixtures/testing/libraries.ts';

const { folder, remove } = scratchFolder();
afterAll(remove);

const read = (...path) => readFileSync(join(...path), 'utf8');
const blocks = (language) =>
  [...read(import.meta.dirname, 'ci.md').matchAll(new RegExp(`\`\`\`${language}\\n(.*?)\`\`\``, 'gs'))].map(
    ([, text]) => text,
  );
const [single, sharded] = blocks('yaml');

function writeKernel(project, faulty) {
  writeFileSync(
    join(project, 'potrf.c'),
    (faulty ? '#define TAIL_BUG\n' : '') + read(import.meta.dirname, 'example/potrf.c'),
  );
}

function newProject(faulty) {
  const project = mkdtempSync(join(folder, 'project-'));
  writeKernel(project, faulty);
  writeFileSync(join(project, 'lapack-check.config.json'), '{ "suite": "po", "sizes": [2, 10], "jobs": 1 }');
  return project;
}

/** The scripts of a workflow's jobs in order, a job with a matrix once for each shard. */
function jobsOf(workflow) {
  const jobs = workflow.split(/^jobs:\n/m)[1].split(/^(?= {2}\w+:$)/m);
  return jobs.flatMap((job) => {
    const scripts = [...job.matchAll(/ run: (?:\|\n((?: {10}.*\n)+)|(.*))/g)].map(([, lines, line]) => lines ?? line);
    const shards = JSON.parse(/shard: (\[.*\])/.exec(job)?.[1] ?? '[0]');
    return shards.map((shard) => scripts.map((script) => script.replaceAll(/\$\{\{ matrix.shard \}\}/g, shard)));
  });
}

/** Runs the steps as a runner does, up to the first that fails. All jobs share a folder, in the place of artifacts. */
function runWorkflow(
  workflow,
  project,
  npm = `mkdir -p node_modules/.bin && ln -s ${command} node_modules/.bin/lapack-check`,
) {
  const tools = mkdtempSync(join(folder, 'tools-'));
  for (const [name, body] of Object.entries({ npm: `test "$1 $2" = "install $LAPACK_CHECK" && ${npm}`, sudo: '' }))
    writeFileSync(join(tools, name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  let last = { status: 0, script: '', stdout: '', stderr: '' };
  for (const scripts of jobsOf(workflow)) {
    const temporary = mkdtempSync(join(folder, 'job-'));
    writeFileSync(join(temporary, 'path'), '');
    for (const script of scripts) {
      const env = {
        PATH: [...read(temporary, 'path').split('\n').filter(Boolean), tools, process.env.PATH].join(delimiter),
        LAPACK_CHECK: /LAPACK_CHECK: (.*)/.exec(workflow)[1],
        RUNNER_TEMP: temporary,
        GITHUB_PATH: join(temporary, 'path'),
        GITHUB_STEP_SUMMARY: join(project, 'summary.md'),
      };
      last = { script, ...spawnSync('bash', ['-e', '-c', script], { cwd: project, env, encoding: 'utf8' }) };
      if (last.status !== 0) return last;
    }
  }
  return last;
}

describe.skipIf(lacks('cc', 'bash', installed.reference))('the workflows', () => {
  test.each([
    [false, 0, 'PASSED'],
    [true, 1, 'FAILED'],
  ])('one job, on a kernel that is faulty: %s', (faulty, status, verdict) => {
    const project = newProject(faulty);
    const last = runWorkflow(single, project);
    expect([last.status, last.stdout.includes('::error title=dpotrf')], last.stderr).toEqual([status, faulty]);
    expect(read(project, 'summary.md')).toContain(verdict);
    expect(read(project, 'report.html')).toContain(verdict);
  });

  test('shards leave a fault for the merge to judge', () => {
    const last = runWorkflow(sharded, newProject(true));
    expect([last.status, last.script], last.stderr).toEqual([1, expect.stringContaining('merge')]);
    expect(last.stdout).toContain('::error title=dpotrf');
  });

  test("npm's own failure ends a shard, and so does an exit of 1 without a report", () => {
    const failed = runWorkflow(sharded, newProject(false), 'exit 1');
    expect([failed.status, failed.script]).toEqual([1, expect.stringContaining('npm install')]);
    const broken = runWorkflow(
      sharded,
      newProject(false),
      'mkdir -p node_modules/.bin && ln -s /bin/false node_modules/.bin/lapack-check',
    );
    expect([broken.status, broken.script]).toEqual([1, expect.stringContaining('--shard 1/4')]);
  });
});

test.skipIf(lacks('cc', 'cmake', 'make', installed.reference))(
  'CTest passes the kernel, and fails it with a bug',
  () => {
    const project = newProject(false);
    writeFileSync(join(project, 'CMakeLists.txt'), blocks('cmake')[0]);
    mkdirSync(join(project, 'node_modules/.bin'), { recursive: true });
    symlinkSync(command, join(project, 'node_modules/.bin/lapack-check'));
    const script = blocks('sh').find((block) => block.includes('ctest'));
    const run = () => spawnSync('sh', ['-c', script], { cwd: project, encoding: 'utf8' });
    expect(run()).toMatchObject({ status: 0, stdout: expect.stringContaining('100% tests passed') });
    expect(existsSync(join(project, 'build/lapack-check.xml'))).toBe(true);
    writeKernel(project, true);
    expect(run()).toMatchObject({ status: 8, stdout: expect.stringContaining('FAIL dpotrf') });
  },
);
