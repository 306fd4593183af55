/** What a call must leave as it found it, as checks. */
import { writeSync } from 'node:fs';
import { type Fault, fault } from '../../support/finding.ts';
import { FATAL_FAULT, stateChecks } from '../common/state-checks.ts';
import type { StateChange } from './platform/platform.ts';

const faultOf = ({ part, left }: StateChange): Fault =>
  fault('property', stateChecks[part], `it returned with ${left}`);

export const stateFaults = (changes: readonly StateChange[]): Fault[] => changes.map(faultOf);

/** Our own arithmetic is not safe after a change that cannot be put back, so the worker ends with it as last words. */
export function endIfLasting(changes: readonly StateChange[]): void {
  const lasting = changes.find((change) => change.lasting);
  if (!lasting) return;
  writeSync(2, `\n${FATAL_FAULT}${JSON.stringify(faultOf(lasting))}\n`);
  process.kill(process.pid, 'SIGKILL');
}
