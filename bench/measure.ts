/** Times shell commands, with all the processes that they start. */
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../fixtures/testing/command.ts';

export interface Cost {
  readonly wall: number;
  readonly cpu: number;
  /** The peak of the largest single process. */
  readonly megabytes: number;
}

/** Needs GNU time. What the script prints is returned, and its exit code ignored. */
export function measure(script: string, cwd?: string): Cost & { readonly stdout: string } {
  const { folder, remove } = scratchFolder();
  try {
    const file = join(folder, 'time');
    // Loading a list of certificates would swell every start of Node, the peer's too.
    const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
    const start = performance.now();
    const { stdout, error } = spawnSync('/usr/bin/time', ['-o', file, '-f', '%U %S %M', 'bash', '-c', script], {
      cwd: cwd ?? folder,
      env,
      encoding: 'utf8',
      maxBuffer: 2 ** 30,
    });
    const wall = (performance.now() - start) / 1000;
    if (error) throw error;
    const [user, system, kilobytes] = readFileSync(file, 'utf8').trim().split(/\s+/).slice(-3).map(Number);
    return { wall, cpu: user + system, megabytes: kilobytes / 1024, stdout };
  } finally {
    remove();
  }
}

export const median = (values: readonly number[]): number => values.toSorted((x, y) => x - y)[values.length >> 1];
