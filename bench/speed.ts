/** `npm run bench -- [--runs N] [row ...]`: each figure beside its peer, in paired runs on OpenBLAS serial. */
import { readFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { dirname } from 'node:path';
import { parseArgs } from 'node:util';
import { command, compileLibrary, scratchFolder } from '../fixtures/testing/command.ts';
import { installed, lacks, netlibFile } from '../fixtures/testing/libraries.ts';
import type { Report } from '../harness/run/results/report.ts';
import { type Cost, measure, median } from './measure.ts';
import { netlibRuns, netlibScript } from './netlib.ts';

interface Row {
  readonly ours: string;
  /** A script, or undefined where the peer is the time inside the library and ours is the rest. */
  readonly peer?: string;
  readonly peerName: string;
  /** Which time the figure compares. The default is the processor's. */
  readonly by?: 'wall';
}

const check = (args: string, lib: string = installed.openblas): string =>
  `${process.execPath} ${command} --lib ${lib} --jobs 2 --reporter json ${args}`;
const onOpenblas = `LD_LIBRARY_PATH=${dirname(installed.openblas)}`;
const dense = (size: number): string => check(`--routine dsyevd --sizes ${size} --types random`);

const CRASHING_XERBLA = 'void xerbla_(void) { *(volatile int *)0 = 1; }';

function rows(folder: string): Record<string, Row> {
  const source = readFileSync(new URL('../docs/example/gemm.c', import.meta.url), 'utf8');
  const runs = netlibRuns();
  const cases = (copies: number): string =>
    `for k in $(seq ${copies}); do cp ${netlibFile('sep.in')} $k.in; done; ${check('. --precision d,z')}`;
  return {
    sep: {
      ours: check(netlibFile('sep.in')),
      peer: netlibScript(
        runs.filter(({ file }) => file === 'sep.in'),
        onOpenblas,
      ),
      peerName: "netlib's programs",
      by: 'wall',
    },
    files: {
      ours: check(netlibFile('')),
      peer: netlibScript(runs, onOpenblas),
      peerName: `netlib's ${runs.length} runs`,
    },
    quick: { ours: check('--level quick'), peerName: 'the time in the library' },
    product: { ours: check('--routine dgemm --suite blas3 --sizes 2000'), peerName: 'the time in the library' },
    large: { ours: check('--routine dsyevd --sizes 2000'), peerName: 'the time in the library' },
    crashing: {
      ours: `LD_PRELOAD=${compileLibrary(folder, 'crashing', CRASHING_XERBLA)} ${check('--level quick')}`,
      peer: check('--level quick'),
      peerName: 'a sound library',
      by: 'wall',
    },
    start: {
      ours: check('--routine dgetrf --level quick'),
      peer: `${process.execPath} -e 0`,
      peerName: 'node -e 0',
      by: 'wall',
    },
    order: { ours: dense(2000), peer: dense(200), peerName: 'a tenth of the order' },
    cases: { ours: cases(20), peer: cases(2), peerName: 'a tenth of the cases' },
    gemm: {
      ours: check('', compileLibrary(folder, 'gemm', source, ['-O2'])),
      peer: 'sleep 5',
      peerName: 'the goal of 5 s',
      by: 'wall',
    },
    blas: {
      ours: check('', `${dirname(installed.openblas)}/libblas.so.3`),
      peer: check(''),
      peerName: 'the default run on LAPACK',
    },
  };
}

function pair({ ours, peer }: Row): { ours: Cost; peer: Cost; ratios: number } {
  const own = measure(ours);
  const { summary }: Report = JSON.parse(own.stdout);
  if (peer !== undefined) return { ours: own, peer: measure(peer), ratios: summary.ratios };
  const inside = summary.librarySeconds;
  return {
    ours: { ...own, wall: own.wall - inside, cpu: own.cpu - inside },
    peer: { wall: inside, cpu: inside, megabytes: Number.NaN },
    ratios: summary.ratios,
  };
}

function columns(costs: readonly Cost[]): string {
  const of = (key: keyof Cost): number => median(costs.map((cost) => cost[key]));
  return `${of('wall').toFixed(3)} s wall, ${of('cpu').toFixed(2)} s CPU${Number.isNaN(of('megabytes')) ? '' : `, ${of('megabytes').toFixed(0)} MB`}`;
}

if (lacks('cc', installed.openblas, installed.netlibTests, '/usr/bin/time')) process.exit(2);
const { values, positionals } = parseArgs({
  options: { runs: { type: 'string', default: '5' } },
  allowPositionals: true,
});
console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}; medians of ${values.runs} paired runs`);
const { folder, remove } = scratchFolder();
process.on('exit', remove);
for (const [name, row] of Object.entries(rows(folder))) {
  if (positionals.length > 0 && !positionals.includes(name)) continue;
  const pairs = Array.from({ length: Number(values.runs) }, () => pair(row));
  const by = row.by ?? 'cpu';
  console.log(
    `\n${name}: ${median(pairs.map(({ ours, peer }) => ours[by] / peer[by])).toFixed(2)} × ${row.peerName}, in ${by} time (${pairs[0].ratios} ratios)`,
  );
  console.log(`  ours  ${columns(pairs.map(({ ours }) => ours))}\n  peer  ${columns(pairs.map(({ peer }) => peer))}`);
}
