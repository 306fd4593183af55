import { type Problems, sweep } from '../../kit/suite.ts';

/** A problem for tests that make up their own arguments. A crash has the other cases of its problem run again. */
export const noProblem = (): Problems<unknown, object> =>
  sweep({}).generate(
    () => ({}),
    () => 'identity matrices, and lists that count up from 1',
  );
