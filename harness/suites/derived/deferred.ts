import type { Test } from '../../kit/suite.ts';
import type { Signature } from '../../signature/signature.ts';

/** A test that is made when a plan first looks into it. There are thousands of derived tests, and most runs have few. */
export class Deferred implements Test {
  private made: Test | undefined;

  constructor(
    readonly judges: readonly Signature[],
    private readonly make: () => Test,
  ) {}

  private get test(): Test {
    this.made ??= this.make();
    return this.made;
  }

  get source(): Test['source'] {
    return this.test.source;
  }

  get steps(): Test['steps'] {
    return this.test.steps;
  }

  get run(): Test['run'] {
    return this.test.run;
  }

  get threshold(): Test['threshold'] {
    return this.test.threshold;
  }
}
