/** Makes a shared library of an archive or an object file, with the user's compiler. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, realpathSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import { withFile } from '../../support/files.ts';
import { bytesOf } from './bytes.ts';
import { isElf } from './elf.ts';

/** The symbols by which compiled code shows that it needs a runtime, and the flag that links that. */
const RUNTIMES: readonly (readonly [symbols: readonly string[], flag: string])[] = [
  [['__asan_init'], '-fsanitize=address'],
  [['__ubsan_handle'], '-fsanitize=undefined'],
  [['__gcov_init', 'llvm_gcda_'], '--coverage'],
  [['_gfortran_'], '-lgfortran'],
  [['GOMP_', 'omp_get_', '__kmpc_'], '-fopenmp'],
  [['__gxx_personality', '__cxa_guard', '_ZSt', '_ZNSt', '_Znw', '_Zna'], '-lstdc++'],
];

const ET_REL = 1;

function needsLinking(path: string): boolean {
  try {
    if (!statSync(path).isFile()) return false;
    const header = bytesOf(path, 0, 18);
    return /^!<(arch|thin)>\n/.test(header.toString('latin1')) || (isElf(header) && header[16] === ET_REL);
  } catch {
    // The loader says what is wrong with it.
    return false;
  }
}

function link(path: string, file: string): string {
  const folder = withFile('write in', tmpdir(), () => realpathSync(mkdtempSync(join(tmpdir(), 'lapack-check-'))));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  const library = join(folder, basename(file));
  const bytes = readFileSync(file);
  const runtimes = RUNTIMES.filter(([symbols]) => symbols.some((name) => bytes.includes(name))).map(([, flag]) => flag);
  const [compiler, ...own] = (process.env.CC?.trim() || 'cc').split(/\s+/);
  const input = ['-Wl,--whole-archive', file, '-Wl,--no-whole-archive'];
  const { error, status, stderr } = spawnSync(
    compiler,
    [...own, '-shared', '-o', library, ...input, ...runtimes, '-lm'],
    {
      encoding: 'utf8',
      env: { ...process.env, LC_ALL: 'C' },
    },
  );
  if (error)
    throw new Refusal(`cannot load ${path}: linking it takes a C compiler, and ${compiler} cannot be run (set CC)`);
  if (status === 0) return library;
  if (/recompile with -fPIC/.test(stderr))
    throw new Refusal(`cannot load ${path}: it is not position-independent code. Compile it with -fPIC`);
  throw new Refusal(`cannot link ${path}: ${stderr.trim().split('\n').slice(0, 3).join(' ')}`);
}

/** By the file and its time of change, since a program may build it again between two runs. */
const linked = new Map<string, string>();

/** The shared library that stands in for this file until the process ends, if it is one that cannot be loaded itself. */
export function linkedLibrary(path: string): string | undefined {
  if (!needsLinking(path)) return undefined;
  const file = realpathSync(path);
  const key = `${statSync(file).mtimeMs} ${file}`;
  if (!linked.has(key)) linked.set(key, link(path, file));
  return linked.get(key);
}
