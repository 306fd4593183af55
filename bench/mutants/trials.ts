/** Whether each test suite catches a mutant. The answer is what gave it away. */
import { run } from '../../harness/run/run.ts';
import { linesOf, newFailure } from '../netlib-output.ts';
import type { Copy, Subject } from './subjects.ts';
import type { NetlibPart, OwnPart, Survey } from './survey.ts';

/** A program has hung when it takes this many times as long as the clean run, and a second more. */
const PATIENCE = 3;

export async function netlibCatch({ place }: Copy, parts: Survey<NetlibPart>): Promise<string | undefined> {
  for (const part of parts) {
    const seconds = Math.ceil(PATIENCE * part.seconds) + 1;
    const failure = await newFailure(linesOf(part, { ...place, seconds }), part.lines);
    if (failure) return `${part.file || part.program}: ${failure}`;
  }
  return undefined;
}

/** Runs the default level's tests of these routines in these parts, up to the first error that the unchanged library lacks. */
export async function ownCatch(
  { file, front = file, blas }: Subject,
  { target }: Copy,
  parts: readonly OwnPart[],
  routine: readonly string[] | undefined,
): Promise<string | undefined> {
  if (parts.length === 0 || routine?.length === 0) return undefined;
  const { findings, internal } = await run(
    { ...target, routine, against: front, againstBlas: blas, bail: true },
    { parts: parts.map(({ suite, letter }) => ({ suite: [suite], precision: [letter] })) },
  );
  if (internal.length > 0) console.error(`An error of lapack-check's own: ${internal[0]}`);
  const found = findings.find(({ severity, kind }) => severity === 'error' && kind !== 'untested');
  return found && `${found.check} in ${found.case}${found.matches ? ' (like a known bug)' : ''}`;
}
