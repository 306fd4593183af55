/** What a report says of the conventions and hooks of its library. */
import type { Library } from '../targets/common/target.ts';
import type { Plan } from './plan/plan.ts';

export function libraryNotes(library: Library, { jobs }: Plan): string[] {
  const { hooks, kind, integerBits, otherHalf, f2c, blasF2c, untried = [] } = library;
  if (kind === 'builtin') return [];
  const otherBits = integerBits === 32 ? 64 : 32;
  const tuned = jobs.some(({ requests }) => requests.tunings);
  return [
    ...(jobs.some(({ suite, requests }) => suite === 'contract' && requests.level === 'stress') ? untried : []),
    otherHalf &&
      `The file also has routines with ${otherBits}-bit integers, such as ${otherHalf}, which were not tested: --integer-bits ${otherBits} tests them.`,
    (f2c || blasF2c) &&
      'REAL functions were called as f2c makes them, returning doubles: a caller built by gfortran would misread them.',
    hooks?.xerbla === false &&
      'XERBLA could not be intercepted: error exits are judged by INFO and by what the library prints.',
    hooks?.ilaenv === false &&
      `ILAENV could not be intercepted: the library uses its own block sizes${tuned ? ", not the input file's" : ''}.`,
  ].filter((note) => typeof note === 'string');
}
