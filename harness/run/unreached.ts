/** Code that was not run does not pass: what a report says of the files that the user named. */
import { basename } from 'node:path';
import { someOf } from '../support/text.ts';
import type { NamedFile } from '../targets/common/target.ts';
import type { Report } from './results/report.ts';

function unreachedFiles({ library, run }: Report): NamedFile[] {
  // Another shard may hold the calls that reach it.
  if (run.shard || !run.reached) return [];
  return (library.named ?? []).filter(({ option }) => !run.reached?.includes(option));
}

const spelled = ({ option, file }: NamedFile): string => `${basename(file)} (--${option})`;

function wayForward({ option, routines, unknown, advice }: NamedFile): string {
  if (advice) return advice;
  if (option === 'blas') {
    return (
      `These tests make the library call none of ${someOf([...routines, ...unknown])}, or it uses a BLAS of its own, as OpenBLAS does. ` +
      'Give reference LAPACK to --lib, and choose routines that call the kernel'
    );
  }
  if (routines.length > 0)
    return `These tests never call ${someOf(routines)}. Give --base system to test just what it defines, or --routine ${routines[0]}`;
  return (
    `It exports ${someOf(unknown)}, which lapack-check cannot call, and every routine came from the libraries that it links. ` +
    'Export a routine under its Fortran name ("lapack-check header dpotrf" shows one), or choose routines that call the kernel'
  );
}

const GIVE_BASE = 'A kernel takes the other routines from a LAPACK: give --base system.';

const lacksBase = ({ library: { named = [], defines }, missing }: Report): boolean =>
  !defines && missing.length > 0 && named.some(({ option, wholeBlas }) => option === 'lib' && !wholeBlas);

/** Why there is no verdict on a kernel, given why there is none on the run, if there is none. */
export function whyKernelUnjudged(report: Report, general: string | undefined): string | undefined {
  const { routines, findings, summary, run } = report;
  if (lacksBase(report) && !run.interrupted) {
    // Error exits alone are no verdict.
    const nothing =
      !run.shard && !run.partial && findings.length === 0 && Object.values(routines).every(({ ratios }) => !ratios);
    const why =
      general ?? (nothing ? 'No result was judged: the tests need routines that the library lacks.' : undefined);
    if (why) return `${why} ${GIVE_BASE}`;
  }
  if (general) return general;
  // A worker that dies cannot tell what it had reached, and a run that stops at a failure has not tried everything.
  const died = findings.some(({ kind, detail }) => kind === 'crash' || kind === 'hang' || detail);
  if (summary.failed > 0 && (died || run.partial)) return undefined;
  const kernel = unreachedFiles(report).find(({ wholeBlas }) => !wholeBlas);
  if (!kernel) return undefined;
  return `No call ${died ? 'that returned ' : ''}reached the code of ${spelled(kernel)}, so it has not been tested. ${wayForward(kernel)}.`;
}

export function kernelNotes(report: Report): string[] {
  const { named = [], changedAtLoad = [], defines } = report.library;
  const idle = unreachedFiles(report).filter(({ wholeBlas }) => wholeBlas);
  const strangers = named.filter(({ option, unknown }) => option === 'lib' && unknown.length > 0);
  const how = defines
    ? "They ran only if the kernel's own routines call them"
    : 'They ran only if a judged routine calls them';
  const loading = `Loading the library switched the processor to ${changedAtLoad.join(' and ')}, as code linked with -ffast-math or -Ofast may.`;
  return [
    ...idle.map((file) => `No call reached the code of ${spelled(file)}: this run says nothing about that BLAS.`),
    ...strangers.map(
      (file) => `${spelled(file)} exports functions that lapack-check cannot judge: ${someOf(file.unknown)}. ${how}.`,
    ),
    ...(changedAtLoad.length > 0
      ? [`${loading} That was put back for the tests, but it holds in every program that loads the library.`]
      : []),
  ];
}
