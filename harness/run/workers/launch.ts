/** How a worker is started for a library, and what it is told to load. */
import { existsSync, realpathSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { LoadOptions } from '../../targets/common/target.ts';
import { type Instruments, instrumentsOf, sanitizerEnvironment } from '../../targets/files/instruments.ts';
import { linkedLibrary } from '../../targets/files/link.ts';

/** From dist/, or from here when tests run the source. */
const script = ['./worker.js', '../../../dist/worker.js']
  .map((path) => fileURLToPath(new URL(path, import.meta.url)))
  .find(existsSync);

const FILE_OPTIONS = ['lib', 'blas', 'base'] as const;

export class Launch {
  /** With a shared library in place of each archive or object file. */
  readonly target: LoadOptions;
  readonly instruments: Instruments;
  private readonly originals = new Map<string, string>();

  constructor(given: LoadOptions) {
    const paths: Partial<Record<(typeof FILE_OPTIONS)[number], string>> = {};
    for (const option of FILE_OPTIONS) {
      const path = given[option];
      if (path === undefined || path === 'system' || path === 'builtin') continue;
      const linked = linkedLibrary(path);
      if (linked) this.originals.set(linked, realpathSync(path));
      paths[option] = linked ?? path;
    }
    this.instruments = instrumentsOf(Object.values(paths), given.namesLapacke);
    this.target = { ...given, ...paths, exits: given.exits || this.instruments.counts };
  }

  command(flags: readonly string[] = []): string[] {
    if (!script) throw new Error('dist/worker.js is missing');
    return [process.execPath, ...flags, script];
  }

  get environment(): NodeJS.ProcessEnv {
    return {
      // Every core has a worker already. Two threads each still take a library down its threaded paths.
      OMP_NUM_THREADS: '2',
      OPENBLAS_THREAD_TIMEOUT: '12',
      GFORTRAN_UNBUFFERED_PRECONNECTED: 'y',
      ...process.env,
      ...sanitizerEnvironment(this.instruments),
      // Node reads these certificates at every start, and a worker has no use for them.
      NODE_EXTRA_CA_CERTS: undefined,
    };
  }

  /** A worker's reply, with the user's files in place of those that were linked from them. */
  inUsersTerms<T>(reply: T): T {
    if (this.originals.size === 0) return reply;
    const renamed = (text: string): string =>
      [...this.originals].reduce((so, [linked, original]) => so.split(linked).join(original), text);
    return JSON.parse(JSON.stringify(reply), (_, value) => (typeof value === 'string' ? renamed(value) : value));
  }
}
