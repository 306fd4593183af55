/** Netlib's 90 runs of Debian's input files: which program reads which file. */
import { readdirSync } from 'node:fs';
import { netlibFile } from '../fixtures/testing/libraries.ts';

export interface NetlibRun {
  readonly file: string;
  readonly program: string;
}

/** The files that serve all four precisions. Every other name begins with its own. */
const shared = ['nep', 'sep', 'se2', 'svd', 'glm', 'gqr', 'gsv', 'csd', 'lse'];

function programsFor(stem: string): string[] {
  if (shared.includes(stem)) return [...'sdcz'].map((letter) => `xeigtst${letter}`);
  if (stem.endsWith('test_rfp')) return [`xlintstrf${stem[0]}`];
  return [stem.endsWith('test') ? `xlintst${stem.slice(0, -4)}` : `xeigtst${stem[0]}`];
}

export const netlibRuns = (): NetlibRun[] =>
  readdirSync(netlibFile(''))
    .filter((file) => file.endsWith('.in'))
    .flatMap((file) => programsFor(file.slice(0, -3)).map((program) => ({ file, program })));

/** A shell script that makes these runs one after another. `environment` chooses the library. */
export const netlibScript = (runs: readonly NetlibRun[], environment: string): string =>
  [
    'ulimit -s unlimited',
    ...runs.map(({ file, program }) => `${environment} ${netlibFile(program)} < ${netlibFile(file)}`),
  ].join('\n');
