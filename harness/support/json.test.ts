import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { lapackCheck, scratchFolder } from '../../fixtures/testing/command.ts';
import { Refusal } from '../../matgen/matrix/refusal.ts';
import { withConfig } from '../cli/config.ts';
import { runOptionsOf } from '../cli/flags.ts';
import { readBaseline } from '../run/baseline/file.ts';
import { readReport } from '../run/results/read-report.ts';

const { folder, remove } = scratchFolder();
afterAll(remove);

test('a damaged report, baseline or config is read, or refused with its name', () => {
  const [report, baseline, config, damaged] = ['report', 'baseline', 'config', 'damaged'].map((name) =>
    join(folder, `${name}.json`),
  );
  writeFileSync(
    config,
    JSON.stringify({ lib: 'builtin', suite: ['dsyt22'], sizes: [3], types: 13, threshold: 0.01, bail: false }),
  );
  expect(
    lapackCheck(['--config', config, '--baseline', baseline, '--update-baseline', '--reporter', `json=${report}`])
      .status,
  ).toBe(0);
  const readers = [
    [report, readReport],
    [baseline, readBaseline],
    [config, (path) => withConfig({ config: path }, runOptionsOf)],
  ];
  for (const [file, read] of readers) {
    const tokens = readFileSync(file, 'utf8').match(/"[^"]*"|[\w.+-]+|\S/g);
    const survives = fc.property(
      fc.nat(tokens.length - 1),
      fc.oneof(fc.json({ maxDepth: 1 }), fc.string()),
      (at, junk) => {
        writeFileSync(damaged, tokens.with(at, junk).join(''));
        try {
          expect(read(damaged)).toBeTypeOf('object');
        } catch (error) {
          if (!(error instanceof Refusal) || !error.message.includes(damaged)) throw error;
        }
      },
    );
    fc.assert(survives, { seed: 3, numRuns: 300 });
  }
});
