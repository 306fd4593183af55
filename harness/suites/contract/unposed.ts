import { sweep } from '../../suite/index.ts';

/** The one problem of the tests that make up their own arguments. */
export const unposed = sweep({}).generate(
  () => ({}),
  () => 'identity matrices, and lists that count up from 1',
);
