/** The comparison of letters, the way to XERBLA from other languages, and the functions in the form of subroutines. */
import { type Call, sweep, type Test } from '../../kit/index.ts';
import { limit } from '../../kit/sample.ts';
import { spelled } from '../../signature/index.ts';
import { CannotCall } from '../../targets/common/target.ts';
import { lsame, subroutineOf, xerblaArray } from './helpers.signatures.ts';
import { functionTests } from './level1.ts';

const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';

/** All that an option can be. Of other characters the documentation says nothing. */
const CHARACTERS = [...LETTERS, ...LETTERS.toLowerCase(), ...'0123456789'];

/** Each character meets itself, its neighbours, and those that are a change of case away. */
const DISTANCES = [0, 1, 31, 32, 33, 64];

const sameLetter = sweep({})
  .described('letters and digits')
  .test(lsame, ({ call }) => {
    for (const ca of CHARACTERS) {
      for (const cb of CHARACTERS.filter((other) =>
        DISTANCES.includes(Math.abs(other.charCodeAt(0) - ca.charCodeAt(0))),
      )) {
        const { returns, expect } = call(lsame, { ca: 'A', cb: 'A' }, { override: { ca, cb } });
        const same = ca.toUpperCase() === cb.toUpperCase();
        expect.that(
          'letters are the same whatever their case',
          returns === same,
          () => `${returns} for ${ca} and ${cb}`,
        );
      }
    }
  });

/** It passes on 32 characters at most. */
const [NAME, LONGEST] = [`${LETTERS}_0123456789`, 32];

const complaint = sweep({ length: [5, 1, LONGEST, NAME.length, 0, -1] })
  .described('a name of this length')
  .test(xerblaArray, ({ length, direct, random }) => {
    const { caller, options, expect, intercepted } = direct(xerblaArray);
    // Only our own XERBLA can tell what it was given.
    if (!intercepted) throw new CannotCall();
    const position = random.integer(1, 30);
    // The letters go on to the end of a word, where a routine that takes too many finds them.
    const name = spelled(NAME.slice(0, 4 * Math.ceil(Math.max(0, length) / 4)));
    const { complaint, faults } = caller.run({ name, length, position }, { ...options, illegal: 3 });
    for (const found of faults) expect.verdict(found);
    if (!expect.that('XERBLA is called', complaint !== undefined) || !complaint) return;
    const wanted = NAME.slice(0, Math.max(0, Math.min(length, LONGEST))).toLowerCase();
    expect.that('XERBLA is given the name', complaint.routine === wanted, () => `"${complaint.routine}"`);
    expect.that('XERBLA is given INFO', complaint.position === position, () => `${complaint.position} for ${position}`);
  });

/** The function does the work, so short vectors show all that the subroutine can get wrong. */
function asSubroutine(test: Test): Test {
  const subroutine = subroutineOf(test.judges[0]);
  return {
    ...test,
    judges: [subroutine],
    steps: [...test.steps, limit(({ n = 0 }: { n?: number }) => n === 0 || n === 5)],
    run(context) {
      const call: Call = (_, args, options) => {
        const { result, ...others } = context.call(subroutine, args as never, options) as { result?: unknown };
        return { ...others, returns: result } as never;
      };
      test.run({ ...context, call } as typeof context);
    },
  };
}

export const helperTests: readonly Test[] = [sameLetter, complaint, ...functionTests.map(asSubroutine)];
