import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { wrapperLibrary } from '../../../fixtures/faults/wrapper.ts';
import { errorsOf, lapackCheck, reportOf, scratchFolder } from '../../../fixtures/testing/command.ts';
import { installed, lacks, onReference } from '../../../fixtures/testing/libraries.ts';
import { searchFor } from './hunt.ts';

const { folder, remove } = scratchFolder();
afterAll(remove);

const hunt = (name, ...args) => reportOf(['hunt', '--jobs', '1', '--finds', join(folder, name), ...args]);
const filesIn = (name) =>
  readdirSync(join(folder, name)).map((file) => [file, readFileSync(join(folder, name, file), 'utf8')]);
const countsOf = ({ summary: { cases, ratios, failed }, routines }) => ({ cases, ratios, failed, routines });

test('a sound library passes on ordinary input, the BLAS too, and nothing is written', () => {
  const report = hunt('none', '--lib', 'builtin', '--routine', 'dsyev,sgemm', '--sizes', '1:5', '--cases', '500');
  expect(report).toMatchObject({ status: 0, findings: [], run: { hunt: { cases: 500, finds: [] } } });
  expect(Object.keys(report.routines)).toEqual(['dsyev', 'sgemm']);
  expect(existsSync(join(folder, 'none'))).toBe(false);
});

test('a hunt with no end, or no place for its finds, is refused', () => {
  expect(() => searchFor({})).toThrow('--for SECONDS or --cases');
  expect(() => searchFor({ cases: 1, finds: join(import.meta.filename, 'finds') })).toThrow('is not a folder');
});

describe.skipIf(lacks('cc', installed.reference, installed.referenceBlas))('on seeded faults', () => {
  let built = '';
  const library = () => {
    built ||= wrapperLibrary(folder, 'rare', [
      // Out of order, on an unreduced matrix above order 25 whose eigenvalues all agree to 13 digits.
      {
        routine: 'dstedc',
        before: 'int unreduced = N > 25; FOR(i, N - 1) unreduced &= fabs(e[i]) > 3e-16 * fabs(d[i]);',
        after: 'if (unreduced && d[N - 1] - d[0] < 1e-13 * fabs(d[0])) SWAP(d[0], d[N - 1]);',
      },
      // The error grows as two entries of the diagonal near an odd proportion.
      {
        routine: 'dsterf',
        before: 'double gap = N < 3 ? 0 : fabs(d[1] / d[2] - 0.7734);',
        after: 'if (gap > 0 && N > 2) FOR(i, N) d[i] *= 1 + 1e-15 / fmin(gap, 1);',
      },
      { routine: 'dgttrf', before: 'int pause(void); while (N == 1 && d[0] == 3) pause();' },
      { routine: 'dpttrf', before: 'if (N > 2 && d[0] == d[2] && e[0] < 0) abort();' },
      {
        routine: 'dggev',
        before: 'int mine = N == 2 && A(0, 1) == 2 && B(1, 0) == 7;',
        after: 'if (mine) beta[0] *= 1.001;',
      },
    ]);
    return ['--lib', built, '--blas', installed.referenceBlas];
  };

  test('a cluster that no table of the standard level has is found, shrunk to its least order, and replayed', () => {
    const options = [...library(), '--routine', 'dstedc'];
    const { status, findings } = hunt('stedc', ...options, '--sizes', '27', '--level', 'quick', '--cases', '400');
    const found = findings.find(({ check }) => check === 'W is in ascending order');
    expect([status, found.order, found.input]).toEqual([1, 26, 'ordinary']);
    const again = reportOf([join(folder, 'stedc'), ...library(), '--jobs', '1']);
    expect(errorsOf(again)).toEqual(errorsOf({ findings }));
    expect(reportOf([join(folder, 'stedc'), ...onReference, '--jobs', '1']).status).toBe(0);
  });

  test('it climbs to a fault that chance does not meet, alike on any workers and in shards', () => {
    const options = [...library(), '--routine', 'dsterf', '--sizes', '3', '--cases', '1500'];
    const whole = hunt('one', ...options);
    // A random matrix is as bad as this once in 30,000.
    expect(whole.findings.find(({ kind }) => kind === 'ratio').worstRatio).toBeGreaterThan(1e5);
    const shared = hunt('two', ...options, '--jobs', '2');
    expect(countsOf(shared)).toEqual(countsOf(whole));
    expect(filesIn('two')).toEqual(filesIn('one'));
    const shards = [1, 2].map((k) => {
      const file = join(folder, `shard-${k}.json`);
      writeFileSync(file, JSON.stringify(hunt('shards', ...options, '--shard', `${k}/2`)));
      return file;
    });
    expect(countsOf(reportOf(['merge', ...shards]))).toEqual(countsOf(whole));

    const past = hunt(
      'past',
      ...options,
      '--cases',
      '200',
      '--against',
      built,
      '--against-blas',
      installed.referenceBlas,
    );
    expect([past.status, past.findings[0].inherited, past.run.hunt.finds]).toEqual([0, true, []]);
  });

  test("a user's pair is run as it is, and a hunt starts from it", () => {
    const files = ['1 2\n3 4\n', '5 6\n7 9\n'].map((text, k) => {
      writeFileSync(join(folder, `${k}.txt`), text);
      return join(folder, `${k}.txt`);
    });
    const options = [...library(), '--routine', 'dggev', '--matrix', files[0], '--matrix-b', files[1]];
    const { status, findings } = reportOf([...options, '--jobs', '1']);
    expect([status, findings[0].replay]).toEqual([1, expect.stringContaining(`--matrix-b ${files[1]}`)]);
    const { finds } = hunt('pair', ...options, '--cases', '40').run.hunt;
    const [a, b] = JSON.parse(readFileSync(finds[0], 'utf8')).matrices;
    expect([a.re[0][1], b.re[1][0]]).toEqual([2, 7]);
  });

  test('a hang is a find, and a baseline that knows it lets the hunt pass', () => {
    const options = [...library(), '--routine', 'dgttrf', '--sizes', '1', '--timeout', '0.3', '--cases', '64'];
    const { status, findings } = hunt('hang', ...options);
    expect([status, findings[0].kind, filesIn('hang')[0][1]]).toEqual([1, 'hang', expect.stringContaining('[3]')]);
    const baseline = join(folder, 'baseline.json');
    const known = { routine: 'dgttrf', kind: 'hang', check: 'the call returns', severity: 'error' };
    writeFileSync(baseline, JSON.stringify({ format: 'lapack-check baseline', version: 1, findings: [known] }));
    const past = hunt('known', ...options, '--baseline', baseline);
    expect([past.status, past.findings[0].severity, past.run.hunt.finds]).toEqual([0, 'known', []]);
  });

  test('a crash is a find, and its C program crashes', () => {
    const { status, findings, run } = hunt(
      'crash',
      ...library(),
      '--routine',
      'dpttrf',
      '--sizes',
      '3',
      '--cases',
      '3000',
      '--bail',
    );
    expect([status, findings[0].kind, findings[0].intermittent]).toEqual([1, 'crash', undefined]);
    const [[d0], [e0], [, , d2]] = JSON.parse(readFileSync(run.hunt.finds[0], 'utf8')).matrices[0].re;
    expect([d0 === d2, e0 < 0]).toEqual([true, true]);
    const { stderr } = lapackCheck(['repro', run.hunt.finds[0], ...library(), '-o', 'crash.c'], { cwd: folder });
    const shown = spawnSync('sh', ['-c', stderr.split('run it with: ')[1]], { cwd: folder, encoding: 'utf8' });
    expect(shown.stdout).toMatch(/^REPRODUCED/m);
  });
});
