/** Which class of input a case is giving the library. */
import type { CallOptions } from '../../call/call-options.ts';
import { frameKernels } from '../../call/memory.ts';
import type { Point } from '../../kit/sweep.ts';
import type { Routine } from '../../signature/routine.ts';
import { type InputClass, inputClasses } from '../../support/finding.ts';

/** What the parameters of a case say by themselves. */
export function classOfPoint({ illegal, special, m, n, p, nrhs }: Point): InputClass {
  if (illegal !== undefined) return 'illegal';
  if (special !== undefined) return 'nonfinite';
  return m === 0 || n === 0 || p === 0 || nrhs === 0 ? 'empty' : 'ordinary';
}

/**
 * The routine that a case calls first gets the suite's own numbers, so each of its calls is classed by them. Other
 * routines may get what the library returned, and keep that class: a NaN of the library's making excuses nothing.
 */
export class InputClassifier {
  /** Of the latest call. */
  current: InputClass = 'ordinary';
  private ofPoint: InputClass = 'ordinary';
  private ofNumbers: InputClass = 'ordinary';
  private first: Routine | undefined;

  begin(point: Point): void {
    this.ofPoint = classOfPoint(point);
    this.current = this.ofPoint;
    this.first = undefined;
  }

  /** Once the call's arguments are laid out. */
  enter(routine: Routine, { illegal, input }: CallOptions): void {
    this.first ??= routine;
    if (routine === this.first)
      this.ofNumbers = this.ofPoint === 'ordinary' ? inputClasses[frameKernels.classify()] : this.ofPoint;
    this.current = illegal ? 'illegal' : (input ?? this.ofNumbers);
  }
}
