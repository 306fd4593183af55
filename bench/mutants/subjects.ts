/** The libraries that can be mutated, and how each test suite is pointed at a changed copy. */
import { execFileSync, spawnSync } from 'node:child_process';
import { copyFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { scratchFolder } from '../../fixtures/testing/command.ts';
import { installed } from '../../fixtures/testing/libraries.ts';
import type { RunOptions } from '../../harness/input/options.ts';
import { blasRuns, type NetlibRun, netlibRuns, pathsOf } from '../netlib.ts';
import type { AddressRange } from './machine-code.ts';

export interface Subject {
  /** The file that is changed. */
  readonly file: string;
  /** The part of it that is, if not all. */
  range?(): AddressRange;
  /** The library that programs load, if it is another one in the same folder. */
  readonly front?: string;
  readonly blas?: string;
  readonly isBlas: boolean;
  runs(): NetlibRun[];
}

const openblas = (name: string): string => join(dirname(installed.openblas), name);

/** OpenBLAS holds kernels for many processors, each set in one piece, with the processor's name on every symbol. */
function kernelsInUse(): AddressRange {
  const env = { LD_LIBRARY_PATH: openblas(''), OPENBLAS_VERBOSE: '2' };
  const core = /Core: (\w+)/.exec(spawnSync(pathsOf(blasRuns()[0])[0], { env, encoding: 'utf8' }).stderr)?.[1];
  if (!core) throw new Error('OpenBLAS does not say which kernels it uses');
  const symbols = execFileSync('nm', ['-Dn', openblas('libopenblas.so.0')], { encoding: 'utf8', maxBuffer: 2 ** 26 })
    .split('\n')
    .filter((line) => line.includes(' T '));
  const inUse = (line: string): boolean => line.endsWith(`_${core.toUpperCase()}`);
  const addressOf = (index: number): number => Number.parseInt(symbols[index], 16);
  return [addressOf(symbols.findIndex(inUse)), addressOf(symbols.findLastIndex(inUse) + 1)];
}

export const subjects: Readonly<Record<string, Subject>> = {
  lapack: { file: installed.reference, blas: installed.referenceBlas, isBlas: false, runs: netlibRuns },
  blas: { file: installed.referenceBlas, isBlas: true, runs: blasRuns },
  openblas: {
    file: openblas('libopenblas.so.0'),
    range: kernelsInUse,
    front: openblas('libblas.so.3'),
    isBlas: true,
    runs: blasRuns,
  },
};

export interface Copy {
  readonly file: string;
  /** For netlib's programs. */
  readonly place: { readonly folder: string; readonly libraryFolders: readonly string[] };
  /** For ours. */
  readonly target: RunOptions;
}

/** Lends a copy of the library with these contents. */
export async function withCopy<T>(subject: Subject, bytes: Uint8Array, use: (copy: Copy) => Promise<T>): Promise<T> {
  const { front, blas } = subject;
  const { folder, remove } = scratchFolder();
  const copyOf = (path: string): string => join(folder, basename(path));
  try {
    const file = copyOf(subject.file);
    writeFileSync(file, bytes);
    if (front) copyFileSync(front, copyOf(front));
    const place = { folder, libraryFolders: blas ? [folder, dirname(blas)] : [folder] };
    return await use({ file, place, target: { lib: front ? copyOf(front) : file, blas, jobs: 1 } });
  } finally {
    remove();
  }
}
