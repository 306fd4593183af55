/** The death of a worker, and what one inside a call says about the library. */
import { type Fault, fault, fenceFault } from '../../support/finding.ts';
import { FATAL_FAULT } from '../../targets/common/state-checks.ts';
import { CRASH_SIGNALS } from '../../targets/common/target.ts';
import { wordsFor } from './exceptions.ts';
import { sanitizerFault } from './sanitizer-report.ts';
import type { Status } from './status.ts';

const KEPT_OUTPUT = 600;

export class Death {
  constructor(
    readonly status: Status,
    /** Set if we killed it for making no progress in this many seconds. */
    readonly hungFor: number | undefined,
    readonly signal: string | null,
    readonly code: number | null,
    /** What it printed during the request. */
    readonly printed: string,
  ) {}

  /** The same death, with the problem at another place of its batch. */
  inItem(item: number): Death {
    return new Death({ ...this.status, item }, this.hungFor, this.signal, this.code, this.printed);
  }

  /** The end of that, on one line. */
  get output(): string {
    return this.printed.slice(-KEPT_OUTPUT).replace(/\s+/g, ' ').trim();
  }

  toString(): string {
    const ended = this.signal
      ? `the process was killed by ${wordsFor(this.code) ?? this.signal}`
      : `the process exited with status ${this.code}`;
    const how = this.hungFor === undefined ? ended : `it had not returned after ${this.hungFor} s`;
    return this.output ? `${how}; it printed: ${this.output}` : how;
  }
}

/** Undefined if the library did right: it stopped on an illegal argument, and its message blames that argument. */
export function faultOf(death: Death): Fault | undefined {
  const { status, hungFor, signal, output } = death;
  if (hungFor !== undefined) return fault('hang', 'the call returns', String(death));
  const lastLine = death.printed.trimEnd().split('\n').at(-1) ?? '';
  // On Windows a process that kills itself has the status 1.
  if ((signal === 'SIGKILL' || death.code === 1) && lastLine.startsWith(FATAL_FAULT))
    return JSON.parse(lastLine.slice(FATAL_FAULT.length));
  const reported = sanitizerFault(death.printed);
  if (reported)
    return status.fenced && /: SEGV/.test(reported.message)
      ? { ...reported, ...fenceFault(reported.message) }
      : reported;
  // A library whose XERBLA returns has printed of earlier calls too, and a crash is no way of stopping.
  const isStop = signal === null || signal === 'SIGABRT';
  const blamed = isStop ? [...output.matchAll(/parameter(?: number)? +(\d+)/gi)].at(-1)?.[1] : undefined;
  if (status.illegal && blamed) {
    if (Number(blamed) === status.illegal) return undefined;
    return fault(
      'argument',
      `argument ${status.illegal} is blamed when illegal`,
      `argument ${blamed} was blamed: ${death}`,
    );
  }
  if (status.illegal) return fault('argument', `an illegal argument ${status.illegal} is reported`, String(death));
  if (status.fenced && (signal === 'SIGSEGV' || signal === 'SIGBUS')) {
    return fenceFault(String(death));
  }
  return fault('crash', 'the call returns', status.inside ? String(death) : `just after the call, ${death}`);
}

/** Whether an illegal argument has crashed the library. A sanitizer's report is worth more than the time that it costs. */
export const isSurvivable = ({ status, signal, printed }: Death): boolean =>
  status.inside && status.illegal > 0 && Object.hasOwn(CRASH_SIGNALS, signal ?? '') && !sanitizerFault(printed);
