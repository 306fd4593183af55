/** What the death of a worker inside a call says about the library. */
import { type Fault, fault, fenceFault } from '../../support/finding.ts';
import { FATAL_FAULT } from '../../targets/common/state-checks.ts';
import { sanitizerFault } from './sanitizer-report.ts';
import type { Death } from './worker-process.ts';

/** Undefined if the library did right: it stopped on an illegal argument, and its message blames that argument. */
export function faultOf(death: Death): Fault | undefined {
  const { status, hungFor, signal, output } = death;
  if (hungFor !== undefined) return fault('hang', 'the call returns', String(death));
  const lastLine = death.printed.trimEnd().split('\n').at(-1) ?? '';
  if (signal === 'SIGKILL' && lastLine.startsWith(FATAL_FAULT)) return JSON.parse(lastLine.slice(FATAL_FAULT.length));
  const reported = sanitizerFault(death.printed);
  if (reported)
    return status.fenced && /: SEGV/.test(reported.message)
      ? { ...reported, ...fenceFault(reported.message) }
      : reported;
  const blamed = /parameter(?: number)? +(\d+)/i.exec(output)?.[1];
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
