/**
 * A library that crashes on one illegal argument mostly does on all, and a new worker for each would take an hour. So
 * once that has happened, a worker leaves such a call where it crashed and goes on. The finding is that of its death.
 * The same goes for empty problems. A crash amid real work may have damaged anything, and always costs the worker.
 */
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import type { Fault } from '../../support/finding.ts';
import type { CrashCatcher } from '../../targets/native/platform/platform.ts';
import type { Observer } from '../cases/session.ts';
import { Death, faultOf } from './deaths.ts';
import { readStatus, STATUS_DESCRIPTOR, type StatusWriter } from './status.ts';

const printedSoFar = (): number => fstatSync(1).size;

function printedSince(start: number): string {
  const bytes = Buffer.alloc(Math.max(0, printedSoFar() - start));
  if (bytes.length === 0) return '';
  // The descriptor that we were given only writes.
  const descriptor = openSync('/proc/self/fd/1', 'r');
  const size = readSync(descriptor, bytes, 0, bytes.length, start);
  closeSync(descriptor);
  return bytes.toString('utf8', 0, size);
}

export function surviving(status: StatusWriter, catcher: CrashCatcher): Observer {
  let printedBefore = 0;
  let armed = false;
  return {
    begin: (ordinal) => status.begin(ordinal),
    enter(routine, words, options, input) {
      status.enter(routine, words, options, input);
      armed = input === 'illegal' || input === 'empty';
      if (!armed) return;
      printedBefore = printedSoFar();
      catcher.arm();
    },
    leave() {
      if (armed) catcher.disarm();
      status.leave();
    },
    crashed(signal): Fault | undefined {
      status.noteSurvival();
      const during = { ...readStatus(STATUS_DESCRIPTOR), inside: true };
      return faultOf(new Death(during, undefined, signal, null, printedSince(printedBefore)));
    },
  };
}
