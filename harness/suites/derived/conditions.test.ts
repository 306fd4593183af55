import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { conditionFaults } from '../../../fixtures/faults/conditions.ts';
import { wrapperLibrary } from '../../../fixtures/faults/wrapper.ts';
import { lapackCheck, reportOf, scratchFolder } from '../../../fixtures/testing/command.ts';
import { installed, lacks, onReference } from '../../../fixtures/testing/libraries.ts';
import { JobCases } from '../../run/plan/cases.ts';
import { makePlan } from '../../run/plan/make-plan.ts';

/** The ids of the cases of one manner in `--level stress --routine`. */
function casesOf(routine: string, manner: string): string[] {
  const ids: string[] = [];
  const { jobs } = makePlan({ level: 'stress', routine: [routine] }, []);
  for (const cases of jobs.filter(({ suite }) => suite === 'contract').map((job) => new JobCases(job)))
    for (const { source, point } of cases.problems())
      cases.someCase(source, point, (current) => {
        if (current.point.manner === manner) ids.push(cases.id(current));
        return false;
      });
  return ids;
}

const runReproducer = (source: string, library: string): string =>
  spawnSync('sh', ['-c', 'cc "$0" "$1" -o "$0.out" -lm -ldl && "$0.out"', source, library], { encoding: 'utf8' })
    .stdout;

/** Where among those to look, so that the test need not run them all. */
const likely = {
  zhetri: /\/n=([2-9]|\d\d)\//,
  dgemm: /\/m=\d{4,}\/n=1\//,
  dlarf: /length=8192\/.*width=1\/form=tall\/side=R/,
  dpotrf: /\/n=([3-9]|10)\//,
  dbdsqr: /length=18919/,
};

describe.skipIf(lacks('cc', installed.reference, installed.referenceBlas) || process.arch !== 'x64')(
  'conditions',
  () => {
    const { folder, remove } = scratchFolder();
    let faulty: string[];
    beforeAll(() => {
      faulty = [
        '--lib',
        wrapperLibrary(folder, 'conditions', conditionFaults),
        '--base',
        ...onReference.slice(1),
        '--level',
        'stress',
      ];
    });
    afterAll(remove);

    test.each(conditionFaults)('$routine: $words', ({ routine, manner, check }) => {
      const fails = (id) => reportOf([...faulty, '--case', id]).findings.some((finding) => finding.check === check);
      const id = casesOf(routine, manner)
        .filter((own) => likely[routine].test(own))
        .find(fails);
      expect(id).toBeDefined();
      expect(reportOf([...onReference, '--level', 'stress', '--case', id])).toMatchObject({ status: 0, findings: [] });

      const source = join(folder, `${routine}.c`);
      const { status, stderr } = lapackCheck(['repro', ...faulty, '--case', id, '--no-shrink', '-o', source]);
      if (manner === 'far-columns' || manner === 'two-threads') {
        expect(status).toBe(2);
        expect(stderr).toContain('repro cannot write a program');
      } else expect(runReproducer(source, faulty[1])).toContain('REPRODUCED');
    });

    test('a condition that cannot be had gets a note', () => {
      const args = [...onReference, '--level', 'stress', '--case', casesOf('dpotrf', 'two-threads')[0]];
      const { notes, summary } = reportOf(args, { env: { LAPACK_CHECK_PORTABLE: '1' } });
      expect(summary.skipped).toBe(1);
      expect(notes.join()).toContain('two threads at once were not tried');
    });
  },
);
