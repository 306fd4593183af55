/** Adds to a system what a processor's instructions give. */
import { answers, SECOND_BLOCK, TABLE_ENTRIES } from '../../common/tuning.ts';
import { arm64Linux } from './arm64-linux.ts';
import { koffi } from './ffi.ts';
import { crashCatcher, touchHandler } from './linux-signals.ts';
import { executable, NoMachineCode } from './machine-code.ts';
import type { Platform, StartThread } from './platform.ts';
import { startThread } from './posix.ts';
import type { LinuxProcessor, Processor } from './processor.ts';
import { repeater } from './second-thread.ts';
import { tableRelays } from './table-relay.ts';
import { startWindowsThread } from './windows.ts';
import { watchExports, windowsTouchHandler } from './windows-handlers.ts';
import { patcher } from './windows-patches.ts';
import { x64Linux } from './x64-linux.ts';
import { memcheck } from './x64-valgrind.ts';
import { endOnExceptions, withLargeResults, x64Windows } from './x64-windows.ts';

const POISONED_WORDS = 1 << 14;

const on = (system: Platform, processor: Processor, start: StartThread): Platform => ({
  ...system,
  ...tableRelays(processor),
  enquiry(table) {
    const address = koffi.address(answers) + BigInt(8 * table * TABLE_ENTRIES);
    return executable(...processor.enquiry(address, table ? 0 : SECOND_BLOCK - 1));
  },
  repeatInThread: repeater(processor, start),
  returnsOne: executable(...processor.returnsOne),
  // koffi runs every call on one stack of its own, where nothing else writes between two of them.
  poisonStack: koffi.decode(executable(...processor.fillStack(POISONED_WORDS)), koffi.proto('void', ['int'])),
});

const onLinux = (linux: Platform, processor: LinuxProcessor): Platform => ({
  ...on(linux, processor, startThread),
  touchHandler: touchHandler(processor),
  crashCatcher: crashCatcher(processor),
});

const byMachine: Readonly<Record<string, (system: Platform) => Platform>> = {
  'linux x64': (linux) => ({ ...onLinux(linux, x64Linux), memoryChecker: () => linux.memoryChecker?.() ?? memcheck() }),
  'linux arm64': (linux) => onLinux(linux, arm64Linux),
  'win32 x64': (windows) => {
    const platform = on(windows, x64Windows, startWindowsThread);
    return {
      ...platform,
      relayTo: withLargeResults(platform.relayTo),
      ...patcher(),
      touchHandler: windowsTouchHandler(),
      watchCode: watchExports,
      tieToParent: endOnExceptions,
    };
  },
};

/** The system as it is, where we have no instructions for it or it allows none. */
export function withMachineCode(system: Platform): Platform {
  try {
    return byMachine[`${process.platform} ${process.arch}`]?.(system) ?? system;
  } catch (error) {
    if (error instanceof NoMachineCode) return system;
    throw error;
  }
}
