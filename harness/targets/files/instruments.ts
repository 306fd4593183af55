/** What a library that was built with a sanitizer or for coverage needs of the process that loads it. */
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { Refusal } from '../../../matgen/matrix/refusal.ts';
import { dynamicNames, exportedFunctions } from './elf.ts';
import { heapChecker, heapCheckerEnvironment, takesOurMalloc } from './heap-checker.ts';

export interface Instruments {
  /** AddressSanitizer's runtime, which must be the first library of the process. */
  readonly preload?: string;
  /** Set if it writes counts when the process exits. */
  readonly counts: boolean;
  /** glibc's checking malloc, which must be loaded first too. */
  readonly heapChecker?: string;
}

const runtimes = new Map<string, string>();

function findRuntime(name: string, library: string): string {
  const output = (program: string, argument: string): string =>
    spawnSync(program, [argument], { encoding: 'utf8' }).stdout ?? '';
  const line = output('ldd', resolve(library))
    .split('\n')
    .find((each) => each.trim().startsWith(`${name} => /`));
  // Clang keeps its runtimes where the loader does not look.
  const path = /=> (.*) \(/.exec(line ?? '')?.[1] ?? output('clang', `-print-file-name=${name}`).trim();
  if (existsSync(path)) return path;
  throw new Refusal(`cannot load ${library}: its sanitizer ${name} was not found. Put its folder in LD_LIBRARY_PATH`);
}

export function instrumentsOf(libraries: readonly string[], namesLapacke?: boolean): Instruments {
  let preload: string | undefined;
  let counts = false;
  let allocates = false;
  for (const library of libraries) {
    const names = dynamicNames(library) ?? '';
    const runtime = /\0(libasan\.so[.\d]*|libclang_rt\.asan[\w-]*\.so)\0/.exec(names)?.[1];
    if (runtime && !runtimes.has(runtime)) runtimes.set(runtime, findRuntime(runtime, library));
    preload ??= runtime && runtimes.get(runtime);
    counts ||= /__gcov_|llvm_gcda_|__llvm_profile_/.test(names);
    // A whole LAPACK has its LAPACKE tested only when that is named.
    const testsLapacke =
      names.includes('\0LAPACKE_') && (namesLapacke || !exportedFunctions(library)?.includes('ilaver_'));
    allocates ||= testsLapacke && !takesOurMalloc(library);
  }
  return { preload, counts, heapChecker: allocates && !preload ? heapChecker() : undefined };
}

/**
 * A report ends the worker. UBSan would go on, but it tells of each place only once, perhaps in a case that is excused.
 * The leaks are Node's, and Node's handler of SIGSEGV would take the place of the one that names the source line.
 */
export function sanitizerEnvironment({ preload, heapChecker: checker }: Instruments): NodeJS.ProcessEnv {
  const { ASAN_OPTIONS, UBSAN_OPTIONS, LD_PRELOAD } = process.env;
  const joined = (...parts: (string | undefined)[]): string => parts.filter(Boolean).join(':');
  const common = 'halt_on_error=1:abort_on_error=1:log_path=stderr:color=never';
  return {
    ASAN_OPTIONS: joined(ASAN_OPTIONS, common, 'detect_leaks=0:allow_user_segv_handler=0:print_legend=0'),
    UBSAN_OPTIONS: joined(UBSAN_OPTIONS, common, 'print_stacktrace=1'),
    ...(checker && heapCheckerEnvironment(joined(checker, LD_PRELOAD))),
    ...(preload && { LD_PRELOAD: joined(preload, LD_PRELOAD) }),
  };
}
