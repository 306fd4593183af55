import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { faultySyevx } from '../../fixtures/faults/syevx.ts';
import { command, lapackCheck, reportOf, scratchFolder } from '../../fixtures/testing/command.ts';
import { findProgram, installed, lacks, netlibFile } from '../../fixtures/testing/libraries.ts';
import { causesOf } from './causes.ts';
import { html } from './html.ts';
import { countTable } from './wording.ts';

/** Text that means something to XML, HTML, Markdown, a workflow command, a shell and lapack_testing.py. */
const hostile = `</script><img src=x onerror="window.hit=1">]]>&'|%0A\n::error::run out of \x1b[0m`;

describe.skipIf(lacks('cc', installed.reference))('reports of a faulty library', () => {
  const { folder, remove } = scratchFolder();
  afterAll(remove);
  const file = (name) => join(folder, name);
  const cases = ['--suite', 'syt22', '--sizes', '1,4,9', '--types', '13', '--seed', hostile];
  let report = { findings: [], paths: [], summary: { failedRatios: 0 } };

  beforeAll(() => {
    const library = faultySyevx(
      folder,
      'a<b&run',
      "if (*n == 9 && *m) w[0] -= 1e-9; if (*n == 4 && *range == 'I') work[*lwork] = 0;",
    );
    const outputs = ['junit=r.xml', 'github=r.txt', 'netlib=dsep.out', 'html=r.html', 'json=r.json'].flatMap(
      (output) => ['--reporter', output],
    );
    report = reportOf(['--lib', library, ...cases, ...outputs], {
      cwd: folder,
      env: { GITHUB_STEP_SUMMARY: file('summary.md') },
    });
  });

  test.skipIf(lacks('python3'))('junit is well-formed, and gives the text back', () => {
    const script = `import sys, json, xml.etree.ElementTree as T
root = T.parse(sys.argv[1]).getroot()
print(json.dumps([root.attrib, [(c.get('name'), c.find('failure').text) for c in root.iter('testcase') if c.find('failure') is not None]]))`;
    const [totals, failures] = JSON.parse(
      spawnSync('python3', ['-c', script, file('r.xml')], { encoding: 'utf8' }).stdout,
    );
    expect(totals).toMatchObject({ tests: '16', failures: '1' });
    expect(failures).toEqual([['dsyevx', expect.stringContaining('</script><img src=x')]]);
  });

  test('the next commands work as printed', () => {
    const library = faultySyevx(folder, "it's", 'if (*n == 0) *info = 1;');
    const typed = ['--lib', library, '--routine', 'dsyevx', '--suite', 'syt22', '--sizes', '0,2', '--jobs', '1'];
    const printed = lapackCheck(typed).stdout.match(/(?<=^ {2}lapack-check ).*/gm);
    const statuses = printed
      .filter((words) => !words.includes('--debug'))
      .map((words) => [
        /--against|--ignore|^repro|--verbose/.exec(words)[0],
        spawnSync('sh', ['-c', `node ${command} ${words}`], { cwd: folder }).status,
      ]);
    expect(Object.fromEntries(statuses)).toEqual({ '--against': 1, '--ignore': 0, repro: 0, '--verbose': 1 });
  });

  test('github gives one command a cause and no other, and a summary without markup from outside', () => {
    const lines = readFileSync(file('r.txt'), 'utf8').trimEnd().split('\n');
    expect(lines.map((line) => /^::(\w+) title=[^:]*::/.exec(line)[1])).toEqual([
      'notice',
      ...causesOf(report).map(([{ severity }]) => severity),
    ]);
    expect(lines[1]).toContain('%250A');
    const summary = readFileSync(file('summary.md'), 'utf8');
    expect(summary).toContain('## lapack-check: FAILED');
    expect(summary.replaceAll(/<\/?code>/g, '')).not.toContain('<');
    expect(summary.match(/^\|.*/gm).map((row) => row.split('|').length)).toEqual([
      ...Array(countTable(report).length + 1).fill(9),
      ...Array(causesOf(report).length + 2).fill(8),
    ]);
  });

  test.skipIf(lacks('python3', netlibFile('lapack_testing.py')))(
    "Debian's lapack_testing.py counts the netlib report",
    () => {
      const { stdout, stderr } = spawnSync(
        'python3',
        [netlibFile('lapack_testing.py'), '-s', '-p', 'd', '-d', folder],
        { encoding: 'utf8', cwd: folder },
      );
      const [run, failed, other] = (/DOUBLE PRECISION\s+(\d+)\s+(\d+)\s+\S+\s+(\d+)/.exec(stdout) ?? [stderr])
        .slice(1)
        .map(Number);
      const passed = report.paths
        .filter(({ failedRatios }) => failedRatios === 0)
        .reduce((sum, { ratios }) => sum + ratios, 0);
      expect([run, failed, other]).toEqual([passed, report.summary.failedRatios, 1]);
      expect(failed).toBeGreaterThan(0);
    },
  );

  test.skipIf(lacks('chromium'))('the page works in Chromium, alone and without running what it shows', async () => {
    const browser = await chromium.launch({
      executablePath: findProgram('chromium'),
      args: ['--disable-background-networking'],
    });
    try {
      const page = await browser.newPage();
      const noise = [];
      page.on('pageerror', (error) => noise.push(error));
      page.on('request', (request) => request.url().endsWith('r.html') || noise.push(request.url()));
      await page.goto(pathToFileURL(file('r.html')).href);
      const shown = () => page.locator('article:visible').count();
      expect(await page.locator('button.cell').count()).toBe(16);
      expect(await page.locator('button.failed').getAttribute('data-routine')).toBe('dsyevx');
      expect([await shown(), await page.locator('#orders circle').count()]).toEqual([causesOf(report).length, 3]);
      expect(await page.locator('#histogram .over').count()).toBeGreaterThan(0);
      await page.selectOption('#standing', 'new');
      await page.selectOption('#input', 'ordinary');
      const wanted = report.findings.filter(({ severity, input }) => severity === 'error' && input === 'ordinary');
      expect(await shown()).toBe(wanted.length);
      await page.selectOption('#kind', 'ratio');
      expect(await shown()).toBe(wanted.filter(({ kind }) => kind === 'ratio').length);
      await page.selectOption('#kind', '');
      await page.fill('#search', 'work has');
      expect(await shown()).toBe(1);
      expect(await page.locator('article:visible code').textContent()).toContain('</script><img src=x');
      await page.click('[type=reset]');
      await expect.poll(shown).toBe(causesOf(report).length);
      await page.click('button[data-routine=zheevr]');
      expect([
        await shown(),
        await page.locator('#histogram .over').count(),
        await page.textContent('#chosen'),
      ]).toEqual([0, 0, 'zheevr']);
      const standings = [{}, { severity: 'known', inherited: true }, { severity: 'known', input: 'empty' }];
      const findings = standings.map((standing) => ({ ...wanted[0], ...standing }));
      writeFileSync(file('mixed-r.html'), html({ ...report, findings }, { failOnWarning: false }));
      await page.goto(pathToFileURL(file('mixed-r.html')).href);
      const labels = () => page.locator('article:visible b:first-child').allTextContents();
      expect(await labels()).toEqual(['error', 'inherited', 'known']);
      await page.selectOption('#standing', 'inherited');
      expect(await labels()).toEqual(['inherited']);
      await page.selectOption('#standing', '');
      await page.selectOption('#input', 'empty');
      expect(await labels()).toEqual(['known']);
      expect([noise, await page.evaluate('window.hit')]).toEqual([[], undefined]);
    } finally {
      await browser.close();
    }
  });

  test('compare shows a loss of accuracy that stays below the threshold', () => {
    for (const [name, mistake] of [
      ['a', ''],
      ['b', 'if (*n == 9 && *m) w[0] -= 25 * 2.2e-16 * fabs(w[0]);'],
    ]) {
      expect(
        lapackCheck([
          '--lib',
          faultySyevx(folder, name, mistake),
          ...cases,
          '--reporter',
          `json=${file(`${name}.json`)}`,
        ]).status,
      ).toBe(0);
    }
    const { status, stdout } = lapackCheck(['compare', file('a.json'), file('b.json')]);
    expect([status, stdout]).toEqual([
      0,
      expect.stringMatching(/Less accurate in B.*(\n {2}dsyevx .* → .*)+\|w − λ\|/),
    ]);
    expect(JSON.parse(lapackCheck(['compare', '--json', file('a.json'), file('a.json')]).stdout)).toMatchObject({
      worse: [],
      better: [],
    });
    expect(lapackCheck(['compare', file('a.json'), file('r.json')]).stdout).toMatch(
      /Errors in B only:\n {2}dsyevx memory/,
    );
    writeFileSync(file('cut.json'), JSON.stringify({ ...report, routines: [] }));
    expect(lapackCheck(['compare', file('a.json'), file('cut.json')])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('routines must be an object'),
    });
  });
});
